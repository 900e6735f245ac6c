import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import fs, { cpSync, mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { iri, literal } from '#lib/rdf/terms.js';
import { JournalFile, journalFiles } from '#lib/store/pages/journal-file.js';
import { JOURNAL_LIMITS, JournalledPageStore } from '#lib/store/pages/journal.js';
import { openLevelPageStore } from '#lib/store/pages/level.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { openStoreReader } from '#lib/store/reader.js';
import { Store } from '#lib/store/store.js';
import { insertQuads, quadsOf } from '../support/store.js';
import { assertNoLeaks } from './model.js';

const USUAL_LIMITS = { ...JOURNAL_LIMITS };
const pagesOf = (...ids) => new Map(ids.map((id) => [id, Buffer.from(`page ${id}`)]));
const swap = (expected, root, ids, deletions = []) => ({ expected, root, pages: pagesOf(...ids), deletions });
const quad = (n, text = `${n}`) => ({ subject: iri(`urn:s${n}`), predicate: iri('urn:p'), object: literal(text) });

describe('the journal', () => {
  let parent;
  let path;
  beforeEach(() => {
    parent = mkdtempSync(join(tmpdir(), 'trefoil-journal-'));
    path = join(parent, 'data');
    JOURNAL_LIMITS.pauseMs = 60_000;
  });
  afterEach(() => {
    Object.assign(JOURNAL_LIMITS, USUAL_LIMITS);
    rmSync(parent, { recursive: true });
  });

  const open = async (folder) => Store.open(await openLevelPageStore(folder, { create: true }));
  const insert = (store, ...quads) => store.transact((tx) => insertQuads(tx, quads));

  /** Writes files of commits beside a page store that has the root `a` and page 1, and gives what it recovers. */
  async function recovered(files, damage = () => {}) {
    const stored = new MemoryPageStore();
    await stored.swapRoot(swap(undefined, 'a', [1]));
    const paths = files.map((swaps) => {
      const file = new JournalFile(parent, [...swaps[0].pages.keys()][0]);
      for (const one of swaps) file.append(one);
      file.close();
      return file.path;
    });
    damage(paths);
    await new JournalledPageStore(stored, parent).recover();
    assert.deepEqual(journalFiles(parent), []);
    const ids = await stored.list(0);
    for (const id of ids) assert.equal(stored.read(id).toString(), `page ${id}`);
    return `${await stored.readRoot()} ${ids}`;
  }
  const FILES = [[swap('a', 'b', [9], [1]), swap('b', 'c', [10, 11])], [swap('c', 'd', [100], [10])]];

  it('recovers its files in order, and passes over a stale one', async () => {
    assert.equal(await recovered(FILES), 'd 9,11,100');
    assert.equal(await recovered([[swap('older', 'old', [2], [1])], [swap('a', 'b', [3])]]), 'b 1,3');
  });

  it('recovers only whole commits with none missing before them, wherever it is cut or damaged', async () => {
    let size;
    await recovered(FILES, ([first]) => (size = readFileSync(first).length));
    const change = (at) => (file) => {
      const bytes = readFileSync(file);
      bytes[at] ^= 0x10;
      writeFileSync(file, bytes);
    };
    for (const damageAt of [change, (at) => (file) => truncateSync(file, at)]) {
      const outcomes = new Set();
      for (let at = 0; at < size; at += 3) outcomes.add(await recovered(FILES, ([first]) => damageAt(at)(first)));
      assert.deepEqual([...outcomes], ['a 1', 'b 9']);
    }
    assert.equal(await recovered(FILES, ([first]) => rmSync(first)), 'a 1');
  });

  it('keeps what a crash leaves in it, and reports its loss', async () => {
    const store = await open(path);
    for (let n = 0; n < 3; n++) await insert(store, quad(n));
    const [crashed, damaged] = ['crashed', 'damaged'].map((name) => join(parent, name));
    for (const copy of [crashed, damaged]) cpSync(path, copy, { recursive: true });
    rmSync(join(damaged, basename(journalFiles(path)[0])));
    await store.close();
    assert.deepEqual(journalFiles(path), []);

    await assert.rejects(open(damaged), { code: 'CORRUPTION', message: /reached version 3.*after version 0/ });
    const pages = await openLevelPageStore(crashed);
    const again = await Store.open(pages);
    await assertNoLeaks(again, pages);
    assert.deepEqual(quadsOf(again.snapshot()), [quad(0), quad(1), quad(2)]);
    await again.close();
  });

  it('shows a reader every commit, small or large, before and after LevelDB has it', async () => {
    Object.assign(JOURNAL_LIMITS, { fileBytes: 10_000, recordBytes: 20_000 });
    const pages = await openLevelPageStore(path, { create: true });
    const store = await Store.open(pages);
    const reader = await openStoreReader(store.address);
    const quads = [];
    for (let n = 0; n < 40; n++) {
      quads.push(quad(n, randomBytes(n % 13 === 12 ? 15_000 : 8).toString('hex')));
      await insert(store, quads[n]);
      if (n % 7 === 0) await store.collect();
      assert.deepEqual(quadsOf(reader.snapshot(store.latest)), quads);
      assert.ok(journalFiles(path).length <= 2);
    }
    await assertNoLeaks(store, pages);
    await Promise.all([store.close(), reader.close()]);
  });

  it('does not bring back a commit that failed because it could not be synced', async () => {
    const store = await open(path);
    await insert(store, quad(0));
    const { fdatasyncSync } = fs;
    try {
      fs.fdatasyncSync = () => assert.fail('No space left');
      syncBuiltinESMExports();
      await assert.rejects(insert(store, quad(1)), { code: 'IO', message: /No space left/ });
    } finally {
      fs.fdatasyncSync = fdatasyncSync;
      syncBuiltinESMExports();
    }
    await store.close();
    const again = await open(path);
    assert.deepEqual(quadsOf(again.snapshot()), [quad(0)]);
    await again.close();
  });

  it('is emptied when commits pause', async () => {
    JOURNAL_LIMITS.pauseMs = 1;
    const store = await open(path);
    await insert(store, quad(0));
    while (journalFiles(path).length > 0) await sleep(5);
    assert.deepEqual(quadsOf(store.snapshot()), [quad(0)]);
    await store.close();
  });

  it('keeps its commits and takes no more if they cannot be handed over', async () => {
    JOURNAL_LIMITS.fileBytes = 1;
    const stored = new MemoryPageStore();
    stored.swapRoot = () => sleep(5).then(() => Promise.reject(new Error('No space left')));
    const pages = new JournalledPageStore(stored, parent);
    assert.ok(await pages.swapRoot(swap(undefined, 'a', [1])));
    assert.ok(await pages.swapRoot(swap('a', 'b', [2])));
    await assert.rejects(pages.swapRoot(swap('b', 'c', [3])), { code: 'IO', message: /No space left$/ });
    await assert.rejects(pages.delete([1]), { code: 'IO', message: /No space left\. It takes no more writes/ });
    assert.deepEqual([await pages.readRoot(), `${pages.read(1)}`, `${pages.read(2)}`], ['b', 'page 1', 'page 2']);
    await pages.close();

    delete stored.swapRoot;
    await new JournalledPageStore(stored, parent).recover();
    assert.deepEqual([await stored.readRoot(), await stored.list(0)], ['b', [1, 2]]);
  });
});

describe('pages whose deletion is put off', () => {
  let path;
  let pages;
  beforeEach(async () => {
    path = mkdtempSync(join(tmpdir(), 'trefoil-trash-'));
    pages = await openLevelPageStore(join(path, 'data'), { create: true });
    await pages.write(pagesOf(1, 2, 3));
    await pages.close();
    pages = await openLevelPageStore(join(path, 'data'));
    await pages.delete([1, 2]);
  });
  afterEach(async () => {
    await pages.close();
    rmSync(path, { recursive: true });
  });

  it('are not listed, and go even after a crash', async () => {
    cpSync(join(path, 'data'), join(path, 'crashed'), { recursive: true });
    await pages.close();
    pages = await openLevelPageStore(join(path, 'crashed'));
    assert.deepEqual(await pages.list(0), [3]);
    assert.ok(pages.read(1));
    await pages.shrink();
    assert.equal(pages.read(1), undefined);
  });

  it('stay if they are written again, as by a second try at a restore', async () => {
    await pages.write(pagesOf(1));
    await pages.shrink();
    assert.deepEqual(await pages.list(0), [1, 3]);
  });
});
