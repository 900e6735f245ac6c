// The twins of the kernels that read and search a packed leaf.
import { BLOCK_ROWS, BLOCK_SHIFT, ENDS, KEYS, PROBE_KEYS, STARTS } from '../assembly/pages/layout.js';
import type { ReadingKernels } from '../page-kernels.js';

export function portableReading(words: Int32Array): ReadingKernels {
  const floats = new Float64Array(words.buffer);
  const key = new Int32Array(4);

  function valueAt(leaf: number, column: number, row: number): number {
    const offset = words[(leaf >> 2) + 1 + 2 * column];
    const detail = words[(leaf >> 2) + 2 + 2 * column];
    if (offset === 0) return detail;
    const blocks = (leaf + offset) >> 2;
    const block = blocks + 2 * (row >> BLOCK_SHIFT);
    const bits = words[block + 1] & 0xff;
    const bit = ((row & (BLOCK_ROWS - 1)) >> 2) * bits;
    const word = ((leaf + (words[block + 1] >> 8)) >> 2) + 4 * (bit >> 5) + (row & 3);
    const packed = (words[word] >>> bit) | ((words[word + 4] << 1) << ~bit);
    const code = (words[block] + (bits === 32 ? packed : packed & ~(-1 << bits))) | 0;
    if (detail === 0) return code;
    const shift = detail & 0xff;
    return (words[blocks - (detail >> 8) + (code >> shift)] << shift) | (code & ~(-1 << shift));
  }

  function compareWithKey(leaf: number, row: number, length: number): number {
    for (let column = 0; column < length; column++) {
      const value = valueAt(leaf, column, row);
      if (value !== key[column]) return value < key[column] ? -1 : 1;
    }
    return 0;
  }

  function search(leaf: number, length: number, above: number): number {
    let low = 0;
    for (let high = words[leaf >> 2]; low < high;) {
      const middle = (low + high) >> 1;
      if (compareWithKey(leaf, middle, length) < above) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  return {
    valueAt,

    unpackColumn(leaf, column, from, to, out) {
      for (let row = from, at = out >> 2; row < to; row++) words[at++] = valueAt(leaf, column, row);
    },

    unpackRows(leaf, out) {
      const count = words[leaf >> 2];
      for (let row = 0, at = out >> 2; row < count; row++) {
        for (let column = 0; column < 4; column++) words[at++] = valueAt(leaf, column, row);
      }
      return count;
    },

    countDistinct(leaf, to, length) {
      let distinct = 0;
      for (let row = 0; row < to; row++) {
        if (row > 0 && compareWithKey(leaf, row, length) === 0) continue;
        distinct++;
        for (let column = 0; column < length; column++) key[column] = valueAt(leaf, column, row);
      }
      return distinct;
    },

    searchLeaf(leaf, length, above, k0, k1, k2, k3) {
      key[0] = k0;
      key[1] = k1;
      key[2] = k2;
      key[3] = k3;
      return search(leaf, length, above);
    },

    probeLeaf(leaf, length, index, count, position) {
      const lastRow = words[leaf >> 2] - 1;
      for (let i = index; i < count; i++) {
        for (let column = 0; column < length; column++) key[column] = words[(KEYS >> 2) + column * PROBE_KEYS + i];
        if (i > index && (compareWithKey(leaf, 0, length) >= 0 || compareWithKey(leaf, lastRow, length) <= 0)) return i;
        floats[(STARTS >> 3) + i] = position + search(leaf, length, 0);
        floats[(ENDS >> 3) + i] = position + search(leaf, length, 1);
      }
      return count;
    },
  };
}
