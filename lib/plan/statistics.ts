// What the planner can learn from a snapshot. The trees count their rows and their distinct prefixes, so nearly every
// figure here is exact, costs a descent or two, and is current after any update.
import { END_OF_IDS, FIRST_STRING, FIRST_TRIPLE, FIRST_TYPED, UNBOUND } from '../rdf/ids.js';
import type { Term } from '../rdf/terms.js';
import type { Cursor, IndexName, Snapshot } from '../store/snapshot.js';
import type { Interval } from './plan.js';

export interface PredicateProfile {
  readonly rows: number;
  readonly subjects: number;
  readonly objects: number;
}

export interface StoreProfile extends PredicateProfile {
  readonly predicates: number;
}

/** The most terms and predicates that are remembered for a snapshot. */
const REMEMBERED = 10_000;
const LONGEST_REMEMBERED_TERM = 300;

const KNOWN = new WeakMap<object, Statistics>();

export class Statistics {
  readonly snapshot: Snapshot;
  readonly #cursors: Partial<Record<IndexName, Cursor>> = {};
  readonly #key = new Int32Array(4);
  readonly #ids = new Map<Term, number>();
  readonly #predicates = new Map<number, PredicateProfile>();
  #store: StoreProfile | undefined;

  /** The one object for this snapshot, which remembers what it has found. */
  static of(snapshot: Snapshot): Statistics {
    let statistics = KNOWN.get(snapshot.indexes);
    if (!statistics) KNOWN.set(snapshot.indexes, (statistics = new Statistics(snapshot)));
    return statistics;
  }

  private constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
  }

  /** The term's id, or UNBOUND if no quad can hold it. */
  id(term: Term): number {
    let id = this.#ids.get(term);
    if (id !== undefined) return id;
    id = this.snapshot.dictionary.lookup(term);
    if (this.#ids.size === REMEMBERED) this.#ids.clear();
    if (term.length <= LONGEST_REMEMBERED_TERM) this.#ids.set(term, id);
    return id;
  }

  cursor(index: IndexName): Cursor {
    return (this.#cursors[index] ??= this.snapshot.indexes[index].cursor());
  }

  /** The positions of the rows that start with these ids. */
  range(index: IndexName, ids: readonly number[]): Interval {
    if (ids.length === 0) return [0, this.snapshot.indexes[index].size];
    for (let i = 0; i < ids.length; i++) this.#key[i] = ids[i];
    const cursor = this.cursor(index);
    return [cursor.lowerBound(this.#key, ids.length), cursor.upperBound(this.#key, ids.length)];
  }

  count(index: IndexName, ids: readonly number[]): number {
    const [start, end] = this.range(index, ids);
    return end - start;
  }

  /** How many rows start with these ids and go on with one in the interval. */
  countWithin(index: IndexName, ids: readonly number[], [from, to]: Interval): number {
    return this.range(index, [...ids, to])[0] - this.range(index, [...ids, from])[0];
  }

  predicate(id: number): PredicateProfile {
    let profile = this.#predicates.get(id);
    if (profile) return profile;
    // PSOG and POSG hold a predicate's rows at the same positions.
    const [start, end] = this.range('psog', [id]);
    const subjects = this.cursor('psog').distinct(start, end, 2);
    profile = { rows: end - start, subjects, objects: this.cursor('posg').distinct(start, end, 2) };
    if (this.#predicates.size === REMEMBERED) this.#predicates.clear();
    this.#predicates.set(id, profile);
    return profile;
  }

  store(): StoreProfile {
    const rows = this.snapshot.indexes.spog.size;
    const leading = (index: IndexName): number => this.cursor(index).distinct(0, rows, 1);
    return (this.#store ??= { rows, subjects: leading('spog'), predicates: leading('psog'), objects: leading('opsg') });
  }

  /** Whether the predicate has an object that could equal a different term, as 1 equals 1.0. */
  hasValueObjects(predicate: Term): boolean {
    const id = this.id(predicate);
    if (id === UNBOUND) return false;
    const typed = this.countWithin('posg', [id], [FIRST_TYPED, END_OF_IDS]);
    return typed + this.countWithin('posg', [id], [FIRST_TRIPLE, FIRST_STRING]) > 0;
  }
}
