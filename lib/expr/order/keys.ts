// Finds the class and the rough key of a number or a timestamp from its id, which orders most of them undecoded.
import { FIRST_INLINE, FIRST_INTEGER, FIRST_TYPED, INTEGER_ZERO } from '../../rdf/ids.js';
import type { QueryTerms } from '../../store/query-terms.js';
import { Timestamps } from '../timestamps.js';
import { Numerals } from '../vector/numerals.js';
import { compareIds } from './compare.js';
import { DATE_TIME_CLASS, NUMBER_CLASS } from './values.js';

export class OrderKeys {
  /** That of the id last asked for, if it had a key. */
  valueClass = NUMBER_CLASS;
  readonly #terms: QueryTerms;
  readonly #numerals: Numerals;
  readonly #timestamps: Timestamps;

  constructor(terms: QueryTerms) {
    this.#terms = terms;
    this.#numerals = Numerals.of(terms);
    this.#timestamps = Timestamps.of(terms);
  }

  /** The `roughKey` of the id's value, or NaN if only decoding it would tell. */
  keyOf(id: number): number {
    this.valueClass = NUMBER_CLASS;
    if (id < FIRST_TYPED || id >= FIRST_INLINE) return id >= FIRST_INTEGER ? id - INTEGER_ZERO : NaN;
    const number = this.#numerals.nearestDouble(id, this.#terms);
    if (!Number.isNaN(number)) return number;
    this.valueClass = DATE_TIME_CLASS;
    return this.#timestamps.instantOf(id, this.#terms);
  }

  /** The same as `compareIds`. */
  compare(a: number, b: number): number {
    const key = this.keyOf(a);
    const { valueClass } = this;
    const difference = key - this.keyOf(b);
    return (valueClass === this.valueClass && Math.sign(difference)) || compareIds(a, b, this.#terms);
  }
}
