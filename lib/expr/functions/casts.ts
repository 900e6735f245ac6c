// The constructor functions, one for each datatype (https://www.w3.org/TR/xpath-functions-31/#casting).
import { datatypeOf, literal, textOf } from '../../rdf/terms.js';
import { XSD, XSD_STRING } from '../../rdf/vocabulary.js';
import { canonicalText, type Datatype, DATATYPES, isNumericType, type TypedValue } from '../../rdf/xsd/datatypes.js';
import { decimalText, truncate } from '../../rdf/xsd/decimal.js';
import { duration, DURATION_TYPES } from '../../rdf/xsd/duration.js';
import { moment, MOMENT_TYPES } from '../../rdf/xsd/moment.js';
import {
  exactNumber,
  floatingNumber,
  integer,
  isExact,
  type Numeric,
  toDecimal,
  toFloating,
} from '../../rdf/xsd/numeric.js';
import {
  booleanValue,
  isDuration,
  isMoment,
  isNumeric,
  lexicalForm,
  type Result,
  simpleText,
  truthOf,
  type Value,
} from '../value.js';
import { type FunctionTable, unary } from './definition.js';

/** XPath writes a number without an exponent or a needless point, unless it is floating and very large or small. */
function numberText(number: Numeric): string {
  if (isExact(number)) return decimalText(number.value);
  if (number.value === 0) return Object.is(number.value, 0) ? '0' : '-0';
  const size = Math.abs(number.value);
  const plain = size >= floatingNumber(number.type, 1e-6).value && size < 1e6 ? toDecimal(number) : undefined;
  return plain ? decimalText(plain) : canonicalText(number);
}

function castToString(value: Value): Result {
  if (typeof value === 'object') return literal(isNumeric(value) ? numberText(value) : canonicalText(value));
  const text = DATATYPES.has(datatypeOf(value)) ? undefined : lexicalForm(value);
  return text === undefined ? undefined : literal(text);
}

function convertNumber(number: Numeric, type: Numeric['type']): Numeric | undefined {
  if (type === 'float' || type === 'double') return floatingNumber(type, toFloating(number, type));
  if (type === 'decimal') {
    const value = toDecimal(number);
    return value && exactNumber(type, value);
  }
  if (isExact(number)) return exactNumber(type, truncate(number.value));
  return Number.isFinite(number.value) ? integer(Math.trunc(number.value)) : undefined;
}

function convert(value: TypedValue, type: TypedValue['type']): TypedValue | undefined {
  if (isDuration(value)) {
    const target = DURATION_TYPES.find((candidate) => candidate === type);
    return target && duration(target, value.months, value.seconds);
  }
  if (isMoment(value)) {
    const target = MOMENT_TYPES.find((candidate) => candidate === type);
    const allowed = value.type === type || value.type === 'dateTime' || (value.type === 'date' && type !== 'time');
    return target && allowed ? moment(target, value.seconds, value.fraction, value.zone) : undefined;
  }
  if (type === 'boolean') return booleanValue(truthOf(value));
  if (!isNumericType(type)) return undefined;
  return convertNumber(value.type === 'boolean' ? integer(Number(value.value)) : value, type);
}

function isXmlSpace(code: number): boolean {
  return code === 0x20 || code === 0x09 || code === 0x0a || code === 0x0d;
}

function withoutOuterSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isXmlSpace(text.charCodeAt(start))) start++;
  while (start < end && isXmlSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function castTo(iri: string, datatype: Datatype): (value: Value) => Result {
  const isRestriction = iri !== XSD + datatype.base;
  return (value) => {
    const text = simpleText(value);
    let result: TypedValue | undefined;
    if (text !== undefined) result = datatype.parse(withoutOuterSpace(text));
    else if (typeof value === 'object') result = convert(value, datatype.base);
    if (!result || !isRestriction) return result;
    // Reading the value back checks the restriction's bounds.
    const term = literal(canonicalText(result), iri);
    return datatype.parse(textOf(term), term);
  };
}

export const CASTS: FunctionTable = {
  [XSD_STRING]: unary(castToString),
  ...Object.fromEntries(Array.from(DATATYPES, ([iri, datatype]) => [iri, unary(castTo(iri, datatype))])),
};
