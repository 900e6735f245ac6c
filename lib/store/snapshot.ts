// What readers see of a store: one version of its indexes and dictionary. Reading is synchronous and never blocks.
import type { TermSource } from '../rdf/batch.js';
import type { Term } from '../rdf/terms.js';

/** The first four hold every quad. `gspo` holds only those in named graphs. */
export type IndexName = 'spog' | 'psog' | 'posg' | 'opsg' | 'gspo';

/**
 * Reads the sorted rows of an index by their position, counted from 0. It is cheap to make, needs no closing, and
 * remembers its place, so that a call near the one before it costs no descent. Columns are in the index's own order.
 */
export interface Cursor {
  /** The position of the first row whose first `length` columns are not below `key`; the size if there is none. */
  lowerBound(key: Int32Array, length: number): number;
  /** The position of the first row whose first `length` columns are above `key`; the size if there is none. */
  upperBound(key: Int32Array, length: number): number;
  /**
   * Finds the rows that start with each of `count` keys, where column c of key i is `keys[c][i]`. They are those from
   * `starts[i]` up to `ends[i]`. Keys may come in any order and repeat; ascending ones are found in one pass.
   */
  probe(keys: readonly Int32Array[], count: number, starts: Float64Array, ends: Float64Array): void;
  /** One id of the row at a position. */
  at(column: number, position: number): number;
  /** Copies one column of the rows from `start` up to `end` into `target`, from `offset` on. */
  read(column: number, start: number, end: number, target: Int32Array, offset: number): void;
  /** How many distinct values the first `length` columns take together in the rows from `start` up to `end`. */
  distinct(start: number, end: number, length: 1 | 2): number;
}

export interface Index {
  readonly size: number;
  cursor(): Cursor;
}

export interface Dictionary extends TermSource {
  /** The inline or stored id of a term, or UNBOUND if it has neither. */
  lookup(term: Term): number;
}

export interface Snapshot {
  /** The number of the commit that this shows. Inside a transaction, that of the commit it started from. */
  readonly version: number;
  readonly indexes: Readonly<Record<IndexName, Index>>;
  readonly dictionary: Dictionary;
  /** The prefixes that loaded files declared, without their colon. */
  readonly prefixes: Readonly<Record<string, string>>;
  /** The ids of all named graphs, empty ones too, in ascending order. Not to be written to. */
  graphs(): Int32Array;
}
