// The stored numbers, and the other literals whose text is a short numeral such as -12.50, by id. Each is read from its
// page once for all queries, whether they take it as a number of its own datatype or cast it.
import type { TermPage, TermSource } from '../../rdf/batch.js';
import { FIRST_INLINE, FIRST_LANG_STRING, FIRST_STRING, FIRST_TYPED } from '../../rdf/ids.js';
import { POWERS_OF_TEN } from '../../rdf/xsd/floating.js';
import { INTEGER_BOUNDS, parseNumeric, toDouble } from '../../rdf/xsd/numeric.js';
import { XSD } from '../../rdf/vocabulary.js';
import { CHUNK_IDS, IdChunks } from '../id-chunks.js';
import { LiteralHeaders } from '../literal-headers.js';
import { DECIMAL, DOUBLE, FLOAT, INTEGER, nearestDouble, NumberColumn, OTHER, roundsTwice } from './numbers.js';

/** For each sort of literal, the type to read it as: INTEGER, DECIMAL, FLOAT or DOUBLE, or OTHER to leave it alone. */
export type Reading = readonly number[];

const [PLAIN, TAGGED, UNKNOWN_TYPE, OTHER_TYPE, INTEGER_SORT] = [0, 1, 2, 3, 4];
const NUMERIC_TYPES = ['integer', 'decimal', 'float', 'double'] as const;
const NUMERIC_SORTS = new Map([
  ...NUMERIC_TYPES.map((name, i) => [XSD + name, INTEGER_SORT + i] as const),
  ...Object.keys(INTEGER_BOUNDS).map((name) => [XSD + name, INTEGER_SORT] as const),
]);
/** Rounding them does no harm, since a short numeral lies far inside any that is rounded. */
const BOUNDS = new Map(Object.entries(INTEGER_BOUNDS).map(([name, bounds]) => [XSD + name, bounds.map(Number)]));

export const OWN_VALUE: Reading = [OTHER, OTHER, OTHER, OTHER, INTEGER, DECIMAL, FLOAT, DOUBLE];

/** For a cast of the literal itself, of its STR, or of its xsd:string, which respells a literal of a known datatype. */
export function castReading(type: number, access: 'direct' | 'str' | 'cast'): Reading {
  if (access !== 'direct') return OWN_VALUE.map((_, sort) => (access === 'str' || sort <= UNKNOWN_TYPE ? type : OTHER));
  // A float or a double is not quite the number that its text says.
  return OWN_VALUE.map((own, sort) => (sort === PLAIN || own < FLOAT || own === type ? type : OTHER));
}

// A form is a sort in its upper bits, and in its lower ones one of these, or NO_PLACES plus its decimal places.
// A ROUNDED number is no short numeral, and its nearest double stands in for its coefficient.
const [UNREAD, NO_NUMERAL, ROUNDED, NO_PLACES] = [0, 1, 2, 3];
const SORT_SHIFT = 5;
const PLACES_MASK = (1 << SORT_SHIFT) - 1;
/** More digits than this might not fit a double. */
const MAX_DIGITS = 15;
/** Up to here both parts of a decimal are floats, and their quotient as a double rounds to the right float. */
const EXACT_FLOAT = 2 ** 24;
const EXACT_FLOAT_PLACES = 10;
/** 18 MB, for two million literals. */
const MOST_CHUNKS = 1024;
const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];

interface Chunk {
  readonly forms: Uint8Array;
  readonly coefficients: Float64Array;
}

const newChunk = (): Chunk => ({ forms: new Uint8Array(CHUNK_IDS), coefficients: new Float64Array(CHUNK_IDS) });
/** Serves for one id at a time, of those that there is no room for. */
const spare = newChunk();
const single = new NumberColumn();
single.tags = new Uint8Array(1);
single.values = new Float64Array(1);
const tables = new WeakMap<object, Numerals>();

type Terms = Pick<TermSource, 'identity' | 'page'>;

export class Numerals {
  readonly #chunks = new IdChunks(newChunk, MOST_CHUNKS);

  /** It is kept by the dictionary's identity, and so outlives the query. */
  static of({ identity }: Terms): Numerals {
    let table = tables.get(identity);
    if (!table) tables.set(identity, (table = new Numerals()));
    return table;
  }

