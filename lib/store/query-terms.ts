// The terms that one query can name: the store's, and those that it makes up, which get negative ids.
import type { TermPage, TermSource } from '../rdf/batch.js';
import { kindOfId, UNBOUND } from '../rdf/ids.js';
import { kindOf, type Term, type TermKind } from '../rdf/terms.js';
import type { Dictionary } from './snapshot.js';
import { TermNumbers, UNKNOWN } from './term-numbers.js';

/** Accounts for what a query keeps in memory. `charge` throws MEMORY_LIMIT once the query has too much. */
export interface MemoryMeter {
  charge(bytes: number): void;
  release(bytes: number): void;
  /** A zeroed array that is valid until the query ends. The caller charges for it. */
  ids(length: number): Int32Array;
}

/** A term's cells in the table, its array slot and its string's header. */
const BYTES_PER_MADE_UP_TERM = 80;

export class QueryTerms implements TermSource {
  readonly identity: object;
  /** How often the dictionary had to be asked for an id. */
  lookups = 0;
  readonly #dictionary: Dictionary;
  readonly #memory: MemoryMeter;
  readonly #numbers = new TermNumbers();
  readonly #madeUp = this.#numbers.terms;

  constructor(dictionary: Dictionary, memory: MemoryMeter) {
    this.identity = dictionary.identity;
    this.#dictionary = dictionary;
    this.#memory = memory;
  }

  /** The term's one id, so that equal ids mean the same term and different ids different terms. */
  id(term: Term): number {
    const number = this.#numbers.find(term);
    if (number !== UNKNOWN) return -1 - number;
    this.lookups++;
    const known = this.#dictionary.lookup(term);
    if (known !== UNBOUND) return known;
    this.#memory.charge(BYTES_PER_MADE_UP_TERM + 2 * term.length);
    return -1 - this.#numbers.add(term);
  }

  term(id: number): Term {
    return id < 0 ? this.#madeUp[-id - 1] : this.#dictionary.term(id);
  }

  kind(id: number): TermKind {
    return id < 0 ? kindOf(this.#madeUp[-id - 1]) : kindOfId(id);
  }

  page(id: number): TermPage {
    return this.#dictionary.page(id);
  }
}
