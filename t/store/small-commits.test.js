import assert from 'node:assert/strict';
import { iri, literal } from '#lib/rdf/terms.js';
import { termCacheUse } from '#lib/store/dictionary/term-cache.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { StoreReader } from '#lib/store/reader.js';
import { Store } from '#lib/store/store.js';
import { leafCacheUse } from '#lib/store/tree/leaf-cache.js';
import { insertQuads, rowsOf, TINY_PAGES } from '../support/store.js';
import { applyIds, assertIndexes, assertNoLeaks, randomInts } from './model.js';

describe('small changes in one transaction', () => {
  it('are counted one by one, in any order with views and large changes', async () => {
    const random = randomInts(7);
    const some = (most) =>
      Array.from({ length: random(most + 1) }, () => [1 + random(30), 1 + random(2), 1 + random(4), 20 * random(3)]);
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, TINY_PAGES);
    const model = new Map();
    for (const changes of [1, 2, 5, 30, 30, 200]) {
      await store.transact(async (tx) => {
        for (let n = 0; n < changes; n++) {
          const [inserts, deletes] = [some(changes === 30 && n % 9 === 8 ? 90 : 4), some(4)];
          const deleted = deletes.filter((quad) => model.delete(quad.join())).length;
          const before = model.size;
          for (const quad of inserts) model.set(quad.join(), quad);
          assert.deepEqual(await applyIds(tx, inserts, deletes), { inserted: model.size - before, deleted });
          if (n === 13) assertIndexes(tx.view(), [...model.values()]);
        }
      });
      const snapshot = store.snapshot();
      assertIndexes(snapshot, [...model.values()]);
      snapshot.release();
    }
    await assertNoLeaks(store, pages);
  });

  it('list a graph whose only quad is deleted again, and keep one with a quad from being forgotten', async () => {
    const store = await Store.open(new MemoryPageStore());
    await store.transact(async (tx) => {
      await applyIds(tx, [[1, 2, 3, 4]]);
      await applyIds(tx, [[1, 2, 3, 5]], [[1, 2, 3, 4]]);
      assert.throws(() => tx.dropGraph(5), { code: 'INVALID_STATE' });
    });
    assert.deepEqual([...store.snapshot().graphs()], [4, 5]);
  });

  it('do not pile up in memory, however many views lie between them', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, { batchBytes: 4096 });
    await store.transact(async (tx) => {
      const views = [];
      for (let n = 1; n <= 50; n++) {
        await applyIds(tx, [[n, 1, 1, 0]]);
        views.push(tx.view());
      }
      assert.ok((await pages.list(0)).length > 300);
      for (const [i, { indexes }] of views.entries()) assert.equal(rowsOf(indexes.opsg).length, i + 1);
    });
    await assertNoLeaks(store, pages);
  });

  it('write no page for views that have ended, and keep those of an earlier view', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, { batchBytes: 8192 });
    await store.transact(async (tx) => {
      await applyIds(tx, [[1, 1, 1, 0]]);
      const early = tx.view();
      for (let n = 2; n <= 50; n++) {
        await tx.withPassingViews(async () => {
          const view = tx.view();
          await applyIds(tx, [[n, 1, 1, 0]]);
          tx.view();
          assert.equal(rowsOf(view.indexes.opsg).length, n - 1);
        });
      }
      assert.deepEqual(await pages.list(0), []);
      assert.deepEqual(rowsOf(early.indexes.opsg), [[1, 1, 1, 0]]);
    });
    assert.equal((await pages.list(0)).length, 9);
  });

  it('rewrite each page once', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages);
    await store.transact(async (tx) => {
      for (let n = 1; n <= 20; n++) await applyIds(tx, [[n, 1, 1, 0]]);
    });
    // A leaf and a node for each of four indexes, and the commit.
    assert.deepEqual(await pages.list(0), [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });
});

describe('a commit that replaces many pages', () => {
  it('has them deleted before the next transaction writes', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, TINY_PAGES);
    for (const object of [1, 2]) {
      await store.transact((tx) =>
        applyIds(
          tx,
          Array.from({ length: 2000 }, (_, n) => [n + 1, 1, object, 0]),
        ),
      );
    }
    await store.transact(() => assert.equal(pages.read(1), undefined));
  });
});

describe('the caches of a reader', () => {
  it('drop the pages that commits replace, and keep the others', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, { leafRows: 64, fanout: 4 });
    const quad = (n) => ({ subject: iri(`urn:s${n % 900}`), predicate: iri('urn:p'), object: literal(`text ${n}`) });
    await store.transact((tx) =>
      insertQuads(
        tx,
        Array.from({ length: 900 }, (_, n) => quad(n)),
      ),
    );
    const reader = new StoreReader(pages);
    const look = (n) => {
      const { indexes, dictionary } = reader.snapshot(store.latest);
      const before = reader.pagesRead;
      const rows = rowsOf(indexes.spog);
      const reads = reader.pagesRead - before;
      assert.equal(dictionary.term(Math.max(...rows.map((row) => row[2]))), literal(`text ${n}`));
      return { rows, reads };
    };
    look(899);
    const start = { leaves: leafCacheUse(), terms: termCacheUse() };
    let [reads, leaves, falls] = [0, start.leaves, 0];
    for (let n = 900; n < 1300; n++) {
      await store.transact((tx) => insertQuads(tx, [quad(n)]));
      const seen = look(n);
      assert.equal(seen.rows.length, n + 1);
      reads += seen.reads;
      assert.ok(reader.treePages.cached < 400);
      if (leafCacheUse() < leaves) falls++;
      leaves = leafCacheUse();
    }
    assert.ok(reads < 400 * 6, `${reads} pages were read`);
    assert.ok(falls > 0, 'the room of dropped leaves was not used again');
    // 400 last pages of terms would take over a hundredth.
    assert.ok(termCacheUse() - start.terms < 0.001);
  });
});
