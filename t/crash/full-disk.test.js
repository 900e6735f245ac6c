import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect, serve } from './processes.js';

describe('a server whose files can grow no more', function () {
  this.timeout(60_000);

  it('says so, goes on answering from the last commit, and loses nothing that it acknowledged', async function () {
    if (process.platform === 'win32') this.skip();
    const db = mkdtempSync(join(tmpdir(), 'trefoil-full-'));
    const server = await serve(db, ['--writes'], { fileBlocks: 200 });
    try {
      const insert = (n) =>
        fetch(`${server.url}sparql`, {
          method: 'POST',
          body: new URLSearchParams({ update: `INSERT DATA { <urn:s> <urn:p> "${n} ${'x'.repeat(9000)}" }` }),
        });
      let acknowledged = 0;
      let response;
      while ((response = await insert(acknowledged)).ok) assert.ok(++acknowledged < 100);
      const { code, detail } = await response.json();
      assert.ok(acknowledged > 0);
      assert.equal(code, 'IO');
      assert.match(detail, /Could not write to the database.*too large/i);
      assert.match((await (await insert(0.5)).json()).detail, /no more writes until it is opened again/);
      const lines = (await (await fetch(`${server.url}store?format=nquads`)).text()).trim().split('\n');
      assert.equal(lines.length, acknowledged);
      await server.kill();
      assert.equal(await inspect(db, ({ indexes }) => indexes.spog.size), acknowledged);
    } finally {
      await server.kill();
      rmSync(db, { recursive: true });
    }
  });
});
