import assert from 'node:assert/strict';
import fc from 'fast-check';
import { IdSet } from '#lib/store/id-set.js';
import { IdTable, NOT_FOUND } from '#lib/store/id-table.js';

function meter() {
  const memory = {
    held: 0,
    charge: (bytes) => (memory.held += bytes),
    release: (bytes) => (memory.held -= bytes),
    ids: (length) => new Int32Array(length),
  };
  return memory;
}

const near = (centre) => fc.integer({ min: centre - 40, max: centre + 40 });
const anyId = fc.oneof(near(0), near(0), near(5000), near(1 << 24), near(0x7fffffff - 41));
const batchesOf = (item) => fc.array(fc.array(item, { maxLength: 60 }), { maxLength: 8 });

describe('IdSet', () => {
  it('agrees with a Set', () => {
    const property = fc.property(batchesOf(anyId), (batches) => {
      const memory = meter();
      const set = new IdSet(memory);
      const model = new Set();
      for (const ids of batches) {
        const selection = new Int32Array(ids.length);
        const chosen = (count) => [...selection.subarray(0, count)];
        const where = (test) => [...ids.keys()].filter((i) => test(ids[i]));
        for (const members of [true, false]) {
          const expected = where((id) => model.has(id) === members);
          assert.deepEqual(chosen(set.select(Int32Array.from(ids), ids.length, members, selection)), expected);
        }
        const fresh = where((id) => !model.has(id) && model.add(id));
        assert.deepEqual(chosen(set.addAll(Int32Array.from(ids), ids.length, selection)), fresh);
        if (ids.length > 0) {
          set.delete(ids[0]);
          assert.deepEqual([set.has(ids[0]), set.add(ids[0]), set.add(ids[0])], [false, true, false]);
        }
        assert.equal(set.size, model.size);
      }
      set.release();
      assert.equal(memory.held, 0);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('IdTable', () => {
  for (const [width, id] of [
    [0, anyId],
    [1, anyId],
    [1, near(0)],
    [2, anyId],
    [3, fc.integer({ min: -1, max: 2 })],
  ]) {
    it(`numbers rows of ${width} ids as a Map would`, () => {
      const property = fc.property(batchesOf(fc.array(id, { minLength: width, maxLength: width })), (batches) => {
        const memory = meter();
        const table = new IdTable(width, memory);
        const model = new Map();
        for (const rows of batches) {
          const columns = Array.from({ length: width }, (_, c) => Int32Array.from(rows, (row) => row[c]));
          const numbers = new Int32Array(rows.length);
          const expected = () => rows.map((row) => model.get(row.join()) ?? NOT_FOUND);
          table.find(columns, rows.length, numbers);
          assert.deepEqual([...numbers], expected());
          for (const row of rows) if (!model.has(row.join())) model.set(row.join(), model.size);
          table.insert(columns, rows.length, numbers);
          assert.deepEqual([...numbers], expected());
        }
        for (const [key, number] of model) assert.equal(table.keys.map((column) => column[number]).join(), key);
        table.release();
        assert.equal(memory.held, 0);
      });
      fc.assert(property, { seed: 1 });
    });
  }
});
