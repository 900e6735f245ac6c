import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { TrefoilError } from '#lib/rdf/errors.js';
import { iri, literal } from '#lib/rdf/terms.js';
import { backupChunks } from '#lib/store/operations/backup.js';
import { differences } from '#lib/store/operations/diff.js';
import { listPages } from '#lib/store/operations/page-list.js';
import { verify } from '#lib/store/operations/verify.js';
import { INNER_PAGE, sealPage, TERM_PAGE } from '#lib/store/pages/format.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { StoreReader } from '#lib/store/reader.js';
import { termCountOf } from '#lib/store/root.js';
import { Store } from '#lib/store/store.js';
import { randomNumbers } from '../crash/processes.js';
import { insertQuads, quadsOf, TINY_PAGES } from '../support/store.js';
import { assertNoLeaks } from './model.js';

const quad = (n) => ({
  subject: iri(`urn:s${n >> 1}`),
  predicate: iri(`urn:p${n % 3}`),
  object: n % 5 ? literal(`text ${n}`) : literal(`${n}`, 'http://www.w3.org/2001/XMLSchema#integer'),
  ...(n % 2 ? { graph: iri(`urn:g${n % 4}`) } : {}),
});
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const keyOf = ({ subject, predicate, object, graph }) => [subject, predicate, object, graph].join(' ');
const keysOf = (snapshot) => quadsOf(snapshot).map(keyOf).sort();

function edit(store, inserts, deletes = []) {
  return store.transact(async (tx) => {
    const change = tx.change();
    for (const { subject, predicate, object, graph } of deletes.map(quad)) {
      change.delete(tx.intern(subject), tx.intern(predicate), tx.intern(object), graph ? tx.intern(graph) : 0);
    }
    await change.apply();
    await insertQuads(tx, inserts.map(quad));
  });
}

/** Quads 20 to 39 after two commits, with unused terms, a prefix and an empty graph. */
async function used(options = {}) {
  const pages = new MemoryPageStore();
  const store = await Store.open(pages, { ...TINY_PAGES, ...options });
  await store.transact((tx) => {
    tx.addPrefixes({ ex: 'urn:' });
    tx.createGraph(tx.intern(iri('urn:empty')));
    tx.newBlankScope();
    return insertQuads(tx, range(0, 40).map(quad));
  });
  await edit(store, [], range(0, 20));
  return { pages, store };
}

async function assertIsUsed(store, pages) {
  const snapshot = store.snapshot();
  assert.deepEqual(keysOf(snapshot), range(20, 40).map(quad).map(keyOf).sort());
  assert.deepEqual({ ...snapshot.prefixes }, { ex: 'urn:' });
  assert.deepEqual(
    Array.from(snapshot.graphs(), (id) => snapshot.dictionary.term(id)).sort(),
    ['urn:empty', 'urn:g1', 'urn:g3'].map(iri),
  );
  assert.equal(snapshot.root.blankScopes, 1);
  assert.deepEqual(faultsOf(pages, store.versions()), []);
  snapshot.release();
  await assertNoLeaks(store, pages);
}

const faultsOf = (pages, versions) => verify(new StoreReader(pages), versions).faults;
const backupOf = (pages, root) => Buffer.concat([...backupChunks(new StoreReader(pages), root)]);

/** Makes the nth write from now on fail, before or after it is done, and all later ones until the result is called. */
function breakAt(pages, nth, after) {
  const methods = ['reserveIds', 'write', 'swapRoot', 'delete'];
  let writes = 0;
  for (const method of methods) {
    const original = pages[method].bind(pages);
    pages[method] = async (...args) => {
      if (++writes < nth) return original(...args);
      if (writes === nth && after) await original(...args);
      throw new TrefoilError('IO', 'The disk is full.');
    };
  }
  return () => (methods.forEach((method) => delete pages[method]), writes >= nth);
}

