// The dictionary of one run: the database's terms, and after them those that the rules bring or compute. The latter
// reach the database only if a triple of the result has them.
import type { TermPage } from '../rdf/batch.js';
import { DICTIONARY_RANGES, FIRST_INLINE, kindOfId, UNBOUND } from '../rdf/ids.js';
import { bodyOf, kindOf, type Term, type TermKind } from '../rdf/terms.js';
import type { StoredSnapshot } from '../store/reader.js';
import type { Dictionary, Snapshot } from '../store/snapshot.js';
import type { Limits } from './limits.js';

/** What V8 spends on a map entry, an array slot and a string's header. */
const BYTES_PER_TERM = 80;

export class RunTerms implements Dictionary {
  readonly identity = {};
  readonly #stored: Dictionary;
  readonly #limits: Limits;
  /** By kind, the id of the first new term. */
  readonly #firstNew: number[];
  readonly #new: Term[][];
  readonly #ids = new Map<Term, number>();
  #bytes = 0;

  constructor(snapshot: Snapshot, limits: Limits) {
    const { counts } = (snapshot as StoredSnapshot).contents.dictionary;
    this.#stored = snapshot.dictionary;
    this.#limits = limits;
    this.#firstNew = counts.map((count, kind) => DICTIONARY_RANGES[kind as TermKind][0] + count);
    this.#new = counts.map(() => []);
  }

  lookup(term: Term): number {
    return this.#ids.get(term) ?? this.#stored.lookup(term);
  }

  /** Gives the term an id if it has none. */
  id(term: Term): number {
    const known = this.lookup(term);
    if (known !== UNBOUND) return known;
    this.#bytes += BYTES_PER_TERM + term.length;
    this.#limits.checkTerms(this.#ids.size + 1, this.#bytes);
    const kind = kindOf(term);
    const id = this.#firstNew[kind] + this.#new[kind].push(term) - 1;
    this.#ids.set(term, id);
    return id;
  }

  isNew(id: number): boolean {
    return id < FIRST_INLINE && id >= this.#firstNew[kindOfId(id)];
  }

  term(id: number): Term {
    const kind = kindOfId(id);
    return this.isNew(id) ? this.#new[kind][id - this.#firstNew[kind]] : this.#stored.term(id);
  }

  page(id: number): TermPage {
    if (!this.isNew(id)) return this.#stored.page(id);
    const bytes = Buffer.from(bodyOf(this.term(id)));
    return { firstId: id, count: 1, offsets: Int32Array.of(0, bytes.length), bytes };
  }
}
