// What expressions need from the query that they are part of, and the shapes that they compile to.
import type { Batch } from '../rdf/batch.js';
import type { MemoryMeter, QueryTerms } from '../store/query-terms.js';

export interface ExpressionContext {
  readonly terms: QueryTerms;
  readonly memory: MemoryMeter;
  /** When the query started, in milliseconds since 1970. */
  readonly now: number;
  /** Throws if the query has run out of time or was cancelled. Cheap enough to call every thousand values. */
  checkpoint(): void;
}

/** Gives each row's value as an id, UNBOUND for an error. The array is valid until the next call, and is read-only. */
export type Evaluator = (batch: Batch) => Int32Array;

/** Writes the numbers of the rows that pass, ascending, to `selection`, and returns how many there are. */
export type Predicate = (batch: Batch, selection: Int32Array) => number;

export interface Aggregator {
  /** Row i belongs to group `groups[i]`, which is below `groupCount`. Without `groups` all belong to group 0. */
  add(batch: Batch, groups: Int32Array | undefined, groupCount: number): void;
  /** Each group's value as an id, UNBOUND for an error. A group may have had no rows. */
  finish(groupCount: number): Int32Array;
}

/** Ids from `from` up to, but not including, `to`. */
export interface IdRange {
  readonly from: number;
  readonly to: number;
  /** Whether every stored id in the range passes the condition that the range was derived from. */
  readonly exact: boolean;
}
