// What the rules know: the input, and what they have concluded so far. A conclusion is seen from the next round on.
// Facts are generalised triples, so a literal may be a subject here, and a blank node a predicate.
import { DEFAULT_GRAPH, UNBOUND } from '../rdf/ids.js';
import type { Term } from '../rdf/terms.js';
import { IdTable } from '../store/id-table.js';
import type { MemoryMeter } from '../store/query-terms.js';
import type { Index, Snapshot } from '../store/snapshot.js';
import type { Limits } from './limits.js';
import type { RunTerms } from './run-terms.js';
import { batchesOf, rangeOf, type TripleSet } from './triple-set.js';

/** The limit on conclusions bounds these tables, so they need no budget. */
const UNMETERED: MemoryMeter = { charge() {}, release() {}, ids: (length) => new Int32Array(length) };
const NO_GRAPHS = new Int32Array(0);

export class Facts {
  readonly terms: RunTerms;
  readonly triples: TripleSet;
  readonly limits: Limits;
  /** The subjects, predicates and objects of the conclusions that were new, in the order in which they came. */
  log = [0, 1, 2].map(() => new Int32Array(1024));
  concluded = 0;
  /** How many of them the indexes have. */
  visible = 0;
  /** The conclusions of this round, known ones too. */
  #candidates = new IdTable(3, UNMETERED);
  #numbers = new Int32Array(0);
  #starts = new Float64Array(0);
  #ends = new Float64Array(0);

  constructor(terms: RunTerms, triples: TripleSet, limits: Limits) {
    this.terms = terms;
    this.triples = triples;
    this.limits = limits;
  }

  snapshot(): Snapshot {
    const { indexes } = this.triples;
    return { version: this.visible, indexes, dictionary: this.terms, prefixes: {}, graphs: () => NO_GRAPHS };
  }

  /** Takes conclusions as three columns. */
  add(columns: readonly Int32Array[], length: number): void {
    if (length > this.#numbers.length) {
      this.#numbers = new Int32Array(length);
      [this.#starts, this.#ends] = [new Float64Array(length), new Float64Array(length)];
    }
    const candidates = this.#candidates;
    const first = candidates.size;
    candidates.insert(columns, length, this.#numbers);
    const count = candidates.size - first;
    if (count === 0) return;
    const keys = candidates.keys.map((ids) => ids.subarray(first, first + count));
    const [starts, ends] = [this.#starts, this.#ends];
    this.triples.indexes.spog.cursor().probe(keys, count, starts, ends);
    this.#reserve(this.concluded + count);
    const [subjects, predicates, objects] = this.log;
    for (let i = 0; i < count; i++) {
      if (starts[i] < ends[i]) continue;
      subjects[this.concluded] = keys[0][i];
      predicates[this.concluded] = keys[1][i];
      objects[this.concluded++] = keys[2][i];
    }
    this.limits.checkTriples(this.concluded);
  }

  addOne(triple: readonly Term[]): void {
    this.add(
      triple.map((term) => Int32Array.of(this.terms.id(term))),
      1,
    );
  }

  /** Ends a round. */
  async commit(): Promise<void> {
    if (this.#candidates.size > 0) this.#candidates = new IdTable(3, UNMETERED);
    if (this.visible === this.concluded) return;
    const [subjects, predicates, objects] = this.log;
    await this.triples.edit((change) => {
      for (let i = this.visible; i < this.concluded; i++)
        change.insert(subjects[i], predicates[i], objects[i], DEFAULT_GRAPH);
    });
    this.visible = this.concluded;
  }

  /** How many facts have these ids, of which UNBOUND is any. With only a subject and an object, at most that many. */
  count(ids: readonly number[]): number {
    const [, start, end] = this.#range(ids);
    return end - start;
  }

  /** A term that is left out is any. */
  has(subject?: Term, predicate?: Term, object?: Term): boolean {
    if (subject && object && !predicate) return this.objects(subject).includes(object);
    const ids = this.#idsOf([subject, predicate, object]);
    return ids !== undefined && this.count(ids) > 0;
  }

  /** The objects of the facts with this subject and this predicate, of which one that is left out is any. */
  objects(subject?: Term, predicate?: Term): Term[] {
    const ids = this.#idsOf([subject, predicate, undefined]);
    if (!ids) return [];
    const objects: Term[] = [];
    for (const [, , column] of batchesOf(...this.#range(ids)))
      for (const id of column) objects.push(this.terms.term(id));
    return objects;
  }

  /** Undefined if no fact can have one of the terms. */
  #idsOf(terms: readonly (Term | undefined)[]): number[] | undefined {
    const ids = terms.map((term) => (term === undefined ? UNBOUND : this.terms.lookup(term)));
    return ids.some((id, i) => id === UNBOUND && terms[i] !== undefined) ? undefined : ids;
  }

  #range([s, p, o]: readonly number[]): [Index, number, number] {
    const { spog, psog, opsg } = this.triples.indexes;
    const [index, key] = s ? [spog, [s, p, o]] : o ? [opsg, [o, p]] : [psog, [p]];
    return [index, ...rangeOf(index, key.includes(UNBOUND) ? key.slice(0, key.indexOf(UNBOUND)) : key)];
  }

  #reserve(rows: number): void {
    if (rows <= this.log[0].length) return;
    this.log = this.log.map((ids) => {
      const larger = new Int32Array(2 * rows);
      larger.set(ids);
      return larger;
    });
  }
}
