// The layout of term ids, which is part of the storage format. An id is a signed 32-bit integer whose range tells the
// kind of term. Each kind is numbered densely from the start of its range, so a bitmap can stand in for a hash table.
// A term has exactly one id: an inline one if it can, else the dictionary's, else one that a query made up.
import { BLANK, IRI, LANG_STRING, literal, STRING, type Term, type TermKind, TRIPLE, TYPED } from './terms.js';
import { XSD_BOOLEAN, XSD_DATE, XSD_INTEGER } from './vocabulary.js';

/** In a row of solutions, a variable without a value. Ids below it are made up by a query and are never stored. */
export const UNBOUND = 0;
/** In a stored quad, the default graph. */
export const DEFAULT_GRAPH = 0;

export const FIRST_IRI = 1;
export const FIRST_BLANK = 0x2800_0000;
export const FIRST_TRIPLE = 0x3400_0000;
// Every id from here up is a literal.
export const FIRST_STRING = 0x3800_0000;
export const FIRST_LANG_STRING = 0x5000_0000;
export const FIRST_TYPED = 0x6400_0000;
// Every id from here up is inline: the id is the value, and ids of one datatype are in the order of their values.
export const FIRST_INLINE = 0x7700_0000;
export const FALSE = FIRST_INLINE;
export const TRUE = FIRST_INLINE + 1;
/** The id of 0001-01-01. Later days without a time zone follow, up to 9999-12-31. */
export const FIRST_DATE = 0x7740_0000;
export const FIRST_INTEGER = 0x7800_0000;
export const INTEGER_ZERO = 0x7a00_0000;
/** Above every id, so that the end of any range is itself a 32-bit integer. */
export const END_OF_IDS = 0x7fff_ffff;

export const MIN_INLINE_INTEGER = FIRST_INTEGER - INTEGER_ZERO;
export const MAX_INLINE_INTEGER = END_OF_IDS - 1 - INTEGER_ZERO;
/** The id of 1970-01-01. */
export const EPOCH_DATE = FIRST_DATE + 719_162;

/** The ids that the dictionary hands out, by kind: the first, and the one after the last. */
export const DICTIONARY_RANGES: Readonly<Record<TermKind, readonly [first: number, end: number]>> = {
  [IRI]: [FIRST_IRI, FIRST_BLANK],
  [BLANK]: [FIRST_BLANK, FIRST_TRIPLE],
  [STRING]: [FIRST_STRING, FIRST_LANG_STRING],
  [LANG_STRING]: [FIRST_LANG_STRING, FIRST_TYPED],
  [TYPED]: [FIRST_TYPED, FIRST_INLINE],
  [TRIPLE]: [FIRST_TRIPLE, FIRST_STRING],
};

/** The kind of a stored or inline id. */
export function kindOfId(id: number): TermKind {
  if (id < FIRST_STRING) return id < FIRST_BLANK ? IRI : id < FIRST_TRIPLE ? BLANK : TRIPLE;
  return id < FIRST_LANG_STRING ? STRING : id < FIRST_TYPED ? LANG_STRING : TYPED;
}

/** Whether an id is that of an inline term. Some in their ranges stand for nothing. */
export function isInlineId(id: number): boolean {
  if (id >= FIRST_INTEGER) return id < END_OF_IDS;
  return id === FALSE || id === TRUE || (id >= FIRST_DATE && id < FIRST_DATE + DAYS_TO_YEAR_10000);
}

const DAYS_TO_YEAR_10000 = 3_652_059;
const MS_PER_DAY = 86_400_000;
const INTEGER_HEAD = literal('', XSD_INTEGER);
const DATE_HEAD = literal('', XSD_DATE);
const FALSE_TERM = literal('false', XSD_BOOLEAN);
const TRUE_TERM = literal('true', XSD_BOOLEAN);
const CANONICAL_INTEGER = /^(?:0|-?[1-9]\d{0,8})$/;
const CANONICAL_DATE = /^(?!0000)\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/;

/** The inline id of a whole number, or UNBOUND if it is too large for one. */
export function integerId(value: number): number {
  return value >= MIN_INLINE_INTEGER && value <= MAX_INLINE_INTEGER ? (INTEGER_ZERO + value) | 0 : UNBOUND;
}

function dateText(id: number): string {
  return new Date((id - EPOCH_DATE) * MS_PER_DAY).toISOString().slice(0, 10);
}

function dateId(text: string): number {
  if (!CANONICAL_DATE.test(text)) return UNBOUND;
  const id = (EPOCH_DATE + Date.parse(text) / MS_PER_DAY) | 0;
  // Date.parse takes the 30th of February for a day in March.
  return Number(text.slice(8)) <= 28 || dateText(id) === text ? id : UNBOUND;
}

/** The inline id of a term, or UNBOUND if it has none. Only canonical forms are inline, so `007` stays `007`. */
export function inlineId(term: Term): number {
  if (term.charCodeAt(0) !== INTEGER_HEAD.charCodeAt(0)) return UNBOUND;
  if (term.startsWith(INTEGER_HEAD)) {
    const text = term.slice(INTEGER_HEAD.length);
    return CANONICAL_INTEGER.test(text) ? integerId(Number(text)) : UNBOUND;
  }
  if (term.startsWith(DATE_HEAD)) return dateId(term.slice(DATE_HEAD.length));
  return term === TRUE_TERM ? TRUE : term === FALSE_TERM ? FALSE : UNBOUND;
}

/** The term of an id of FIRST_INLINE or more. */
export function inlineTerm(id: number): Term {
  if (id >= FIRST_INTEGER) return (INTEGER_HEAD + (id - INTEGER_ZERO)) as Term;
  if (id >= FIRST_DATE) return (DATE_HEAD + dateText(id)) as Term;
  return id === TRUE ? TRUE_TERM : FALSE_TERM;
}
