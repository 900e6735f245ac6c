// The comparison operators (https://www.w3.org/TR/sparql11-query/#OperatorMapping). `undefined` is a type error.
import { kindOf, LANG_STRING, partsOf, STRING, type Term, TRIPLE, TYPED } from '../rdf/terms.js';
import { compareDurations } from '../rdf/xsd/duration.js';
import { compareMoments } from '../rdf/xsd/moment.js';
import { compareNumerics } from '../rdf/xsd/numeric.js';
import { isDuration, isKind, isLiteral, isMoment, isNumeric, type Value, valueOf } from './value.js';

// The outcomes of a comparison, as bits. An operator is the set of outcomes for which it is true.
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;
/** One side is NaN. */
const UNORDERED = 8;
export const ANY_OUTCOME = LESS | EQUAL | GREATER | UNORDERED;

export const COMPARISONS: ReadonlyMap<string, number> = new Map([
  ['=', EQUAL],
  ['!=', LESS | GREATER | UNORDERED],
  ['<', LESS],
  ['<=', LESS | EQUAL],
  ['>', GREATER],
  ['>=', GREATER | EQUAL],
]);

export function outcomeOf(a: number, b: number): number {
  return a < b ? LESS : a > b ? GREATER : a === b ? EQUAL : UNORDERED;
}

/** The same operator with its operands swapped. */
export function mirror(outcomes: number): number {
  return (outcomes & (EQUAL | UNORDERED)) | (outcomes & LESS ? GREATER : 0) | (outcomes & GREATER ? LESS : 0);
}

/** JavaScript compares UTF-16 units, which puts the characters beyond U+FFFF before U+E000. */
export function compareCodePoints(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
  }
  return a.length - b.length;
}

/** Negative, zero or positive as `<` and `>` see it, or NaN if either is NaN. */
export function compareValues(a: Value, b: Value): number | undefined {
  if (typeof a === 'string' || typeof b === 'string') {
    return isKind(a, STRING) && isKind(b, STRING) ? compareCodePoints(a, b) : undefined;
  }
  if (isNumeric(a)) return isNumeric(b) ? compareNumerics(a, b) : undefined;
  if (a.type === 'boolean') return b.type === 'boolean' ? Number(a.value) - Number(b.value) : undefined;
  if (isMoment(a)) return isMoment(b) && a.type === b.type ? compareMoments(a, b) : undefined;
  return isDuration(b) ? compareDurations(a, b) : undefined;
}

function equalTriples(a: Term, b: Term): boolean | undefined {
  const [left, right] = [partsOf(a), partsOf(b)];
  return left[0] === right[0] && left[1] === right[1] && equalValues(valueOf(left[2]), valueOf(right[2]));
}

/** Values of known but unrelated types are unequal. A literal whose value is unknown might equal any typed one. */
export function equalValues(a: Value, b: Value): boolean | undefined {
  if (typeof a === 'object' && typeof b === 'object') {
    const order = compareValues(a, b);
    return order !== undefined ? order === 0 : isMoment(a) && a.type === b.type ? undefined : false;
  }
  if (typeof a === 'string' && typeof b === 'string' && kindOf(a) === TRIPLE && kindOf(b) === TRIPLE) {
    return equalTriples(a, b);
  }
  if (a === b) return true;
  const unknown = isKind(a, TYPED) || isKind(b, TYPED);
  return unknown && mightBeTyped(a) && mightBeTyped(b) ? undefined : false;
}

function mightBeTyped(value: Value): boolean {
  return isLiteral(value) && !isKind(value, LANG_STRING);
}
