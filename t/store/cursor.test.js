import assert from 'node:assert/strict';
import { FIRST_STRING, INTEGER_ZERO } from '#lib/rdf/ids.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { StoreReader } from '#lib/store/reader.js';
import { Store } from '#lib/store/store.js';
import { TINY_PAGES } from '../support/store.js';
import { applyIds, compare, expectedRows, INDEX_NAMES, randomInts, restoreCache } from './model.js';

function bound(rows, key, length, above) {
  let low = 0;
  for (let high = rows.length; low < high;) {
    const middle = (low + high) >> 1;
    if (compare(rows[middle], key, length) < above) low = middle + 1;
    else high = middle;
  }
  return low;
}

function checkCursor(index, rows, random) {
  const cursor = index.cursor();
  const nearKey = () => {
    const key = [...(rows[random(rows.length)] ?? [1, 1, 1, 1])];
    if (random(2)) key[random(4)] += random(5) - 2;
    if (random(30) === 0) key[random(4)] = [-5, 0, 0x7fffffff][random(3)];
    return key;
  };
  for (let round = 0; round < 150; round++) {
    const key = nearKey();
    const length = random(5);
    assert.equal(cursor.lowerBound(Int32Array.from(key), length), bound(rows, key, length, 0));
    assert.equal(cursor.upperBound(Int32Array.from(key), length), bound(rows, key, length, 1));

    const start = random(rows.length + 1);
    const end = Math.min(rows.length, start + random([3, 40, 40, 3000][random(4)]));
    const column = random(4);
    const part = rows.slice(start, end);
    const target = new Int32Array(part.length + 2).fill(-7);
    cursor.read(column, start, end, target, 1);
    assert.deepEqual(target, Int32Array.from([-7, ...part.map((row) => row[column]), -7]));
    if (start < rows.length) assert.equal(cursor.at(column, start), rows[start][column]);
    for (const width of [1, 2]) {
      const distinct = part.filter((row, i) => i === 0 || compare(row, part[i - 1], width) !== 0).length;
      assert.equal(cursor.distinct(start, end, width), distinct);
    }
  }
  for (let length = 1; length <= 4; length++) {
    for (const [count, ascending] of [
      [5, false],
      [300, false],
      [40, true],
      [2100, true],
    ]) {
      const keys = Array.from({ length: count }, nearKey);
      if (ascending) keys.sort(compare);
      const columns = Array.from({ length }, (_, column) => Int32Array.from(keys, (key) => key[column]));
      const [starts, ends] = [new Float64Array(count), new Float64Array(count)];
      cursor.probe(columns, count, starts, ends);
      assert.deepEqual(
        starts,
        Float64Array.from(keys, (key) => bound(rows, key, length, 0)),
      );
      assert.deepEqual(
        ends,
        Float64Array.from(keys, (key) => bound(rows, key, length, 1)),
      );
    }
  }
}

async function filledStore(count, options, random) {
  const quads = new Map();
  while (quads.size < count) {
    const object = [1, 1, FIRST_STRING, INTEGER_ZERO][random(4)] + random(1 + random(count));
    const quad = [
      1 + random(1 + random(count / 8)),
      1 + 5000 * random(1 + random(9)),
      object,
      random(3) ? 0 : 1 + random(3),
    ];
    quads.set(quad.join(), quad);
  }
  const store = await Store.open(new MemoryPageStore(), options);
  await store.transact((tx) => applyIds(tx, quads.values()));
  return { store, quads: [...quads.values()] };
}

describe('a cursor', () => {
  afterEach(restoreCache);

  for (const [what, count, options] of [
    ['an empty index', 0, {}],
    ['a single row', 1, {}],
    ['a deep tree of tiny leaves', 500, TINY_PAGES],
    ['leaves of a few blocks', 4000, { leafRows: 300, fanout: 4 }],
    ['full leaves, in a cache that holds only a few', 12_000, { cacheSize: 0 }],
  ]) {
    it(`finds, reads and counts as a sorted array does, in ${what}`, async () => {
      const random = randomInts(count + 1);
      const { store, quads } = await filledStore(count, options, random);
      const { indexes } = store.snapshot();
      for (const name of INDEX_NAMES) checkCursor(indexes[name], expectedRows(quads, name), random);
    });
  }

  it('refuses a position outside its index', async () => {
    const { store } = await filledStore(20, TINY_PAGES, randomInts(1));
    const cursor = store.snapshot().indexes.spog.cursor();
    for (const position of [-1, 20, NaN]) assert.throws(() => cursor.at(0, position), RangeError);
    assert.throws(() => cursor.read(0, 18, 21, new Int32Array(3), 0), RangeError);
  });

  it('reads one page a level to find a key, none to find it again, and no leaf to count a whole index', async () => {
    const { store, quads } = await filledStore(4096, { leafRows: 16, fanout: 16 }, randomInts(2));
    // The store's own reader remembers the nodes that it wrote.
    const reader = new StoreReader(store.snapshot().reader);
    const { spog, psog } = reader.snapshot(store.latest).indexes;
    const key = Int32Array.from(expectedRows(quads, 'spog')[1000]);
    assert.equal(spog.cursor().lowerBound(key, 4), 1000);
    assert.equal(reader.pagesRead, 3);
    assert.equal(spog.cursor().upperBound(key, 4), 1001);
    assert.equal(reader.pagesRead, 3);
    assert.equal(psog.cursor().distinct(0, psog.size, 1), 9);
    assert.equal(reader.pagesRead, 4);
  });
});
