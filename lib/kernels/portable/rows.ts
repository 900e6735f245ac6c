// The twins of the kernels that sort and merge rows.
import { RADIX_BITS, RADIX_SIZE, ROW_BYTES } from '../assembly/pages/layout.js';
import type { RowKernels } from '../page-kernels.js';

/** Below this many rows, clearing the buckets of a radix sort costs more than an insertion sort. */
const FEW_ROWS = 48;
const SIGN_BIT = 1 << 31;

/** Compares the rows that start at two indexes of an array, or of two arrays. */
export function compareRows(a: Int32Array, aIndex: number, b: Int32Array, bIndex: number, length: number): number {
  for (let column = 0; column < length; column++) {
    const left = a[aIndex + column];
    const right = b[bIndex + column];
    if (left !== right) return left < right ? -1 : 1;
  }
  return 0;
}

export function portableRows(words: Int32Array): RowKernels {
  const buckets = new Int32Array(RADIX_SIZE);

  function copyRow(from: number, to: number): void {
    for (let column = 0; column < 4; column++) words[(to >> 2) + column] = words[(from >> 2) + column];
  }

  function copyRest(from: number, end: number, out: number): number {
    words.copyWithin(out >> 2, from >> 2, end >> 2);
    return out + end - from;
  }

  function insertionSort(rows: number, out: number, bytes: number, column: number): void {
    for (let next = 0; next < bytes; next += ROW_BYTES) {
      const value = words[((rows + next) >> 2) + column];
      let at = out + next;
      for (; at > out && words[((at - ROW_BYTES) >> 2) + column] > value; at -= ROW_BYTES) copyRow(at - ROW_BYTES, at);
      copyRow(rows + next, at);
    }
  }

  /** Returns false, and moves nothing, if all rows have the same digit. */
  function sortByDigit(rows: number, out: number, bytes: number, column: number, shift: number): boolean {
    const digitOf = (row: number): number => ((words[(row >> 2) + column] ^ SIGN_BIT) >>> shift) & (RADIX_SIZE - 1);
    buckets.fill(0);
    for (let row = rows; row < rows + bytes; row += ROW_BYTES) buckets[digitOf(row)] += ROW_BYTES;
    if (buckets[digitOf(rows)] === bytes) return false;
    for (let digit = 0, start = out; digit < RADIX_SIZE; digit++) {
      const size = buckets[digit];
      buckets[digit] = start;
      start += size;
    }
    for (let row = rows; row < rows + bytes; row += ROW_BYTES) {
      copyRow(row, (buckets[digitOf(row)] += ROW_BYTES) - ROW_BYTES);
    }
    return true;
  }

  return {
    sortRows(rows, spare, count, column) {
      if (count < FEW_ROWS) {
        insertionSort(rows, spare, count * ROW_BYTES, column);
        return spare;
      }
      for (let shift = 0; shift < 32; shift += RADIX_BITS) {
        if (sortByDigit(rows, spare, count * ROW_BYTES, column, shift)) [rows, spare] = [spare, rows];
      }
      return rows;
    },

    uniqueRows(rows, count) {
      let out = rows;
      for (let row = rows; row < rows + count * ROW_BYTES; row += ROW_BYTES) {
        if (out > rows && compareRows(words, row >> 2, words, (out - ROW_BYTES) >> 2, 4) === 0) continue;
        copyRow(row, out);
        out += ROW_BYTES;
      }
      return (out - rows) / ROW_BYTES;
    },

    unionRows(a, aEnd, b, bEnd, out) {
      for (; a < aEnd && b < bEnd; out += ROW_BYTES) {
        const order = compareRows(words, a >> 2, words, b >> 2, 4);
        copyRow(order < 0 ? a : b, out);
        if (order <= 0) a += ROW_BYTES;
        if (order >= 0) b += ROW_BYTES;
      }
      return copyRest(b, bEnd, copyRest(a, aEnd, out));
    },

    subtractRows(a, aEnd, b, bEnd, out) {
      while (a < aEnd && b < bEnd) {
        const order = compareRows(words, a >> 2, words, b >> 2, 4);
        if (order < 0) {
          copyRow(a, out);
          out += ROW_BYTES;
        }
        if (order <= 0) a += ROW_BYTES;
        if (order >= 0) b += ROW_BYTES;
      }
      return copyRest(a, aEnd, out);
    },
  };
}
