// What every page store must do.
import assert from 'node:assert/strict';
import { iri, literal } from '#lib/rdf/terms.js';
import { Store } from '#lib/store/store.js';
import { insertQuads, quadsOf, TINY_PAGES } from '../support/store.js';
import { assertNoLeaks } from './model.js';

const pagesOf = (...ids) => new Map(ids.map((id) => [id, Buffer.from(`page ${id}`)]));

/** `makePlace` gives `open()`, which opens the same, at first empty, pages each time, and perhaps `remove()`. */
export function describePageStore(name, makePlace) {
  describe(`a page store ${name}`, () => {
    let place;
    let pages;
    const reopen = async () => {
      await pages.close();
      pages = await place.open();
    };
    beforeEach(async () => {
      place = makePlace();
      pages = await place.open();
    });
    afterEach(async () => {
      await pages.close();
      await place.remove?.();
    });

    it('writes, lists in order, reads and deletes pages of any id and size', async () => {
      const ids = [1, 255, 256, 2 ** 31, 2 ** 32 + 1, 2 ** 53 - 1];
      const large = Buffer.alloc(3 << 20, 'large');
      await pages.write(pagesOf(...ids.toReversed()).set(256, large));
      await pages.delete([255, 77]);
      await reopen();
      assert.deepEqual(await pages.list(0), ids.toSpliced(1, 1));
      assert.deepEqual(await pages.list(2 ** 31), ids.slice(3));
      assert.equal(pages.read(2 ** 32 + 1).toString(), `page ${2 ** 32 + 1}`);
      assert.ok(pages.read(256).equals(large));
      assert.equal(pages.read(255), undefined);
    });

    it('swaps the root only if it is the expected one, and deletes only then', async () => {
      assert.equal(await pages.readRoot(), undefined);
      assert.ok(await pages.swapRoot({ expected: undefined, root: 'a', pages: pagesOf(1, 2), deletions: [] }));
      for (const expected of [undefined, 'stale']) {
        assert.equal(await pages.swapRoot({ expected, root: 'x', pages: pagesOf(), deletions: [1] }), false);
      }
      const rivals = ['b', 'c'].map((root) =>
        pages.swapRoot({ expected: 'a', root, pages: pagesOf(3), deletions: [2] }),
      );
      const [first, second] = await Promise.all(rivals);
      assert.notEqual(first, second);
      await reopen();
      assert.equal(await pages.readRoot(), first ? 'b' : 'c');
      assert.deepEqual(await pages.list(0), [1, 3]);
    });

    it('never reserves an id twice', async () => {
      const [a, b] = await Promise.all([pages.reserveIds(2 ** 32), pages.reserveIds(2 ** 32)]);
      await reopen();
      assert.ok(Math.min(a, b) >= 1 && Math.abs(a - b) >= 2 ** 32);
      assert.ok((await pages.reserveIds(1)) >= Math.max(a, b) + 2 ** 32);
    });

    it('holds a store from one opening to the next', async () => {
      const quads = Array.from({ length: 90 }, (_, n) => ({
        subject: iri(`urn:s${n}`),
        predicate: iri('urn:p'),
        object: literal(`${n}`),
        graph: iri(`urn:g${n % 2}`),
      }));
      for (const part of [quads.slice(0, 60), quads.slice(60)]) {
        const store = await Store.open(pages, { ...TINY_PAGES, batchBytes: 16_000 });
        await store.transact((tx) => insertQuads(tx, part));
        await store.close();
        pages = await place.open();
      }
      const store = await Store.open(pages);
      assert.deepEqual(quadsOf(store.snapshot()), quads);
      await assertNoLeaks(store, pages);
      await store.close();
    });
  });
}
