import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ENDS, KEYS, MAX_LEAF_BYTES, PROBE_KEYS, SAME_ORDER, STARTS } from '#lib/kernels/page-kernels.js';
import { intersectSorted, selectRange } from '#lib/kernels/select.js';
import { Workspace } from '#lib/kernels/workspace.js';
import { compare, randomInts } from '../store/model.js';

const [MIN, MAX] = [-(2 ** 31), 2 ** 31 - 1];
const ROOM = 1 << 18;

const sides = [false, true].map((portable) => {
  const workspace = new Workspace(4 * ROOM, portable);
  const [a, b, out, leaf] = [0, 1, 2, 3].map(() => workspace.allocate(ROOM));
  const { kernels, words, bytes } = workspace;
  const put = (address, rows) => (words.set(rows.flat(), address / 4), address + 4 * rows.flat().length);
  const take = (address, end) => words.slice(address / 4, end / 4);
  return { kernels, words, bytes, a, b, out, leaf, put, take };
});

/** Columns that come out as a constant, as either palette, and as blocks of every width. */
const column = fc.oneof(
  fc.integer().map((value) => () => value),
  fc.array(fc.integer(), { minLength: 2, maxLength: 30 }).map((values) => (random) => values[random(values.length)]),
  fc.constant((random) => [1, 0x3800_0000, 0x7a00_0000, MIN][random(4)] + random(90_000)),
  fc.constant((random) => [MIN, MAX, 0][random(3)]),
  fc.integer({ min: 1, max: 32 }).map((bits) => (random) => random(2 ** bits) - 2 ** (bits - 1)),
);
const count = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constantFrom(127, 128, 129, 1000, 2047, 2048));
const table = (size) =>
  fc.tuple(fc.tuple(column, column, column, column), size, fc.nat()).map(([columns, length, seed]) => {
    const random = randomInts(seed);
    return Array.from({ length }, () => columns.map((next) => next(random)));
  });
const unique = (rows) => rows.toSorted(compare).filter((row, i, all) => i === 0 || compare(row, all[i - 1]) !== 0);
const flat = (rows) => Int32Array.from(rows.flat());
const check = (numRuns, ...property) => fc.assert(fc.property(...property), { numRuns });

