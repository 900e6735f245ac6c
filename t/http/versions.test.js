import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { createApp, Trefoil } from '#lib/index.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';
import { createWriters, TOTAL, TOTAL_QUERY } from '../crash/writers.js';
import { trefoil } from '../support/command.js';
import { quadsOf } from '../support/store.js';

const TOKEN = 'a-long-secret';
const KEPT = 3;

describe('the versions of a served database', function () {
  this.timeout(60_000);
  let db;
  let server;
  let url;
  let folder;
  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'trefoil-versions-'));
    db = await Trefoil.open({ keepVersions: KEPT, workers: 2 });
    server = (await createApp(db, { writes_enabled: true, write_token: TOKEN })).listen(0, '127.0.0.1');
    await once(server, 'listening');
    url = `http://127.0.0.1:${server.address().port}/`;
    for (let n = 1; n <= 5; n++)
      await db.update(`DELETE WHERE { <urn:s> ?p ?o } ; INSERT DATA { <urn:s> <urn:p> ${n} }`);
  });
  after(async () => {
    server.close().closeAllConnections();
    await db.close();
    rmSync(folder, { recursive: true });
  });

  const authorization = `Bearer ${TOKEN}`;
  const post = (path, body) =>
    fetch(url + path, {
      method: 'POST',
      body,
      headers: { authorization, 'content-type': 'application/sparql-update' },
    });
  const query = (text, more = '') => fetch(`${url}sparql?format=csv&query=${encodeURIComponent(text)}${more}`);
  const answerOf = async (response) => [response.headers.get('trefoil-version'), (await response.text()).trim()];
  const problemOf = async (response) => [response.status, (await response.json()).code];
  const VALUE = 'SELECT ?o { <urn:s> ?p ?o }';

  it('can be read by their number while they are kept, and are named by the responses', async () => {
    assert.deepEqual(await answerOf(await query(VALUE)), ['5', 'o\r\n5']);
    assert.deepEqual(await answerOf(await query(VALUE, '&version=2')), ['2', 'o\r\n2']);
    assert.match((await answerOf(await fetch(`${url}store?version=3&format=nquads`))).join(), /^3,<urn:s> <urn:p> "3"/);
    assert.equal((await answerOf(await fetch(`${url}describe?uri=urn:s`)))[0], '5');
    assert.deepEqual(await problemOf(await query(VALUE, '&version=1')), [404, 'VERSION_NOT_FOUND']);
    assert.deepEqual(await problemOf(await query(VALUE, '&version=6')), [404, 'VERSION_NOT_FOUND']);
    assert.deepEqual(await problemOf(await query(VALUE, '&version=-1')), [400, 'INVALID_ARGUMENT']);
    assert.deepEqual(await problemOf(await post('sparql?version=5', 'CLEAR ALL')), [400, 'INVALID_ARGUMENT']);
    assert.equal((await answerOf(await post('sparql', 'CLEAR ALL')))[0], '6');
    assert.deepEqual(await problemOf(await query(VALUE, '&version=2')), [404, 'VERSION_NOT_FOUND']);
  });

  it('can be read by the library and by the commands', async () => {
    assert.deepEqual(
      db.versions().map(({ version, quads }) => `${version}:${quads}`),
      ['3:1', '4:1', '5:1', '6:0'],
    );
    assert.equal(await db.ask('ASK { ?s ?p 4 }', { version: 4 }), true);
    const values = [];
    for await (const row of await db.select(VALUE, { version: 3 })) values.push(row.get('o').value);
    assert.deepEqual(values, ['3']);
    await assert.rejects(db.select(VALUE, { version: 2 }), { code: 'VERSION_NOT_FOUND' });
    await assert.rejects(db.ask('ASK {}', { version: '4' }), { code: 'INVALID_ARGUMENT' });
    await assert.rejects(db.update('CLEAR ALL', { version: 6 }), { code: 'INVALID_ARGUMENT' });
    assert.match((await trefoil(['dump', '--server', url, '--at', '4'])).stdout, /"4"/);
    assert.match((await trefoil(['query', VALUE, '--server', url, '--at', '1'])).stderr, /Version 1 is gone/);
  });

  it('show every reader and every backup the same total under concurrent transfers', async () => {
    const bank = createWriters().at(-1);
    let writes = 1;
    await db.update(bank.request(writes).body);
    let finished = false;
    const transfer = async () => {
      while (!finished) assert.equal((await answerOf(await post('sparql', bank.request(++writes).body)))[1][0], '{');
    };
    const seen = new Set();
    const read = async () => {
      while (seen.size < 15) {
        const [version, answer] = await answerOf(await query(TOTAL_QUERY));
        assert.equal(answer, `total\r\n${TOTAL}`);
        seen.add(version);
      }
    };
    const file = join(folder, 'backup');
    const backUp = trefoil(['backup', file, '--server', url], { env: { TREFOIL_TOKEN: TOKEN } });
    const reading = Promise.all([backUp, read(), read()]).finally(() => (finished = true));
    await Promise.all([reading, transfer(), transfer(), transfer(), transfer()]);

    const copy = await Store.open(new MemoryPageStore());
    await copy.restore(Readable.from([readFileSync(file)]));
    assert.match((await backUp).stderr, new RegExp(`Backed up version ${copy.latest.version} `));
    const balances = quadsOf(copy.snapshot()).filter(({ predicate }) => predicate.endsWith('balance'));
    assert.equal(
      balances.reduce((sum, { object }) => sum + Number(object.split('\0')[1]), 0),
      TOTAL,
    );
    assert.equal(await db.ask(`ASK { GRAPH <urn:bank> { ?bank <urn:count> ${writes} } }`), true);
  });

  it('are backed up only with the token', async () => {
    assert.deepEqual(await problemOf(await fetch(`${url}-/backup`)), [401, 'UNAUTHORIZED']);
  });
});
