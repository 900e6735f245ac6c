import assert from 'node:assert/strict';
import { hashTerm } from '#lib/kernels/term-hash.js';
import { Workspace } from '#lib/kernels/workspace.js';
import { NewHashes } from '#lib/store/dictionary/new-hashes.js';
import { FIRST_INLINE, kindOfId, UNBOUND } from '#lib/rdf/ids.js';
import { blank, bodyOf, iri, kindOf, langString, literal, tripleTerm } from '#lib/rdf/terms.js';
import { XSD_INTEGER } from '#lib/rdf/vocabulary.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';
import { storeOf, TINY_PAGES } from '../support/store.js';
import { assertNoLeaks, randomInts, restoreCache } from './model.js';

const TERMS = [
  iri('urn:a'),
  blank('urn:a'),
  literal('urn:a'),
  literal(''),
  literal('\ufeffnul \0, astral \u{1f340} and \ufffd'),
  literal('é'.repeat(70_000)),
  literal('after a huge one'),
  literal('007', XSD_INTEGER),
  langString('שלום', 'he', 'rtl'),
  tripleTerm(iri('urn:a'), iri('urn:b'), literal('c')),
];

function hashOf(term) {
  const body = Buffer.from(bodyOf(term));
  return hashTerm(kindOf(term), body, 0, body.length);
}

function batchOf(terms) {
  const bodies = terms.map((term) => Buffer.from(bodyOf(term)));
  const offsets = new Int32Array(terms.length + 1);
  bodies.forEach((body, i) => (offsets[i + 1] = offsets[i] + body.length));
  const [kinds, hashes] = [Uint8Array.from(terms, kindOf), Int32Array.from(terms, hashOf)];
  return { count: terms.length, kinds, hashes, offsets, bytes: Buffer.concat(bodies) };
}

function assertKnows({ dictionary }, terms, ids) {
  terms.forEach((term, i) => {
    assert.equal(dictionary.lookup(term), ids[i]);
    assert.equal(dictionary.term(ids[i]), term);
    const { firstId, offsets, bytes } = dictionary.page(ids[i]);
    assert.equal(bytes.toString('utf8', offsets[ids[i] - firstId], offsets[ids[i] - firstId + 1]), bodyOf(term));
    assert.equal(kindOfId(ids[i]), kindOf(term));
  });
}

function collidingTerms() {
  const seen = new Map();
  for (let n = 0; ; n++) {
    const term = iri(`urn:${(Math.imul(n, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0')}`);
    const hash = hashOf(term);
    if (seen.has(hash)) return [seen.get(hash), term];
    seen.set(hash, term);
  }
}

const WAYS = {
  'one at a time': (tx, terms) => terms.map((term) => tx.intern(term)),
  'in batches': async (tx, terms) => [...(await tx.internBatch(batchOf(terms)))],
};

