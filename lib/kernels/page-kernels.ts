// The kernels that pack, search, sort and merge rows of four 32-bit integers. They work in place in one memory, and
// take byte addresses that are multiples of 4. Rows are compared column by column, as signed integers.
import { instantiateKernels, PORTABLE_KERNELS } from './module.js';
import { portablePacking } from './portable/pack.js';
import { portableReading } from './portable/read.js';
import { portableRows } from './portable/rows.js';
import { portableSelection } from './portable/select.js';

export * from './assembly/pages/layout.js';

/** For `packLeaf`: leaves the columns where they are. */
export const SAME_ORDER = 0x0123;
/** Kernels move whole vectors, so they may read or write this far outside the ranges that they are given. */
export const SLACK_BYTES = 64;

export interface ReadingKernels {
  valueAt(leaf: number, column: number, row: number): number;
  /** Writes one column of the rows from `from` up to `to` at `out`. */
  unpackColumn(leaf: number, column: number, from: number, to: number, out: number): void;
  /** Writes all rows at `out`, and returns their number. */
  unpackRows(leaf: number, out: number): number;
  /** How many distinct values the first `length` (1 or 2) columns take in the first `to` (1 or more) rows. */
  countDistinct(leaf: number, to: number, length: number): number;
  /** The first row whose first `length` (1 to 4) columns are not below the key, or, if `above` is 1, are above it. */
  searchLeaf(leaf: number, length: number, above: number, k0: number, k1: number, k2: number, k3: number): number;
  /**
   * Answers the KEYS from `index` on in STARTS and ENDS, adding `position` to each row number. The first key's rows must
   * all be in this leaf. Returns the index of the first later key of which that is not certain, or `count`.
   */
  probeLeaf(leaf: number, length: number, index: number, count: number, position: number): number;
}

export interface PackingKernels {
  /**
   * Packs 1 to MAX_LEAF_ROWS rows at `leaf`, and returns its size in bytes. The hexadecimal digits of `order` say which
   * column of the leaf each column of the rows becomes. With `palettes` 0 it is quicker, and the leaf may be larger.
   */
  packLeaf(rows: number, count: number, order: number, palettes: number, leaf: number): number;
}

export interface RowKernels {
  /** Sorts stably by one column, with the help of as much `spare` room. Returns which of the two holds the result. */
  sortRows(rows: number, spare: number, count: number, column: number): number;
  /** Drops each row that equals the one before it, and returns how many are left. */
  uniqueRows(rows: number, count: number): number;
  /** Writes the rows that are in either of two strictly ascending ranges at `out`, and returns where they end. */
  unionRows(a: number, aEnd: number, b: number, bEnd: number, out: number): number;
  /** The same for the rows that are in the first range and not in the second. */
  subtractRows(a: number, aEnd: number, b: number, bEnd: number, out: number): number;
}

export interface SelectionKernels {
  /** Writes `firstIndex + i` at `out` for each value i from `from` up to `to`, and returns how many there are. */
  selectRange(values: number, count: number, from: number, to: number, firstIndex: number, out: number): number;
  /** Writes the values that two strictly ascending ranges share at `out`, and returns how many there are. */
  intersectSorted(a: number, aEnd: number, b: number, bEnd: number, out: number): number;
}

export type PageKernels = ReadingKernels & PackingKernels & RowKernels & SelectionKernels;

/** The kernels for a memory that never grows, and whose first RESERVED_BYTES are theirs. */
export function pageKernels(memory: WebAssembly.Memory, portable: boolean = PORTABLE_KERNELS): PageKernels {
  if (!portable) return instantiateKernels<PageKernels>('pages', memory);
  const words = new Int32Array(memory.buffer);
  return { ...portableReading(words), ...portablePacking(words), ...portableRows(words), ...portableSelection(words) };
}
