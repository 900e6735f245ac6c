import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { iri } from '#lib/rdf/terms.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { sortQuads } from '#lib/store/runs/sort.js';
import { Store } from '#lib/store/store.js';
import { rowsOf, storeOf, TINY_PAGES } from '../support/store.js';
import { applyIds, assertIndexes, assertNoLeaks, levelsOf, randomInts } from './model.js';

const numbered = (count) => Array.from({ length: count }, (_, n) => [n + 1, 1, n + 1, 0]);

describe('a transaction', () => {
  it('runs after those begun before it, and makes a version only if it changes something', async () => {
    const store = await storeOf();
    const start = Date.now();
    const addNext = () => store.transact((tx) => applyIds(tx, [[tx.view().indexes.spog.size + 1, 1, 1, 0]]));
    await Promise.all([addNext(), addNext(), addNext()]);
    assert.deepEqual(await store.transact((tx) => applyIds(tx, [[2, 1, 1, 0]], [[9, 9, 9, 0]])), {
      inserted: 0,
      deleted: 0,
    });
    const { version, root, indexes } = store.snapshot();
    assert.deepEqual(
      rowsOf(indexes.spog).map(([subject]) => subject),
      [1, 2, 3],
    );
    assert.equal(version, 3);
    assert.ok(root.time >= start && root.time <= Date.now());
  });

  it('keeps an empty graph until it is dropped, and drops none with quads', async () => {
    const store = await storeOf();
    await store.transact(async (tx) => {
      tx.createGraph(9);
      await applyIds(tx, [
        [1, 1, 1, 4],
        [1, 1, 1, 6],
      ]);
      await applyIds(tx, [], [[1, 1, 1, 4]]);
      assert.throws(() => tx.dropGraph(6), { code: 'INVALID_STATE' });
    });
    assert.deepEqual([...store.snapshot().graphs()], [4, 6, 9]);
    await store.transact((tx) => [4, 5, 9].forEach((id) => tx.dropGraph(id)));
    assert.deepEqual([...store.snapshot().graphs()], [6]);
  });

  it('remembers prefixes of any name, and blank scopes, across openings', async () => {
    const pages = new MemoryPageStore();
    const scopes = [];
    for (const prefixes of [
      { ex: 'urn:old', '': 'urn:empty' },
      { ex: 'urn:new', ['__proto__']: 'urn:odd' },
    ]) {
      const store = await Store.open(pages);
      await store.transact((tx) => {
        tx.addPrefixes(prefixes);
        for (let n = 0; n < 7; n++) scopes.push(tx.newBlankScope());
      });
      await assertNoLeaks(store, pages);
    }
    const { prefixes } = (await Store.open(pages)).snapshot();
    assert.deepEqual(Object.entries(prefixes), [
      ['ex', 'urn:new'],
      ['', 'urn:empty'],
      ['__proto__', 'urn:odd'],
    ]);
    assert.equal(prefixes.constructor, undefined);
    for (const scope of scopes) assert.equal(scopes.filter((other) => other.startsWith(scope)).length, 1);
  });

  it('refuses ids that are not stored, use after its end, and overlapping writes', async () => {
    const store = await storeOf([], TINY_PAGES);
    const [tx, change] = await store.transact((tx) => {
      for (const quad of [
        [0, 1, 1, 0],
        [1, 1, -1, 0],
        [1, 1, 1, undefined],
      ]) {
        assert.throws(() => tx.change().insert(...quad), { code: 'INVALID_ARGUMENT' });
      }
      return [tx, tx.change()];
    });
    assert.throws(() => tx.intern(iri('urn:late')), { code: 'INVALID_STATE' });
    await assert.rejects(change.apply(), { code: 'INVALID_STATE' });

    let forgotten;
    const hasty = store.transact((tx) => {
      forgotten = assert.rejects(applyIds(tx, numbered(500)), { code: 'INVALID_STATE' });
      assert.throws(() => tx.view(), { code: 'INVALID_STATE' });
    });
    await assert.rejects(hasty, { code: 'INVALID_STATE' });
    await forgotten;
    assert.equal(store.snapshot().version, 0);
  });

  it('ends before the store closes, after which nothing starts', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages);
    await Promise.all([store.transact((tx) => applyIds(tx, numbered(3))), store.close()]);
    assert.throws(() => store.snapshot(), { code: 'CLOSED' });
    await assert.rejects(
      store.transact(() => {}),
      { code: 'CLOSED' },
    );
    assertIndexes((await Store.open(pages)).snapshot(), numbered(3));
  });
});