describe('the page kernels and their twins', () => {
  it('pack the same bytes, in any order of columns, and unpack what was packed', () => {
    check(80, table(count), fc.constantFrom(0x0123, 0x2013, 0x1230), fc.nat(1), (rows, order, palettes) => {
      const sources = [0, 1, 2, 3].map((to) => order.toString(16).padStart(4, '0').indexOf(to));
      const expected = rows.map((row) => sources.map((source) => row[source]));
      const [from, to] = [rows.length >> 2, rows.length - (rows.length >> 3)];
      const packed = sides.map(({ kernels, bytes, a, out, leaf, put, take }) => {
        put(a, rows);
        const size = kernels.packLeaf(a, rows.length, order, palettes, leaf);
        assert.ok(size + 16 <= MAX_LEAF_BYTES);
        assert.deepEqual(take(out, out + 16 * kernels.unpackRows(leaf, out)), flat(expected));
        for (let c = 0; c < 4; c++) {
          kernels.unpackColumn(leaf, c, from, to, out);
          assert.deepEqual(take(out, out + 4 * (to - from)), flat(expected.slice(from, to).map((row) => row[c])));
          assert.equal(kernels.valueAt(leaf, c, to - 1), expected[to - 1][c]);
        }
        return bytes.slice(leaf, leaf + size);
      });
      assert.deepEqual(packed[0], packed[1]);
    });
  });

  it('spend nothing on a constant column, and few bits on one with few values or few ranges', () => {
    const random = randomInts(1);
    for (const [value, bits] of [
      [() => 7, 0],
      [() => 100_000 * random(8), 3.6],
      [() => 0x3800_0000 * random(2) + random(65_536), 17.6],
    ]) {
      for (const { kernels, a, leaf, put } of sides) {
        put(
          a,
          Array.from({ length: 2048 }, () => [1, 2, value(), 0]),
        );
        assert.ok(kernels.packLeaf(a, 2048, SAME_ORDER, 1, leaf) <= 48 + bits * 256 + (bits && 16));
      }
    }
  });

  it('search, probe and count a leaf as a scan does', () => {
    check(60, table(count), fc.integer({ min: 1, max: 4 }), fc.nat(), (unsorted, length, seed) => {
      const rows = unique(unsorted);
      const random = randomInts(seed);
      const keys = Array.from({ length: 40 }, () =>
        rows[random(rows.length)].map((v) => (random(4) ? v : (v + random(3) - 1) | 0)),
      );
      if (seed % 2) keys.sort(compare);
      const [starts, ends] = [0, 1].map((above) =>
        keys.map((key) => rows.filter((row) => compare(row, key, length) < above).length),
      );
      const inside = keys.map((key) => compare(rows[0], key, length) < 0 && compare(key, rows.at(-1), length) < 0);
      for (const { kernels, words, a, leaf, put } of sides) {
        put(a, rows);
        kernels.packLeaf(a, rows.length, SAME_ORDER, 1, leaf);
        assert.deepEqual(
          keys.map((key) => kernels.searchLeaf(leaf, length, 0, ...key)),
          starts,
        );
        assert.deepEqual(
          keys.map((key) => kernels.searchLeaf(leaf, length, 1, ...key)),
          ends,
        );
        for (let c = 0; c < 4; c++)
          put(
            KEYS + 4 * c * PROBE_KEYS,
            keys.map((key) => key[c]),
          );
        for (let i = 0; i < keys.length;) {
          const stop = kernels.probeLeaf(leaf, length, i, keys.length, 2 ** 40);
          assert.ok(stop > i && !inside[stop]);
          i = stop;
        }
        const answers = (address) => [...new Float64Array(words.buffer, address, keys.length)].map((n) => n - 2 ** 40);
        assert.deepEqual([answers(STARTS), answers(ENDS)], [starts, ends]);
        const to = 1 + random(rows.length);
        for (const width of [1, 2]) {
          const prefixes = new Set(rows.slice(0, to).map((row) => row.slice(0, width).join()));
          assert.equal(kernels.countDistinct(leaf, to, width), prefixes.size);
        }
      }
    });
  });

  it('sort stably by a column, and drop repeats', () => {
    check(40, table(fc.oneof(count, fc.constantFrom(0, 7000))), (rows) => {
      const byFirst = flat(rows.toSorted((x, y) => x[0] - y[0]));
      for (const { kernels, a, b, put, take } of sides) {
        put(a, rows);
        let at = kernels.sortRows(a, b, rows.length, 0);
        assert.deepEqual(take(at, at + 16 * rows.length), byFirst);
        for (const c of [3, 2, 1, 0]) at = kernels.sortRows(at, at === a ? b : a, rows.length, c);
        assert.deepEqual(take(at, at + 16 * kernels.uniqueRows(at, rows.length)), flat(unique(rows)));
      }
    });
  });

  it('unite and subtract sorted rows', () => {
    const row = fc.tuple(...Array(4).fill(fc.constantFrom(MIN, 0, MAX)));
    const rows = fc.array(row, { maxLength: 60, size: 'max' }).map(unique);
    check(100, rows, rows, (left, right) => {
      for (const { kernels, a, b, out, put, take } of sides) {
        const ranges = [a, put(a, left), b, put(b, right), out];
        assert.deepEqual(take(out, kernels.unionRows(...ranges)), flat(unique([...left, ...right])));
        const rest = left.filter((x) => right.every((y) => compare(x, y) !== 0));
        assert.deepEqual(take(out, kernels.subtractRows(...ranges)), flat(rest));
      }
    });
  });
});

describe('selections of ids', () => {
  const ascending = fc
    .tuple(fc.constantFrom(0, 3, 31, 33, 250, 4096, 9001), fc.constantFrom(1, 3, 200), fc.nat())
    .map(([length, gap, seed]) => {
      const random = randomInts(seed);
      let id = -50;
      return Int32Array.from({ length }, () => (id += 1 + random(gap)));
    });

  it('list the indexes of the ids in a range', () => {
    check(60, ascending, fc.integer({ min: -60, max: 60 }), fc.nat(90), (seeds, from, width) => {
      const ids = seeds.map((id) => (id * 37) % 61);
      const expected = Int32Array.from(ids.keys()).filter((i) => ids[i] >= from && ids[i] < from + width);
      const selection = new Int32Array(expected.length);
      assert.equal(
        selectRange(Int32Array.of(...ids, from), ids.length, from, from + width, selection),
        expected.length,
      );
      assert.deepEqual(selection, expected);
      for (const { kernels, words, a, out, take } of sides) {
        words.set(ids, a / 4);
        assert.deepEqual(take(out, out + 4 * kernels.selectRange(a, ids.length, from, from + width, 0, out)), expected);
      }
    });
  });

  it('intersect ascending ids, also in place', () => {
    check(150, ascending, ascending, (left, right) => {
      const members = new Set(right);
      const expected = left.filter((id) => members.has(id));
      const inPlace = left.slice();
      const found = intersectSorted(inPlace, left.length, right, right.length, inPlace);
      assert.deepEqual(inPlace.slice(0, found), expected);
      for (const { kernels, words, a, b, out, take } of sides) {
        words.set(left, a / 4);
        words.set(right, b / 4);
        const shared = kernels.intersectSorted(a, a + left.byteLength, b, b + right.byteLength, out);
        assert.deepEqual(take(out, out + 4 * shared), expected);
      }
    });
  });
});
