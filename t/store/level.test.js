import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { Level } from 'level';
import { iri, literal } from '#lib/rdf/terms.js';
import { openLevelPageStore } from '#lib/store/pages/level.js';
import { holdFolder } from '#lib/store/pages/level-hold.js';
import { openStoreReader } from '#lib/store/reader.js';
import { Store } from '#lib/store/store.js';
import { insertQuads, quadsOf } from '../support/store.js';
import { assertNoLeaks } from './model.js';

const WRITER = new URL('endless-writer.js', import.meta.url);
const QUAD = { subject: iri('urn:s'), predicate: iri('urn:p'), object: literal('a text to be found on the disk') };

const filesIn = (path) => readdirSync(path, { withFileTypes: true }).filter((entry) => entry.isFile());
const contentsOf = (path) => filesIn(path).map(({ name }) => [name, readFileSync(join(path, name))]);

describe('a database folder', () => {
  let parent;
  let path;
  beforeEach(() => {
    parent = mkdtempSync(join(tmpdir(), 'trefoil-level-'));
    path = join(parent, 'data');
  });
  afterEach(() => rmSync(parent, { recursive: true }));

  const open = async (create = false) => Store.open(await openLevelPageStore(path, { create }));
  const fill = async () => {
    const store = await open(true);
    await store.transact((tx) => insertQuads(tx, [QUAD]));
    await store.close();
  };
  const assertRefusedUntouched = async (code) => {
    const before = contentsOf(path);
    for (const create of [false, true]) await assert.rejects(open(create), { code });
    assert.deepEqual(contentsOf(path), before);
  };

  it('is made only when that is asked for', async () => {
    await assert.rejects(open(), { code: 'DATABASE_NOT_FOUND', message: /data\./ });
    assert.ok(!existsSync(path));
    mkdirSync(join(path, 'lost+found'), { recursive: true });
    await assert.rejects(open(), { code: 'DATABASE_NOT_FOUND' });
    assert.deepEqual(readdirSync(path), ['lost+found']);
    await fill();
  });

  it("is refused if it is a file, holds other files or is another program's LevelDB", async () => {
    writeFileSync(path, 'a file');
    await assert.rejects(open(true), { code: 'NOT_A_DATABASE' });
    rmSync(path);
    const other = new Level(path);
    await other.put('key', 'value');
    await other.close();
    await assertRefusedUntouched('NOT_A_DATABASE');
  });

  it('is refused if it is newer, or has lost the file that lists its others', async () => {
    await fill();
    rmSync(join(path, 'CURRENT'));
    await assertRefusedUntouched('CORRUPTION');
    writeFileSync(join(path, 'TREFOIL'), 'Trefoil database, format 2\n');
    await assertRefusedUntouched('FORMAT_TOO_NEW');
  });

  it('reports a changed byte in a table, and shrugs off a damaged lock', async () => {
    await fill();
    writeFileSync(join(path, 'writer-lock', 'CURRENT'), 'damaged');
    await (await open()).close();
    const [name, bytes] = contentsOf(path).find(([name, bytes]) => name.endsWith('.ldb') && bytes.includes('be found'));
    bytes[bytes.indexOf('be found')] ^= 1;
    writeFileSync(join(path, name), bytes);
    const store = await open();
    assert.throws(() => quadsOf(store.snapshot()), { code: 'CORRUPTION' });
    await store.close();
  });

  it('reports commits that were lost with a damaged or missing log, until it is told to go on', async () => {
    for (const damage of [(file) => writeFileSync(file, readFileSync(file).fill(1, 1500, 1501)), rmSync]) {
      rmSync(path, { recursive: true, force: true });
      await fill();
      const store = await open();
      await store.transact((tx) => insertQuads(tx, [{ ...QUAD, object: literal('lost'.repeat(500)) }]));
      await store.close();
      damage(
        join(
          path,
          readdirSync(path).find((name) => name.endsWith('.log')),
        ),
      );
      for (let n = 0; n < 2; n++)
        await assert.rejects(open(), { code: 'CORRUPTION', message: /reached version 2.*after version 1/ });
      rmSync(join(path, 'ACKNOWLEDGED'));
      const rest = await open();
      assert.deepEqual(quadsOf(rest.snapshot()), [QUAD]);
      await rest.close();
    }
  });

  it('does not take damage to its note of the last version for a loss', async () => {
    await fill();
    const note = join(path, 'ACKNOWLEDGED');
    writeFileSync(note, readFileSync(note, 'latin1').replace('01 ', '91 '));
    assert.match(readFileSync(note, 'latin1'), /^0+91 0+1\n$/);
    const store = await open();
    assert.deepEqual([store.latest.version, quadsOf(store.snapshot())], [1, [QUAD]]);
    await store.transact((tx) => insertQuads(tx, [{ ...QUAD, object: literal('next') }]));
    await store.close();
    assert.match(readFileSync(note, 'latin1'), /^0+2 0+2\n$/);
  });

  it('has one holder among threads, and is let go when that is terminated', async () => {
    await fill();
    const worker = new Worker(WRITER, { argv: [path] });
    await once(worker, 'message');
    await assert.rejects(open(), { code: 'DATABASE_LOCKED' });
    await worker.terminate();
    const store = await open();
    assert.deepEqual(quadsOf(store.snapshot())[0], QUAD);
    await store.close();
  });

  it('has readers that outlive its writer, and a new log for the writer that takes over', async () => {
    await fill();
    // Opening moves the pages from the log to a table, which is read through LevelDB's block cache.
    const { address, release } = await holdFolder(path);
    const logs = () => readdirSync(path).filter((name) => name.endsWith('.log'));
    const writer = await Store.open(await openLevelPageStore(address));
    const reader = await openStoreReader(address);
    const [before] = logs();
    await writer.close();
    assert.deepEqual(quadsOf(reader.snapshot(writer.latest)), [QUAD]);
    await (await openLevelPageStore(address, { takingOver: true })).close();
    assert.ok(logs().some((name) => name > before));
    await reader.close();
    await release();
    assert.throws(() => reader.snapshot(writer.latest).indexes.psog.cursor().at(0, 0), { code: 'CLOSED' });
  });

  it('is locked against other processes, and survives their being killed', async () => {
    await fill();
    for (const commits of [1, 6]) {
      const child = spawn(process.execPath, [fileURLToPath(WRITER), path], { stdio: ['ignore', 2, 2, 'ipc'] });
      let acknowledged;
      try {
        for (let n = 0; n < commits; n++) [acknowledged] = await once(child, 'message');
        await assert.rejects(open(), { code: 'DATABASE_LOCKED', message: /in use/ });
      } finally {
        child.kill('SIGKILL');
      }
      await once(child, 'exit');
      const pages = await openLevelPageStore(path);
      const store = await Store.open(pages);
      await assertNoLeaks(store, pages);
      const snapshot = store.snapshot();
      assert.ok(snapshot.version >= acknowledged.version);
      assert.equal(quadsOf(snapshot).length, 1 + 20 * (snapshot.version - 1));
      await store.close();
    }
  });

  it('shrinks again when its pages are deleted', async () => {
    const size = () => filesIn(path).reduce((sum, { name }) => sum + statSync(join(path, name)).size, 0);
    const ids = Array.from({ length: 1500 }, (_, n) => n + 1);
    let pages = await openLevelPageStore(path, { create: true });
    await pages.write(new Map(ids.map((id) => [id, randomBytes(8000)])));
    await pages.close();
    assert.ok(size() > 12e6);
    pages = await openLevelPageStore(path);
    await pages.delete(ids.slice(100));
    await pages.close();
    assert.ok(size() < 1e6);
  });
});
