import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Trefoil } from '#lib/index.js';
import { partsOfTrefoil } from '#lib/engine/trefoil.js';

const ENDING_TASKS = new URL('ending-tasks.js', import.meta.url);

describe('a writer whose thread ends', () => {
  let path;
  let db;
  before(async () => {
    path = mkdtempSync(join(tmpdir(), 'trefoil-writer-'));
    const first = await Trefoil.open({ path });
    await first.update('INSERT DATA { <urn:a> <urn:b> "in a table file" }');
    await first.close();
    db = await Trefoil.open({ path, workers: 1 });
  });
  after(async () => {
    await db.close();
    rmSync(path, { recursive: true });
  });
  const write = (name) => partsOfTrefoil(db).database.write({ url: `${ENDING_TASKS}#${name}` }, {}, { settings: {} });

  it('is replaced, while the workers go on reading from the disk', async () => {
    assert.equal(await db.ask('ASK {}'), true);
    await assert.rejects(write('endNow'), /The writer stopped/);
    assert.equal(await db.ask('ASK { <urn:a> <urn:b> "in a table file" }'), true);
    assert.deepEqual(await db.update('INSERT DATA { <urn:a> <urn:b> 2 }'), { inserted: 1, deleted: 0 });
  });

  it('in a commit says that the outcome is unknown', async () => {
    await assert.rejects(write('endInCommit'), { code: 'OUTCOME_UNKNOWN' });
    assert.deepEqual(await db.update('INSERT DATA { <urn:a> <urn:b> 3 }'), { inserted: 1, deleted: 0 });
  });
});