  /** Sets a row of the target to the id's number. Returns false if that is left to the plain path. */
  read(id: number, reading: Reading, terms: Terms, target: NumberColumn, row: number): boolean {
    if (id < FIRST_STRING || id >= FIRST_INLINE) return false;
    const { forms, coefficients } = this.#chunkOf(id, terms);
    const form = forms[id & (CHUNK_IDS - 1)];
    const coefficient = coefficients[id & (CHUNK_IDS - 1)];
    const type = reading[form >> SORT_SHIFT];
    const places = (form & PLACES_MASK) - NO_PLACES;
    if ((form & PLACES_MASK) === ROUNDED) {
      const isWhole = type >= FLOAT && type === OWN_VALUE[form >> SORT_SHIFT];
      if (!isWhole && reading !== OWN_VALUE) return false;
      target.set(row, isWhole ? type : OTHER, coefficient);
      return true;
    }
    if (places < 0 || type === OTHER || (type === INTEGER && places > 0)) return false;
    if (type < FLOAT) {
      target.set(row, type + places, coefficient);
      return true;
    }
    const double = coefficient / POWERS_OF_TEN[places];
    const isSafe = type === DOUBLE || (Math.abs(coefficient) <= EXACT_FLOAT && places <= EXACT_FLOAT_PLACES);
    if (!isSafe && roundsTwice(DECIMAL + places, double)) return false;
    target.set(row, type, type === DOUBLE ? double : Math.fround(double));
    return true;
  }

  /** The nearest double to the value of a stored typed literal, or NaN if it has none or is left to the plain path. */
  nearestDouble(id: number, terms: Terms): number {
    if (!this.read(id, OWN_VALUE, terms, single, 0)) return NaN;
    return nearestDouble(single.tags[0], single.values[0]);
  }

  #chunkOf(id: number, terms: Terms): Chunk {
    const chunk = this.#chunks.of(id) ?? spare;
    if (chunk.forms[id & (CHUNK_IDS - 1)] === UNREAD || chunk === spare) parse(id, terms, chunk);
    return chunk;
  }

  /** Reads a page of typed literals ahead of need. */
  learn({ firstId, count }: TermPage, terms: Terms): void {
    for (let id = firstId; id >= FIRST_TYPED && id < firstId + count; id++) {
      const chunk = this.#chunks.of(id);
      if (chunk) parse(id, terms, chunk);
    }
  }
}

function parse(id: number, terms: Terms, { forms, coefficients }: Chunk): void {
  const { firstId, offsets, bytes } = terms.page(id);
  const end = offsets[id - firstId + 1];
  let at = offsets[id - firstId];
  let sort = PLAIN;
  let bounds: readonly number[] | undefined;
  if (id >= FIRST_LANG_STRING) {
    const { name, datatype, bytes: header } = LiteralHeaders.of(terms).headerOf(id, terms);
    at += header.length;
    sort = id < FIRST_TYPED ? TAGGED : (NUMERIC_SORTS.get(name) ?? (datatype ? OTHER_TYPE : UNKNOWN_TYPE));
    if (sort === INTEGER_SORT) bounds = BOUNDS.get(name);
  }
  const start = at;
  const isNegative = at < end && bytes[at] === MINUS;
  if (isNegative) at++;
  let form = at < end && end - at <= MAX_DIGITS ? NO_PLACES : NO_NUMERAL;
  let coefficient = 0;
  for (; at < end && form !== NO_NUMERAL; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) coefficient = coefficient * 10 + digit;
    else form = bytes[at] === POINT && form === NO_PLACES && at < end - 1 ? NO_PLACES + end - 1 - at : NO_NUMERAL;
  }
  if (isNegative) coefficient = -coefficient;
  // An integer with a point, or out of its datatype's range, is ill-typed: it has a text, but no value.
  if (bounds && (form > NO_PLACES || coefficient < bounds[0] || coefficient > bounds[1])) sort = OTHER_TYPE;
  // Whether -0 keeps its sign depends on the types that it passes through.
  if (isNegative && coefficient === 0) form = NO_NUMERAL;
  // A long integer is left out, since it may still be exact as a double, or out of range.
  if (form === NO_NUMERAL && sort > INTEGER_SORT && (OWN_VALUE[sort] >= FLOAT || end - start > MAX_DIGITS + 2)) {
    const number = parseNumeric(bytes.toString('latin1', start, end), NUMERIC_TYPES[sort - INTEGER_SORT]);
    if (number) [form, coefficient] = [ROUNDED, toDouble(number)];
  }
  forms[id & (CHUNK_IDS - 1)] = (sort << SORT_SHIFT) | form;
  coefficients[id & (CHUNK_IDS - 1)] = coefficient;
}