describe('verifying', () => {
  it('finds any page that is changed or missing, in the latest version or a kept one', async () => {
    const { pages, store } = await used({ keepVersions: 1 });
    const all = new Map();
    for (const root of store.versions()) listPages(new StoreReader(pages).treePages, root, all);
    assert.deepEqual(verify(new StoreReader(pages), store.versions()), { faults: [], pages: all.size });
    for (const id of [...all.keys()].filter((_, i) => i % 3 === 0)) {
      const page = pages.read(id);
      await (id % 2 ? pages.delete([id]) : pages.write(new Map([[id, Buffer.from(page).fill(9, 17, 18)]])));
      assert.match(faultsOf(pages, store.versions()).join(), new RegExp(`page ${id} `));
      await pages.write(new Map([[id, page]]));
    }
  });

  it('finds wrong counts, bounds and terms under a good checksum', async () => {
    const { pages, store } = await used();
    const { latest } = store;
    const [termPage] = [...listPages(new StoreReader(pages).treePages, latest)].find(([, type]) => type === TERM_PAGE);
    const node = latest.trees.posg.page;
    for (const [id, type, change, fault] of [
      [node, INNER_PAGE, (page) => page.writeDoubleLE(99, 32), /posg: page \d+ is wrong about/],
      [node, INNER_PAGE, (page) => page.writeDoubleLE(99, 48), /posg: page \d+ is wrong about/],
      [node, INNER_PAGE, (page) => page[page.length - 5]++, /posg: page \d+ is wrong about/],
      [termPage, TERM_PAGE, (page) => page[page.length - 1]++, /cannot be found by its hash|second id/],
      [termPage, TERM_PAGE, (page) => page.fill(0xff, page.length - 1), /not UTF-8/],
    ]) {
      const [page, changed] = [pages.read(id), Buffer.from(pages.read(id))];
      change(changed);
      sealPage(changed, type, id);
      await pages.write(new Map([[id, changed]]));
      assert.match(faultsOf(pages, [latest]).join(), fault);
      await pages.write(new Map([[id, page]]));
    }
  });

  it('finds sound trees that do not belong together', async () => {
    const { pages, store } = await used({ keepVersions: 5 });
    const old = store.latest;
    await edit(store, [41], [21]);
    const { latest } = store;
    const withTrees = (trees) => ({ ...latest, trees: { ...latest.trees, ...trees } });
    for (const name of ['psog', 'posg', 'opsg', 'gspo']) {
      assert.deepEqual(faultsOf(pages, [withTrees({ [name]: old.trees[name] })]), [
        `the index ${name}: it does not hold the same quads as spog`,
      ]);
    }
    for (const [root, fault] of [
      [withTrees({ graphs: { page: 0, size: 0 } }), /10 quads are in graphs that it lacks/],
      [withTrees({ spog: { ...latest.trees.spog, size: 21 } }), /has 20 rows, and its commit says 21/],
      [{ ...latest, dictionary: old.dictionary }, /no term has the id/],
      [{ ...latest, dictionary: { ...latest.dictionary, counts: old.dictionary.counts } }, /terms of kind 0/],
    ]) {
      assert.match(faultsOf(pages, [root]).join(), fault);
    }
  });
});

describe('compacting', () => {
  it('drops unused terms and pages, keeps all else, and leaves a reader its version', async () => {
    const { pages, store } = await used();
    const reader = store.snapshot();
    const before = keysOf(reader);
    await store.compact();
    assert.deepEqual(keysOf(reader), before);
    reader.release();
    await assertIsUsed(store, pages);
    // 10 subjects, 3 predicates, 3 graphs and 16 texts.
    assert.equal(termCountOf(store.latest), 32);
    assert.equal(store.snapshot().dictionary.lookup(literal('text 1')), 0);
    await edit(store, [1]);
    assert.deepEqual(keysOf(store.snapshot()), [...before, keyOf(quad(1))].sort());
  });

  for (const after of [false, true]) {
    it(`loses nothing when each write in turn fails ${after ? 'after' : 'before'} it is done`, async () => {
      for (let nth = 1, failed = true; failed; nth++) {
        const { pages, store } = await used();
        const mend = breakAt(pages, nth, after);
        await store.compact().catch((error) => assert.equal(error.code, 'IO'));
        await store.close();
        failed = mend();
        assert.ok(failed || nth > 3);
        await assertIsUsed(await Store.open(pages), pages);
      }
    });
  }
});

