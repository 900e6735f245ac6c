// A rule after parsing and checking, as plain data that can cross threads.
import type { Place } from '../formats/place.js';
import type { Slot, TriplePattern } from '../sparql/algebra.js';

/** A use of a built-in. */
export interface Call {
  readonly name: string;
  /** Undefined stands for a variable that nothing has bound, where the built-in allows one. */
  readonly inputs: readonly (Slot | undefined)[];
  /** Each is bound to a result. One that has a value already must equal its result. */
  readonly outputs: readonly Slot[];
}

/** Each match of all patterns goes through the calls in order, and gives the conclusions if none fails. */
export interface Rule {
  /** Empty if it has none. */
  readonly name: string;
  readonly place: Place;
  readonly patterns: readonly TriplePattern[];
  readonly calls: readonly Call[];
  readonly conclusions: readonly TriplePattern[];
}

export function slotsOf({ subject, predicate, object }: TriplePattern): Slot[] {
  return [subject, predicate, object];
}
