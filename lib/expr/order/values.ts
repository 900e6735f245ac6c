// The total order of ORDER BY on values (https://www.w3.org/TR/sparql11-query/#modOrderBy). It agrees with `<`
// wherever that is defined, and otherwise goes by the classes below.
import { BLANK, IRI, kindOf, partsOf, STRING, type Term, textOf, TRIPLE, TYPED } from '../../rdf/terms.js';
import { orderDurations } from '../../rdf/xsd/duration.js';
import { instantOf, MOMENT_TYPES, orderMoments, roughInstant } from '../../rdf/xsd/moment.js';
import { orderNumerics, toDouble } from '../../rdf/xsd/numeric.js';
import { compareCodePoints } from '../comparison.js';
import { isDuration, isMoment, isNumeric, type Result, truthOf, valueOf } from '../value.js';

// Booleans, dates and integers are in the order of their inline ids, so that any two of those compare by id.
export const UNBOUND_CLASS = 0;
export const BLANK_CLASS = 1;
export const IRI_CLASS = 2;
export const TEXT_CLASS = 3;
const BOOLEAN_CLASS = 4;
const FIRST_MOMENT_CLASS = 5;
export const DATE_TIME_CLASS = FIRST_MOMENT_CLASS + MOMENT_TYPES.indexOf('dateTime');
const DURATION_CLASS = FIRST_MOMENT_CLASS + MOMENT_TYPES.length;
export const NUMBER_CLASS = DURATION_CLASS + 1;
const UNKNOWN_CLASS = NUMBER_CLASS + 1;
const TRIPLE_CLASS = UNKNOWN_CLASS + 1;

export function classOf(value: Result): number {
  if (value === undefined) return UNBOUND_CLASS;
  if (typeof value === 'object') {
    if (isNumeric(value)) return NUMBER_CLASS;
    if (isMoment(value)) return FIRST_MOMENT_CLASS + MOMENT_TYPES.indexOf(value.type);
    return value.type === 'boolean' ? BOOLEAN_CLASS : DURATION_CLASS;
  }
  switch (kindOf(value)) {
    case BLANK:
      return BLANK_CLASS;
    case IRI:
      return IRI_CLASS;
    case TYPED:
      return UNKNOWN_CLASS;
    case TRIPLE:
      return TRIPLE_CLASS;
    default:
      return TEXT_CLASS;
  }
}

/** Within a class, a value with a lower key sorts first. Equal keys, and NaN, say nothing. */
export function roughKey(value: Result): number {
  if (isMoment(value)) return roughInstant(instantOf(value), Number(value.fraction.slice(0, 3).padEnd(3, '0')));
  return isNumeric(value) ? toDouble(value) : NaN;
}

function orderTerms(a: Term, b: Term, termClass: number): number {
  if (termClass === TRIPLE_CLASS) {
    const [left, right] = [partsOf(a).map(valueOf), partsOf(b).map(valueOf)];
    return orderValues(left[0], right[0]) || orderValues(left[1], right[1]) || orderValues(left[2], right[2]);
  }
  // Strings go by their text and then by their tag, with none first.
  const tagged = termClass === TEXT_CLASS && (kindOf(a) !== STRING || kindOf(b) !== STRING);
  return (tagged && compareCodePoints(textOf(a), textOf(b))) || compareCodePoints(a, b);
}

/** Zero for values that tie, such as 1 and 1.0. */
export function orderValues(a: Result, b: Result): number {
  const valueClass = classOf(a);
  const difference = valueClass - classOf(b);
  if (difference !== 0 || a === b) return difference;
  if (typeof a === 'string' && typeof b === 'string') return orderTerms(a, b, valueClass);
  if (isNumeric(a) && isNumeric(b)) return orderNumerics(a, b);
  if (isMoment(a) && isMoment(b)) return orderMoments(a, b);
  if (isDuration(a) && isDuration(b)) return orderDurations(a, b);
  return Number(truthOf(a)) - Number(truthOf(b));
}