describe('a backup', () => {
  let bytes;
  let root;
  before(async () => {
    const { pages, store } = await used();
    root = store.latest;
    bytes = backupOf(pages, root);
  });
  const restore = (store, content) => store.restore(Readable.from([content.subarray(0, 7), content.subarray(7)]));

  it('is restored with its version and time, into a store that goes on from there', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, TINY_PAGES);
    await restore(store, bytes);
    assert.deepEqual(store.versions(), [root]);
    await assertIsUsed(store, pages);
    await edit(store, range(0, 20));
    await edit(store, [], range(0, 20));
    await assertIsUsed(store, pages);
    await assert.rejects(restore(store, bytes), { code: 'DATABASE_EXISTS' });
    assert.equal(store.latest.version, 4);
  });

  it('can be of an empty store', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages);
    await restore(store, backupOf(pages, store.latest));
    assert.deepEqual([store.latest.version, await pages.list(0)], [0, []]);
  });

  it('is refused if it is changed, cut, extended, packed or newer, and leaves nothing behind', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages);
    const text = bytes.toString('latin1');
    const cases = [
      [Buffer.concat([bytes, Buffer.of(10)]), 'CORRUPTION'],
      [Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'), 'CORRUPTION'],
      [Buffer.from(text.replace('format 1', 'format 2'), 'latin1'), 'FORMAT_TOO_NEW'],
      [Buffer.from(`\ufeff${text}`, 'utf16le'), 'UNKNOWN_FORMAT'],
      [gzipSync(bytes), 'UNKNOWN_FORMAT'],
      [Buffer.alloc(0), 'UNKNOWN_FORMAT'],
    ];
    for (let at = bytes.length - 1; at >= 25; at -= at > bytes.length - 40 ? 3 : 211) {
      cases.push(
        [bytes.subarray(0, at), 'CORRUPTION'],
        [Buffer.from(bytes).fill(bytes[at] ^ 4, at, at + 1), 'CORRUPTION'],
      );
    }
    for (const [content, code] of cases) await assert.rejects(restore(store, content), { code });
    await store.collect();
    assert.deepEqual([store.latest.version, await pages.list(0)], [0, []]);
  });

  it('is refused if its indexes disagree, and is not made of a damaged page', async () => {
    const { pages, store } = await used({ keepVersions: 1 });
    const [old, latest] = store.versions();
    const mixed = backupOf(pages, { ...latest, trees: { ...latest.trees, opsg: old.trees.opsg } });
    await assert.rejects(restore(await Store.open(new MemoryPageStore()), mixed), /backup is damaged: the index opsg/);
    await pages.delete([latest.prefixes]);
    assert.throws(() => backupOf(pages, latest), { code: 'CORRUPTION' });
  });

  for (const after of [false, true]) {
    it(`is restored wholly or not at all when each write in turn fails ${after ? 'after' : 'before'} it is done`, async () => {
      for (let nth = 1, failed = true; failed; nth++) {
        const pages = new MemoryPageStore();
        const store = await Store.open(pages);
        const mend = breakAt(pages, nth, after);
        await restore(store, bytes).catch((error) => assert.equal(error.code, 'IO'));
        await store.close();
        failed = mend();
        assert.ok(failed || nth > 3);
        const reopened = await Store.open(pages);
        if (reopened.latest.version === 0) await restore(reopened, bytes);
        await assertIsUsed(reopened, pages);
      }
    });
  }
});

describe('the differences between versions', () => {
  const listed = (from, to) => Array.from(differences(from, to), (line) => `${line.added} ${keyOf(line.quad)}`).sort();

  it('are those of their sets of quads, in either direction and across compactions', async () => {
    const random = randomNumbers(8);
    const some = (share) => range(0, 80).filter(() => random() < share);
    const store = await Store.open(new MemoryPageStore(), { ...TINY_PAGES, keepVersions: 20 });
    for (const [inserts, deletes] of [
      [0.05, 0],
      [0.9, 0],
      [0.03, 0.03],
      [0, 0.9],
      [0.3, 0.3],
      [0, 1],
    ]) {
      await edit(store, some(inserts), some(deletes));
      if (deletes === 0.9 || inserts === 0.9) await store.compact();
    }
    const snapshots = store.versions().map(({ version }) => store.snapshot(version));
    assert.equal(new Set(snapshots.map(({ root }) => root.generation)).size, 2);
    for (const from of snapshots) {
      for (const to of snapshots) {
        const [before, after] = [keysOf(from), keysOf(to)];
        const only = (keys, others, added) =>
          keys.filter((key) => !others.includes(key)).map((key) => `${added} ${key}`);
        assert.deepEqual(listed(from, to), [...only(before, after, false), ...only(after, before, true)]);
      }
    }
  });

  it('are found without reading the pages that the versions share', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, { leafRows: 4, fanout: 8, keepVersions: 1 });
    await edit(store, range(0, 2000));
    await edit(store, [], [777]);
    const reader = new StoreReader(pages);
    const [from, to] = store.versions().map((root) => reader.snapshot(root));
    assert.deepEqual(listed(from, to), [`false ${keyOf(quad(777))}`]);
    assert.ok(reader.pagesRead < 25, `${reader.pagesRead} pages were read`);
  });
});
