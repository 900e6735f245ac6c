import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { TrefoilError } from '#lib/rdf/errors.js';
import { iri, literal } from '#lib/rdf/terms.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';
import { insertQuads, quadsOf, rowsOf, TINY_PAGES } from '../support/store.js';
import { assertNoLeaks, INDEX_NAMES } from './model.js';

const quads = (from, to) =>
  Array.from({ length: to - from }, (_, i) => ({
    subject: iri(`urn:s${from + i}`),
    predicate: iri('urn:p'),
    object: literal(`${from + i}`),
    graph: iri('urn:g'),
  }));

/** Fails its nth write, before or after doing it, and with `crash` all later ones too. */
function failing(pages, { nth, after, crash }) {
  const counter = { writes: 0 };
  const wrapper = { exclusive: true };
  for (const method of ['read', 'readRoot', 'list', 'close']) wrapper[method] = (...args) => pages[method](...args);
  for (const method of ['reserveIds', 'write', 'swapRoot', 'delete']) {
    wrapper[method] = async (...args) => {
      const turn = ++counter.writes;
      if (turn < nth || (turn > nth && !crash)) return pages[method](...args);
      if (turn === nth && after) await pages[method](...args);
      throw new TrefoilError('IO', 'The disk is full.');
    };
  }
  return { wrapper, counter };
}

/** Reads every page that a snapshot has. */
function everythingIn(snapshot) {
  const found = quadsOf(snapshot);
  return {
    found,
    ids: found.flatMap((quad) => Object.values(quad).map((term) => snapshot.dictionary.lookup(term))),
    rows: INDEX_NAMES.map((name) => rowsOf(snapshot.indexes[name])),
    graphs: [...snapshot.graphs()],
    prefixes: { ...snapshot.prefixes },
  };
}

function assertHolds(store, expected) {
  const snapshot = store.snapshot();
  const { found, rows } = everythingIn(snapshot);
  snapshot.release();
  assert.deepEqual(found, expected);
  for (const index of rows) assert.equal(index.length, expected.length);
}

