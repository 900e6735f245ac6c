// What the operators cost, in rough nanoseconds, and the guesses that stand in where the store has no count.
import type { Expression } from '../sparql/algebra.js';

/** Setting up any operator. */
export const OPERATOR = 1500;
/** Setting up a hash table. */
export const TABLE = 4000;
/** Touching a leaf: a blend of finding it in the cache and reading it from disk. */
export const PAGE = 1500;
export const ROWS_PER_PAGE = 2048;

/** Unpacking one id. */
export const READ = 0.6;
/** Copying one id to an output column. */
export const COPY = 1;
/** Checking one index row against what the lookup left open. */
export const CHECK = 4;
/** Pairing a left row with a right one. */
export const PAIR = 1.5;
/** Looking a key up in an index, when keys come in order and when they do not. */
export const ORDERED_PROBE = 25;
export const RANDOM_PROBE = 180;
/** Starting to read one column of one looked-up range. */
export const RANGE = 20;
export const MERGE = 4;
export const CONDITION = 8;
export const AGGREGATE = 4;
export const SORT = 60;
/** Following one edge of a path. */
export const EDGE = 12;
/** Planning and starting a pattern for one row. */
export const SUBPLAN = 80_000;
/** Asking another endpoint. */
export const REQUEST = 5e7;
/** The cost of a plan that can only fail, which any other beats. */
export const IMPOSSIBLE = 1e30;

/** What trying one more join takes the planner. */
export const PLANNING_STEP = 8000;
/** Planning may take this share of what the best plan so far would. */
export const PLANNING_SHARE = 0.1;
/** Sampling one join. */
export const SAMPLE = 15_000;

/** Inserting or finding one row of `width` ids in a table of `size` rows. */
export function hashing(width: number, size: number): number {
  const single = 2.5 + 5.5 * Number(size >= 300_000);
  const several = 6 + 2 * width + 12 * Number(size >= 50_000) + 28 * Number(size >= 1e6);
  return width <= 1 ? single : several;
}

/** The share of rows that are expected to pass. */
export function selectivity(conditions: readonly Expression[]): number {
  let share = 1;
  for (const condition of conditions) {
    const name = condition.type === 'call' ? condition.name : '';
    share *= name === '!=' || name === 'notin' ? 0.95 : name === '=' || name === 'sameterm' ? 0.1 : 0.4;
  }
  return share;
}