describe('a change', () => {
  it('merges spilled, cloned and loose runs into nearly full leaves, and leaves no file', async () => {
    const scratchFolder = mkdtempSync(join(tmpdir(), 'trefoil-spill-'));
    const pages = Object.assign(new MemoryPageStore(), { scratchFolder });
    const store = await Store.open(pages, { batchBytes: 20_000 });
    const random = randomInts(5);
    const quads = Array.from({ length: 24_000 }, (_, n) => [
      1 + (n >> 6) + random(99),
      1 + random(3),
      1 + random(60),
      random(2),
    ]);
    const distinct = [...new Map(quads.map((quad) => [quad.join(), quad])).values()];
    const rows = Int32Array.from(quads.flat());
    const fractions = [];
    const counts = await store.transact((tx) => {
      const change = tx.change({ memory: 50_000, runQuads: 5000 });
      // Only some of the orders fit in the room, which is then used for something else.
      const room = new SharedArrayBuffer(40_000);
      change.insertSorted(structuredClone(sortQuads(rows, 7000, room)));
      new Uint8Array(room).fill(0xff);
      for (const quad of quads.slice(6000)) change.insert(...quad);
      assert.deepEqual(readdirSync(scratchFolder), []);
      return change.apply({ onProgress: (fraction) => fractions.push(fraction) });
    });
    assert.deepEqual(counts, { inserted: distinct.length, deleted: 0 });
    assertIndexes(store.snapshot(), distinct);
    assert.ok(fractions.length > 3 && fractions.every((fraction, i) => fraction <= (fractions[i + 1] ?? 1)));
    const [leaves] = levelsOf(pages, store.snapshot().root.trees.spog);
    assert.ok(leaves.slice(0, -2).every(({ size }) => size === 1984));

    rmSync(scratchFolder, { recursive: true });
    const homeless = store.transact((tx) => tx.change({ memory: 0 }).insertSorted(sortQuads(rows, 10)));
    await assert.rejects(homeless, { code: 'IO', message: /temporary file/ });
  });

  it('reads and writes one path of each index for one quad', async () => {
    const pages = new MemoryPageStore();
    const options = { leafRows: 16, fanout: 16 };
    await (await Store.open(pages, options)).transact((tx) => applyIds(tx, numbered(4096)));
    const store = await Store.open(pages, options);
    const before = await pages.list(0);
    await store.transact((tx) => applyIds(tx, [], [[2000, 1, 2000, 0]]));
    assert.equal(store.pagesRead, 4 * 3);
    assert.equal((await pages.list(before.at(-1) + 1)).length, 4 * 3 + 1);
  });

  it('stops when it is cancelled, and leaves nothing behind', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, TINY_PAGES);
    const controller = new AbortController();
    const onProgress = (fraction) => fraction > 0.4 && controller.abort();
    const cancelled = store.transact((tx) => {
      const change = tx.change();
      for (const quad of numbered(300)) change.insert(...quad);
      return change.apply({ signal: controller.signal, onProgress });
    });
    await assert.rejects(cancelled, { code: 'CANCELLED' });
    await store.collect();
    assert.deepEqual(await pages.list(0), []);
  });
});

describe('versions', () => {
  const add = (store, n) => store.transact((tx) => applyIds(tx, [[n, 1, n, 0]]));

  it('are kept as the last commit said, and no others can be asked for', async () => {
    const pages = new MemoryPageStore();
    await add(await Store.open(pages, { keepVersions: 2 }), 1);
    const store = await Store.open(pages);
    for (const n of [2, 3, 4, 5]) await add(store, n);
    await assertNoLeaks(store, pages);
    assert.deepEqual(
      store.versions().map(({ version }) => version),
      [3, 4, 5],
    );
    assertIndexes((await Store.open(pages)).snapshot(3), numbered(3));
    for (const version of [2, 6]) {
      assert.throws(() => store.snapshot(version), {
        code: 'VERSION_NOT_FOUND',
        message: /versions 3 to 5|latest is 5/,
      });
    }
    await assert.rejects(Store.open(pages, { keepVersions: -1 }), { code: 'INVALID_ARGUMENT' });
  });

  it("stay for an earlier owner's readers while the next one holds everything", async () => {
    const pages = new MemoryPageStore();
    const first = await Store.open(pages);
    await add(first, 1);
    const held = first.snapshot();
    await add(first, 2);
    const second = await Store.open(pages);
    const release = second.holdFrom(0);
    for (const n of [3, 4]) await add(second, n);
    await second.collect();
    const leaf = levelsOf(pages, held.root.trees.spog)[0][0].page;
    assert.notEqual(pages.read(leaf), undefined);
    release();
    await assertNoLeaks(second, pages);
    assert.equal(pages.read(leaf), undefined);
  });
});
