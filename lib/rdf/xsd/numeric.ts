// The four numeric types, and arithmetic and comparison with their promotion (https://www.w3.org/TR/xpath20/#promotion).
import type { Term } from '../terms.js';
import * as exact from './decimal.js';
import { floatingText, type FloatingType, parseFloating, roundToFloat } from './floating.js';

export interface ExactNumber {
  readonly type: 'integer' | 'decimal';
  readonly value: exact.Decimal;
  readonly term: Term | undefined;
}

export interface FloatingNumber {
  readonly type: FloatingType;
  readonly value: number;
  readonly term: Term | undefined;
}

export type Numeric = ExactNumber | FloatingNumber;
export type ArithmeticOperator = '+' | '-' | '*' | '/';

/** xsd:integer and the types derived from it, with their least and greatest values. */
export const INTEGER_BOUNDS: Readonly<Record<string, readonly [min: bigint | number, max: bigint | number]>> = {
  integer: [-Infinity, Infinity],
  nonPositiveInteger: [-Infinity, 0],
  negativeInteger: [-Infinity, -1],
  nonNegativeInteger: [0, Infinity],
  positiveInteger: [1, Infinity],
  long: [-(2n ** 63n), 2n ** 63n - 1n],
  int: [-(2 ** 31), 2 ** 31 - 1],
  short: [-32768, 32767],
  byte: [-128, 127],
  unsignedLong: [0, 2n ** 64n - 1n],
  unsignedInt: [0, 2 ** 32 - 1],
  unsignedShort: [0, 65535],
  unsignedByte: [0, 255],
};

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const EXACT_OPERATIONS = { '+': exact.add, '-': exact.subtract, '*': exact.multiply, '/': exact.divide };

export function exactNumber(type: ExactNumber['type'], value: exact.Decimal, term?: Term): ExactNumber {
  return { type, value, term };
}

export function floatingNumber(type: FloatingType, value: number, term?: Term): FloatingNumber {
  return { type, value: type === 'float' ? Math.fround(value) : value, term };
}

export function integer(value: number | bigint): ExactNumber {
  return exactNumber('integer', exact.decimal(BigInt(value)));
}

export function isExact(number: Numeric): number is ExactNumber {
  return number.type === 'integer' || number.type === 'decimal';
}

export function parseNumeric(text: string, type: Numeric['type'], term?: Term): Numeric | undefined {
  if (type === 'integer') return INTEGER.test(text) ? exactNumber(type, exact.decimal(BigInt(text)), term) : undefined;
  if (type === 'decimal') return DECIMAL.test(text) ? exactNumber(type, exact.parseDecimal(text), term) : undefined;
  const value = parseFloating(text, type);
  return value === undefined ? undefined : floatingNumber(type, value, term);
}

/** The canonical form of XML Schema 1.0, in which a decimal always has a point. */
export function numericText(number: Numeric): string {
  if (!isExact(number)) return floatingText(number.value, number.type);
  return exact.decimalText(number.value) + (number.type === 'decimal' && number.value.scale === 0 ? '.0' : '');
}

export function toDouble(number: Numeric): number {
  return isExact(number) ? exact.decimalToDouble(number.value) : number.value;
}

export function toFloating(number: Numeric, type: FloatingType): number {
  if (type === 'double') return toDouble(number);
  return isExact(number) ? roundToFloat(toDouble(number), () => number.value) : Math.fround(number.value);
}

/** A float or double gives the shortest decimal that reads back as it. Undefined for NaN and the infinities. */
export function toDecimal(number: Numeric): exact.Decimal | undefined {
  if (isExact(number)) return number.value;
  return Number.isFinite(number.value) ? exact.parseDecimal(numericText(number)) : undefined;
}

export function isZeroOrNaN(number: Numeric): boolean {
  return isExact(number) ? number.value.coefficient === 0n : !number.value;
}

export function calculateDoubles(operator: ArithmeticOperator, a: number, b: number): number {
  return operator === '+' ? a + b : operator === '-' ? a - b : operator === '*' ? a * b : a / b;
}

function promotedType(a: Numeric, b: Numeric): FloatingType {
  return a.type === 'double' || b.type === 'double' ? 'double' : 'float';
}

/** Undefined for an exact division by zero. */
export function calculate(operator: ArithmeticOperator, a: Numeric, b: Numeric): Numeric | undefined {
  if (isExact(a) && isExact(b)) {
    const value = EXACT_OPERATIONS[operator](a.value, b.value);
    const whole = a.type === 'integer' && b.type === 'integer' && operator !== '/';
    return value && exactNumber(whole ? 'integer' : 'decimal', value);
  }
  const type = promotedType(a, b);
  return floatingNumber(type, calculateDoubles(operator, toFloating(a, type), toFloating(b, type)));
}

/** -1, 0 or 1, or NaN if either is NaN. */
function compareDoubles(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN;
}

/** Compares after promotion, as the operators do. NaN if either is NaN. */
export function compareNumerics(a: Numeric, b: Numeric): number {
  if (isExact(a) && isExact(b)) return exact.compareDecimals(a.value, b.value);
  const type = promotedType(a, b);
  return compareDoubles(toFloating(a, type), toFloating(b, type));
}

/** A total order with NaN lowest. Promotion rounds, which would make ties intransitive, so this does not promote. */
export function orderNumerics(a: Numeric, b: Numeric): number {
  if (isExact(a)) return isExact(b) ? exact.compareDecimals(a.value, b.value) : 0 - orderNumerics(b, a);
  if (!isExact(b)) {
    const order = compareDoubles(a.value, b.value);
    return Number.isNaN(order) ? Number(Number.isNaN(b.value)) - Number(Number.isNaN(a.value)) : order;
  }
  if (!Number.isFinite(a.value)) return a.value > 0 ? 1 : -1;
  return compareDoubles(a.value, toDouble(b)) || exact.compareDecimals(exact.doubleToDecimal(a.value), b.value);
}
