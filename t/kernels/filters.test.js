import assert from 'node:assert/strict';
import fc from 'fast-check';
import { filterKernels, NOT_DECIDED } from '#lib/kernels/filters.js';

const anyLength = fc.oneof(fc.nat(200), fc.constantFrom(8191, 8192, 8193));
const anyInterval = fc.tuple(fc.integer({ min: -12, max: 12 }), fc.integer({ min: -12, max: 12 }));
const anyDecided = fc.oneof(fc.constant([-10, 10]), fc.constant([-10, 0x7fff_ffff]), anyInterval);
const anyIds = fc.array(fc.integer({ min: -10, max: 9 }), { minLength: 1, maxLength: 23 });

/** Ends in an id past the rows, which no kernel may look at. */
const columnOf = (ids, length) =>
  Int32Array.from({ length: length + 1 }, (_, i) => (i < length ? ids[i % ids.length] : -99));
const within = (id, [from, to]) => id >= from && id < to;
const rowsWhere = (length, test) => Array.from({ length }, (_, row) => row).filter(test);

function listed(length, list) {
  const out = new Int32Array(length);
  const count = list(out);
  return count === NOT_DECIDED ? undefined : Array.from(out.subarray(0, count));
}

describe('filter kernels', () => {
  const kernels = filterKernels();

  it('select the ids inside or outside an interval', () => {
    const isRight = (some, length, decided, interval, outside) => {
      const ids = columnOf(some, length);
      const isDecided = ids.subarray(0, length).every((id) => within(id, decided));
      assert.deepEqual(
        listed(length, (out) => kernels.selectInterval(ids, length, decided, interval, outside, out)),
        isDecided ? rowsWhere(length, (row) => within(ids[row], interval) !== outside) : undefined,
      );
    };
    fc.assert(fc.property(anyIds, anyLength, anyDecided, anyInterval, fc.boolean(), isRight));
  });

  it('select pairs by their order', () => {
    const isRight = (left, right, length, decided, verdicts) => {
      const [a, b] = [columnOf(left, length), columnOf(right, length)];
      const isDecided = [a, b].every((ids) => ids.subarray(0, length).every((id) => within(id, decided)));
      assert.deepEqual(
        listed(length, (out) => kernels.selectPairs(a, b, length, decided, verdicts, out)),
        isDecided ? rowsWhere(length, (row) => verdicts[Math.sign(a[row] - b[row]) + 1]) : undefined,
      );
    };
    fc.assert(fc.property(anyIds, anyIds, anyLength, anyDecided, fc.tuple(fc.nat(1), fc.nat(1), fc.nat(1)), isRight));
  });

  it('find every match, overlapping ones too, and none past the end', () => {
    const letters = (minLength, maxLength) =>
      fc.string({ unit: fc.constantFrom('a', 'a', 'b'), minLength, maxLength, size: 'max' });
    const isRight = (text, part) => {
      assert.deepEqual(
        listed(text.length, (out) => kernels.findAll(Buffer.from(text), Buffer.from(part), out)),
        rowsWhere(text.length, (at) => text.startsWith(part, at)),
      );
    };
    for (const length of [16_384, 16_385]) isRight('a'.repeat(length), 'a');
    fc.assert(fc.property(letters(0, 100), letters(1, 7), isRight), { numRuns: 500 });
  });
});