describe('the dictionary', () => {
  const colliding = collidingTerms();
  afterEach(restoreCache);

  it('hashes with MurmurHash3', () => {
    const text = Buffer.from('The quick brown fox jumps over the lazy dog');
    assert.equal(hashTerm(0, text, 0, text.length), 0x2e4ff723);
    assert.equal(hashTerm(1, text, 0, 0), 0x514e28b7);
  });

  it('gives new hashes in order, also those that are equal or ran past the end of their table', () => {
    const random = randomInts(5);
    const hashes = Array.from(
      { length: 5000 },
      (_, i) => [2 ** 31 - 1 - random(9), -(2 ** 31), 0][i % 99] ?? i * i * i,
    );
    const rows = hashes.map((hash, i) => [hash | 0, hashes.length - i, 0, 0]);
    const table = new NewHashes();
    for (const [hash, id] of rows) table.add(hash, id);
    const workspace = new Workspace(1 << 16);
    const source = table.sorted(workspace);
    const given = [];
    for (; source.fill(); source.at = source.end)
      given.push(...workspace.words.subarray(source.at / 4, source.end / 4));
    assert.deepEqual(given, rows.sort((a, b) => a[0] - b[0] || a[1] - b[1]).flat());
  });

  for (const [way, intern] of Object.entries(WAYS)) {
    it(`returns every kind of term as it went in, ${way}`, async () => {
      for (const options of [{}, TINY_PAGES]) {
        const pages = new MemoryPageStore();
        const store = await Store.open(pages, options);
        const ids = await store.transact((tx) => intern(tx, [...TERMS, ...TERMS]));
        assert.deepEqual(await store.transact((tx) => intern(tx, [...TERMS, ...TERMS])), ids);
        assertKnows((await Store.open(pages)).snapshot(), [...TERMS, ...TERMS], ids);
      }
    });

    it(`tells apart terms with the same hash, ${way}`, async () => {
      const together = await storeOf();
      assert.deepEqual(await together.transact((tx) => intern(tx, [...colliding, ...colliding])), [1, 2, 1, 2]);
      const apart = await storeOf();
      await apart.transact((tx) => intern(tx, [colliding[0]]));
      assert.equal(apart.snapshot().dictionary.lookup(colliding[1]), UNBOUND);
      assert.deepEqual(await apart.transact((tx) => intern(tx, colliding.toReversed())), [2, 1]);
      assertKnows(apart.snapshot(), colliding, [1, 2]);
    });

    it(`numbers terms by first appearance over many commits, in few trees, ${way}`, async () => {
      const pages = new MemoryPageStore();
      const store = await Store.open(pages, { ...TINY_PAGES, leafRows: 8, fanout: 8, cacheSize: 0 });
      const random = randomInts(3);
      const expected = new Map();
      let mostTiers = 0;
      for (let commit = 0; commit < 25; commit++) {
        await store.transact(async (tx) => {
          for (let batch = 0; batch < 3; batch++) {
            const terms = Array.from({ length: random(40) }, () => iri(`urn:${random(2000)}`));
            for (const term of terms) if (!expected.has(term)) expected.set(term, expected.size + 1);
            assert.deepEqual(
              await intern(tx, terms),
              terms.map((term) => expected.get(term)),
            );
          }
        });
        mostTiers = Math.max(mostTiers, store.versions()[0].dictionary.hashes.length);
      }
      assert.equal(mostTiers, 3);
      await assertNoLeaks(store, pages);
      assertKnows(store.snapshot(), [...expected.keys()], [...expected.values()]);
    });
  }

  it('reads each page once for a batch of scattered terms that its own transaction added', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages, { termPageBytes: 256, batchBytes: 1, cacheSize: 0 });
    const terms = Array.from({ length: 3000 }, (_, n) => iri(`urn:${1000 + n}`));
    const order = terms.map((_, n) => (n * 1009) % terms.length);
    await store.transact(async (tx) => {
      await tx.internBatch(batchOf(terms));
      const pagesRead = [];
      const read = pages.read.bind(pages);
      pages.read = (id) => (pagesRead.push(id), read(id));
      const ids = await tx.internBatch(batchOf(order.map((n) => terms[n])));
      assert.deepEqual(
        [...ids],
        order.map((n) => n + 1),
      );
      assert.ok(pagesRead.length > 50);
      assert.equal(new Set(pagesRead).size, pagesRead.length);
    });
  });

  it('stores no inline term', async () => {
    const store = await storeOf();
    const id = await store.transact((tx) => tx.intern(literal('7', XSD_INTEGER)));
    assert.ok(id >= FIRST_INLINE);
    assert.equal(store.snapshot().version, 0);
    assert.equal(store.snapshot().dictionary.term(id), literal('7', XSD_INTEGER));
  });

  it('refuses half a surrogate pair, and does not take it for the replacement character', async () => {
    const store = await storeOf();
    await store.transact((tx) => tx.intern(literal('\ufffd')));
    assert.equal(store.snapshot().dictionary.lookup(literal('\ud800')), UNBOUND);
    await assert.rejects(
      store.transact((tx) => tx.intern(literal('\ud800'))),
      { code: 'ENCODING' },
    );
  });

  it('fills its last page over small commits', async () => {
    const store = await storeOf();
    for (let n = 0; n < 20; n++) await store.transact((tx) => tx.intern(iri(`urn:${n}`)));
    assert.equal(store.snapshot().dictionary.page(1).count, 20);
  });

  it('still finds the terms of a page that the same transaction wrote and then continued', async () => {
    const store = await storeOf([], { maxNewTerms: 2, cacheSize: 0 });
    const terms = [iri('urn:a'), literal('b'), iri('urn:c')];
    await store.transact(async (tx) => {
      const first = await tx.internBatch(batchOf(terms.slice(0, 2)));
      await tx.internBatch(batchOf(terms.slice(2)));
      for (const i of [1, 0]) assert.equal(tx.intern(terms[i]), first[i]);
    });
  });

  it("keeps no trace of a failed transaction's ids, and never shares its identity with one", async () => {
    const store = await storeOf();
    const { identity } = store.snapshot().dictionary;
    const failing = store.transact((tx) => {
      const id = tx.intern(iri('urn:lost'));
      assert.equal(tx.view().dictionary.term(id), iri('urn:lost'));
      assert.notEqual(tx.view().dictionary.identity, identity);
      throw new Error('rolled back');
    });
    await assert.rejects(failing, /rolled back/);
    assert.throws(() => store.snapshot().dictionary.term(1), RangeError);
    assert.equal(await store.transact((tx) => tx.intern(iri('urn:kept'))), 1);
    const { dictionary } = store.snapshot();
    assert.equal(dictionary.term(1), iri('urn:kept'));
    assert.equal(dictionary.lookup(iri('urn:lost')), UNBOUND);
    assert.equal(dictionary.identity, identity);
  });

  it('reads a page again once a small cache has dropped it, and leaves a held one intact', async () => {
    const store = await storeOf([], { termPageBytes: 48, cacheSize: 10_000 });
    const terms = Array.from({ length: 300 }, (_, n) => iri(`urn:${n}`));
    const ids = await store.transact((tx) => terms.map((term) => tx.intern(term)));
    const snapshot = store.snapshot();
    const held = snapshot.dictionary.page(1);
    assertKnows(snapshot, terms, ids);
    assert.notEqual(snapshot.dictionary.page(1), held);
    assert.deepEqual(snapshot.dictionary.page(1), held);
  });
});