describe('a store whose pages fail', () => {
  for (const [when, after] of [
    ['before', false],
    ['after', true],
  ]) {
    for (const crash of [false, true]) {
      it(`keeps just what it acknowledged when each write in turn fails ${when} it is done${crash ? ', for good' : ''}`, async () => {
        for (let nth = 1; ; nth++) {
          const pages = new MemoryPageStore();
          await (await Store.open(pages)).close();
          const { wrapper, counter } = failing(pages, { nth, after, crash });
          const store = await Store.open(wrapper, { ...TINY_PAGES, batchBytes: 3000 });
          const acknowledged = [];
          const expectIo = (error) => assert.equal(error.code, 'IO');
          for (const part of [quads(0, 25), quads(25, 26), quads(26, 50)]) {
            await store.transact((tx) => insertQuads(tx, part)).then(() => acknowledged.push(...part), expectIo);
            assertHolds(store, acknowledged);
            if (part.length > 1) await store.collect().catch(expectIo);
          }
          await store.close();
          if (!crash && counter.writes > nth + 1) assert.ok(acknowledged.length >= 25);

          const reopened = await Store.open(pages, TINY_PAGES);
          assertHolds(reopened, acknowledged);
          await reopened.transact((tx) => insertQuads(tx, quads(50, 52)));
          await assertNoLeaks(reopened, pages);
          if (counter.writes < nth) return assert.ok(nth > 10);
        }
      });
    }
  }

  it('fails a transaction that catches the failure of a change and goes on', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(failing(pages, { nth: 4 }).wrapper, TINY_PAGES);
    await assert.rejects(
      store.transact((tx) => insertQuads(tx, quads(0, 60)).catch(() => {})),
      { code: 'IO' },
    );
    assertHolds(store, []);
    await assertNoLeaks(store, pages);
  });

  it('keeps the pages of a commit whose outcome it could not learn, and finds it later', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, TINY_PAGES);
    const lost = () => Promise.reject(new TrefoilError('IO', 'No answer came.'));
    pages.swapRoot = async (swap) => {
      delete pages.swapRoot;
      await pages.swapRoot(swap);
      pages.readRoot = () => (delete pages.readRoot, lost());
      return lost();
    };
    await assert.rejects(
      store.transact((tx) => insertQuads(tx, quads(0, 30))),
      { code: 'IO' },
    );
    await store.collect();
    await store.transact((tx) => insertQuads(tx, quads(30, 31)));
    assertHolds(store, quads(0, 31));
    await assertNoLeaks(store, pages);
  });

  it('refuses to write once its page ids are used up, since the next would repeat', async () => {
    const pages = new MemoryPageStore();
    await pages.reserveIds(2 ** 53 - 2 ** 28 - 2);
    const last = await Store.open(pages);
    await last.transact((tx) => insertQuads(tx, quads(0, 1)));
    const store = await Store.open(pages);
    await assert.rejects(
      store.transact((tx) => insertQuads(tx, quads(1, 2))),
      { code: 'LIMIT_EXCEEDED', message: /used up its page ids/ },
    );
    assertHolds(store, quads(0, 1));
  });

  it('runs a transaction again when another writer commits first', async () => {
    const pages = Object.assign(new MemoryPageStore(), { exclusive: false });
    const [slow, quick] = [await Store.open(pages, TINY_PAGES), await Store.open(pages, TINY_PAGES)];
    let runs = 0;
    await slow.transact(async (tx) => {
      await insertQuads(tx, quads(20, 40));
      assert.equal(quadsOf(tx.view()).length, runs === 0 ? 20 : 40);
      if (runs++ === 0) await quick.transact((other) => insertQuads(other, quads(0, 20)));
    });
    assert.equal(runs, 2);
    assertHolds(slow, quads(0, 40));
    await assertNoLeaks(slow, pages);
  });
});

describe('a damaged store', () => {
  let pages;
  beforeEach(async () => {
    pages = new MemoryPageStore();
    const store = await Store.open(pages, TINY_PAGES);
    await store.transact((tx) => {
      tx.addPrefixes({ ex: 'urn:' });
      return insertQuads(tx, quads(0, 14));
    });
    await store.close();
  });
  const readAll = async () => everythingIn((await Store.open(pages)).snapshot());

  it('reports any page that is changed, cut, missing or in the wrong place', async () => {
    const ids = await pages.list(0);
    const intact = await readAll();
    for (const [i, id] of ids.entries()) {
      const page = pages.read(id);
      const flipped = Buffer.from(page);
      flipped[(i * 7) % page.length] ^= 1;
      for (const damaged of [
        flipped,
        page.subarray(0, -1),
        page.subarray(0, 3),
        pages.read(ids.at(i - 1)),
        undefined,
      ]) {
        await (damaged ? pages.write(new Map([[id, damaged]])) : pages.delete([id]));
        await assert.rejects(readAll, { code: 'CORRUPTION', message: new RegExp(`page ${id}\\b`) });
      }
      await pages.write(new Map([[id, page]]));
    }
    assert.deepEqual(await readAll(), intact);
  });

  it('reports a changed or missing root, and refuses a newer one', async () => {
    const root = await pages.readRoot();
    const newer = root.slice(8).replace('"format":1', '"format":2');
    const before = await pages.list(0);
    for (const [text, code] of [
      [root.replace('"commit":', '"commit":1'), 'CORRUPTION'],
      [undefined, 'CORRUPTION'],
      [crc32(newer).toString(16).padStart(8, '0') + newer, 'FORMAT_TOO_NEW'],
    ]) {
      pages.readRoot = async () => text;
      await assert.rejects(Store.open(pages), { code });
    }
    assert.deepEqual(await pages.list(0), before);
  });
});
