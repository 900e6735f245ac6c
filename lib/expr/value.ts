// What expressions compute with: terms, with those of a known datatype parsed. An error is the value `undefined`.
import {
  datatypeOf,
  IRI,
  isLiteralKind,
  kindOf,
  LANG_STRING,
  SEPARATOR,
  STRING,
  type Term,
  type TermKind,
  textOf,
  TYPED,
} from '../rdf/terms.js';
import { MAX_TERM_LENGTH, termTooLong } from '../rdf/valid-terms.js';
import {
  type BooleanValue,
  canonicalText,
  DATATYPES,
  isNumericType,
  literalOf,
  type TypedValue,
} from '../rdf/xsd/datatypes.js';
import type { Duration } from '../rdf/xsd/duration.js';
import type { Moment } from '../rdf/xsd/moment.js';
import { isZeroOrNaN, type Numeric } from '../rdf/xsd/numeric.js';

/** A typed literal that is still a term here is ill-typed or of an unknown datatype. */
export type Value = Term | TypedValue;
export type Result = Value | undefined;

export const TRUE_VALUE: BooleanValue = { type: 'boolean', value: true, term: undefined };
export const FALSE_VALUE: BooleanValue = { type: 'boolean', value: false, term: undefined };

export function booleanValue(truth: boolean | undefined): BooleanValue | undefined {
  return truth === undefined ? undefined : truth ? TRUE_VALUE : FALSE_VALUE;
}

export function valueOf(term: Term): Value {
  if (kindOf(term) !== TYPED) return term;
  const end = term.indexOf(SEPARATOR);
  return DATATYPES.get(term.slice(1, end))?.parse(term.slice(end + 1), term) ?? term;
}

export function termOf(value: Value): Term {
  return typeof value === 'string' ? value : literalOf(value);
}

export function isNumeric(value: Result): value is Numeric {
  return typeof value === 'object' && isNumericType(value.type);
}

export function isMoment(value: Result): value is Moment {
  return typeof value === 'object' && 'zone' in value;
}

export function isDuration(value: Result): value is Duration {
  return typeof value === 'object' && 'months' in value;
}

export function isLiteral(value: Value): boolean {
  return typeof value === 'object' || isLiteralKind(kindOf(value));
}

export function isKind(value: Result, kind: TermKind): value is Term {
  return typeof value === 'string' && kindOf(value) === kind;
}

/** A string with or without a language tag. */
export function isText(value: Result): value is Term {
  return isKind(value, STRING) || isKind(value, LANG_STRING);
}

/** The text of a string without a language tag. */
export function simpleText(value: Result): string | undefined {
  return isKind(value, STRING) ? value.slice(1) : undefined;
}

/** What STR gives: the lexical form of a literal, or the text of an IRI. */
export function lexicalForm(value: Value): string | undefined {
  if (typeof value === 'object') return value.term === undefined ? canonicalText(value) : textOf(value.term);
  return isLiteral(value) || kindOf(value) === IRI ? textOf(value) : undefined;
}

/** The effective boolean value (https://www.w3.org/TR/sparql11-query/#ebv). */
export function truthOf(value: Result): boolean | undefined {
  if (value === undefined) return undefined;
  if (typeof value === 'object') {
    return value.type === 'boolean' ? value.value : isNumeric(value) ? !isZeroOrNaN(value) : undefined;
  }
  const kind = kindOf(value);
  if (kind === STRING || kind === LANG_STRING) return textOf(value) !== '';
  const base = DATATYPES.get(datatypeOf(value))?.base;
  return base !== undefined && (base === 'boolean' || isNumericType(base)) ? false : undefined;
}

/** Called before a string of this length is made, as a few nested calls could otherwise fill the memory. */
export function checkStringLength(length: number): void {
  if (length > MAX_TERM_LENGTH) throw termTooLong();
}
