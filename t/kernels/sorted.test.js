import assert from 'node:assert/strict';
import fc from 'fast-check';
import { sortedKernels } from '#lib/kernels/sorted.js';

const byKeys = (a, b) => a[0] - b[0] || a[1] - b[1];
const anyRows = (majors, minors) =>
  fc
    .array(fc.tuple(fc.integer({ min: -3, max: majors }), fc.integer({ min: -2, max: minors })), {
      maxLength: 400,
      size: 'max',
    })
    .map((rows) => rows.sort(byKeys));
const anySpread = fc.constantFrom(0, 5, 300, 50_000);

function sideOf(rows, keys) {
  const majors = Int32Array.from(rows, ([major]) => major);
  return { majors, minors: keys === 1 ? majors : Int32Array.from(rows, (row) => row[1]), length: rows.length, row: 0 };
}

describe('kernels for sorted columns', () => {
  const kernels = sortedKernels();

  it('find the runs, and look at nothing past the end', () => {
    const isRight = (rows, spare) => {
      const all = rows.map(([id]) => id);
      const length = Math.max(0, all.length - spare);
      const [ids, starts] = [Int32Array.from(all), new Int32Array(length)];
      const count = kernels.findRuns(ids, length, starts);
      const firsts = [...new Set(all.slice(0, length))];
      assert.deepEqual([...ids.subarray(0, count)], firsts);
      assert.deepEqual(
        [...starts.subarray(0, count)],
        firsts.map((id) => all.indexOf(id)),
      );
    };
    const anyColumn = anySpread.chain((spread) => anyRows(spread, 0));
    fc.assert(fc.property(anyColumn, fc.nat(3), isRight));
  });

  it('give each left row its right rows, wherever the right side is cut', () => {
    const isRight = ([lefts, rights], keys, piece) => {
      const [starts, ends] = [0, 1].map(() => new Float64Array(lefts.length).fill(-1));
      const merge = { left: sideOf(lefts, keys), right: sideOf([], keys), more: true, groupStart: 0, starts, ends };
      const [picked, matches] = [new Int32Array(piece), []];
      for (let first = 0; merge.left.row < lefts.length; first += piece) {
        Object.assign(merge.right, sideOf(rights.slice(first, first + piece), keys));
        merge.more = first < rights.length;
        const count = kernels.merge(merge, matches.length, picked);
        matches.push(...picked.subarray(0, count).map((row) => first + row));
      }
      const same = (a, b) => a[0] === b[0] && (keys === 1 || a[1] === b[1]);
      assert.deepEqual(
        lefts.map((_, i) => (starts[i] >= 0 && ends[i] >= starts[i] ? matches.slice(starts[i], ends[i]) : 'unset')),
        lefts.map((left) => rights.flatMap((right, row) => (same(left, right) ? row : []))),
      );
    };
    const anySides = fc
      .tuple(anySpread, anySpread)
      .chain((spreads) => fc.tuple(...[0, 1].map(() => anyRows(...spreads))));
    fc.assert(fc.property(anySides, fc.constantFrom(1, 2), fc.constantFrom(1, 7, 130, 400), isRight), { numRuns: 150 });
  });
});
