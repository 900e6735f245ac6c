// The way between ids and values, which parses each typed literal once.
import {
  EPOCH_DATE,
  FALSE,
  FIRST_DATE,
  FIRST_INLINE,
  FIRST_INTEGER,
  FIRST_TYPED,
  INTEGER_ZERO,
  integerId,
  isInlineId,
  TRUE,
  UNBOUND,
} from '../rdf/ids.js';
import type { Term } from '../rdf/terms.js';
import { SECONDS_PER_DAY } from '../rdf/xsd/calendar.js';
import { integer } from '../rdf/xsd/numeric.js';
import type { QueryTerms } from '../store/query-terms.js';
import { LiteralHeaders } from './literal-headers.js';
import { FALSE_VALUE, type Result, termOf, TRUE_VALUE, type Value, valueOf } from './value.js';

const FIRST_CACHE_SIZE = 16;
const LARGEST_CACHE_SIZE = 1 << 15;
const TRIES_PER_REPLACEMENT = 16;
const LONGEST_CACHED_TERM = 200;

/** Each id has one slot, given by its low bits. It starts afresh with more slots after too many collisions. */
class ValueCache {
  #ids = new Int32Array(FIRST_CACHE_SIZE);
  #values = new Array<Result>(FIRST_CACHE_SIZE).fill(undefined);
  #collisions = 0;

  get(id: number): Result {
    const slot = id & (this.#ids.length - 1);
    return this.#ids[slot] === id ? this.#values[slot] : undefined;
  }

  set(id: number, value: Value): void {
    const size = this.#ids.length;
    const taken = this.#ids[id & (size - 1)];
    if (size < LARGEST_CACHE_SIZE && taken !== UNBOUND && taken !== id && ++this.#collisions > size >> 4) {
      this.#ids = new Int32Array(Math.min(8 * size, LARGEST_CACHE_SIZE));
      this.#values = new Array<Result>(this.#ids.length).fill(undefined);
    }
    // A value that is kept only to be replaced costs the collector more than parsing it did.
    if (size === LARGEST_CACHE_SIZE && taken !== UNBOUND && ++this.#collisions % TRIES_PER_REPLACEMENT !== 0) return;
    const slot = id & (this.#ids.length - 1);
    this.#ids[slot] = id;
    this.#values[slot] = value;
  }
}

/** Stored literals are kept by the dictionary's identity, and so outlive the query. Made-up ones go with it. */
const caches = new WeakMap<object, ValueCache>();

function cacheFor(owner: object): ValueCache {
  let cache = caches.get(owner);
  if (!cache) caches.set(owner, (cache = new ValueCache()));
  return cache;
}

export function inlineValue(id: number): Value {
  if (id >= FIRST_INTEGER) return integer(id - INTEGER_ZERO);
  if (id < FIRST_DATE) return id === TRUE ? TRUE_VALUE : FALSE_VALUE;
  return { type: 'date', seconds: (id - EPOCH_DATE) * SECONDS_PER_DAY, fraction: '', zone: undefined, term: undefined };
}

/** The same as `valueOf`, without looking the datatype up by its name. */
function storedValue(id: number, term: Term, terms: QueryTerms): Value {
  const { name, datatype } = LiteralHeaders.of(terms).headerOf(id, terms);
  return datatype?.parse(term.slice(name.length + 2), term) ?? term;
}

export function valueOfId(id: number, terms: QueryTerms): Result {
  if (id >= FIRST_INLINE) return inlineValue(id);
  if (id >= UNBOUND && id < FIRST_TYPED) return id === UNBOUND ? undefined : terms.term(id);
  const cache = cacheFor(id < 0 ? terms : terms.identity);
  const known = cache.get(id);
  if (known !== undefined) return known;
  const term = terms.term(id);
  const value = id < 0 ? valueOf(term) : storedValue(id, term, terms);
  if (term.length <= LONGEST_CACHED_TERM) cache.set(id, value);
  return value;
}

export function idOfValue(value: Result, terms: QueryTerms): number {
  if (value === undefined) return UNBOUND;
  if (typeof value === 'string') return terms.id(value);
  if (value.term === undefined) {
    if (value.type === 'boolean') return value.value ? TRUE : FALSE;
    const inline = value.type === 'integer' ? integerId(Number(value.value.coefficient)) : UNBOUND;
    if (inline !== UNBOUND) return inline;
    const day = value.type === 'date' && value.zone === undefined ? EPOCH_DATE + value.seconds / SECONDS_PER_DAY : 0;
    if (day >= FIRST_DATE && day < FIRST_INTEGER && isInlineId(day)) return day | 0;
  }
  const id = terms.id(termOf(value));
  if (id < 0) cacheFor(terms).set(id, value);
  return id;
}
