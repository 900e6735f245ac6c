// Exact decimal numbers of any size: the values of xsd:decimal and xsd:integer, and the seconds of a duration.
import { TrefoilError } from '../errors.js';

/** `coefficient / 10 ** scale`. The scale is as small as it can be but not negative, so each value has one form. */
export interface Decimal {
  readonly coefficient: bigint;
  readonly scale: number;
}

export const ZERO: Decimal = { coefficient: 0n, scale: 0 };
const HALF: Decimal = { coefficient: 5n, scale: 1 };

/** A quotient has this many digits after the point, or more where it needs them to have this many in all. */
const QUOTIENT_DIGITS = 20;
/** Repeated squaring would otherwise fill the memory in one step that nothing can interrupt. */
const MAX_PRODUCT_DIGITS = 1_000_000;
const MAX_PRODUCT_BITS = Math.ceil(MAX_PRODUCT_DIGITS * Math.log2(10)) + 1;

const SMALL_POWERS = Array.from({ length: 48 }, (_, exponent) => 10n ** BigInt(exponent));

/** A long numeral needs the same power for each number that it is compared with. */
let largePower = { exponent: 0, value: 1n };

function powerOfTen(exponent: number): bigint {
  if (exponent < SMALL_POWERS.length) return SMALL_POWERS[exponent];
  if (exponent !== largePower.exponent) largePower = { exponent, value: 10n ** BigInt(exponent) };
  return largePower.value;
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (end > 0 && digits.charCodeAt(end - 1) === 0x30) end--;
  return digits.slice(0, end);
}

export function decimal(coefficient: bigint, scale = 0): Decimal {
  if (scale < 0) return { coefficient: coefficient * powerOfTen(-scale), scale: 0 };
  if (scale === 0 || coefficient % 10n !== 0n) return { coefficient, scale };
  if (coefficient === 0n) return ZERO;
  const digits = coefficient.toString();
  const zeros = Math.min(scale, digits.length - withoutTrailingZeros(digits).length);
  return { coefficient: coefficient / powerOfTen(zeros), scale: scale - zeros };
}

/** Reads a numeral that is known to be well formed. It may have a sign, a point and an exponent. */
export function parseDecimal(text: string): Decimal {
  const mark = Math.max(text.indexOf('e'), text.indexOf('E'));
  const exponent = mark < 0 ? 0 : Number(text.slice(mark + 1));
  const mantissa = mark < 0 ? text : text.slice(0, mark);
  const point = mantissa.indexOf('.');
  if (point < 0) return decimal(BigInt(mantissa), 0 - exponent);
  return decimal(BigInt(mantissa.slice(0, point) + mantissa.slice(point + 1)), mantissa.length - point - 1 - exponent);
}

/** The shortest numeral without an exponent. A whole number has no point. */
export function decimalText({ coefficient, scale }: Decimal): string {
  if (scale === 0) return coefficient.toString();
  const digits = magnitude(coefficient)
    .toString()
    .padStart(scale + 1, '0');
  return (coefficient < 0n ? '-' : '') + digits.slice(0, -scale) + '.' + digits.slice(-scale);
}

/** The nearest double. */
export function decimalToDouble({ coefficient, scale }: Decimal): number {
  return scale === 0 ? Number(coefficient) : Number(`${coefficient}e-${scale}`);
}

/** The exact value of a finite double. */
export function doubleToDecimal(value: number): Decimal {
  let halvings = 0;
  for (; !Number.isInteger(value); halvings++) value *= 2;
  return decimal(BigInt(value) * 5n ** BigInt(halvings), halvings);
}

function coefficientAt(value: Decimal, scale: number): bigint {
  return scale === value.scale ? value.coefficient : value.coefficient * powerOfTen(scale - value.scale);
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  const left = coefficientAt(a, scale);
  const right = coefficientAt(b, scale);
  return left < right ? -1 : left > right ? 1 : 0;
}

export function negate({ coefficient, scale }: Decimal): Decimal {
  return { coefficient: -coefficient, scale };
}

export function absolute(value: Decimal): Decimal {
  return value.coefficient < 0n ? negate(value) : value;
}

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return decimal(coefficientAt(a, scale) + coefficientAt(b, scale), scale);
}

export function subtract(a: Decimal, b: Decimal): Decimal {
  return add(a, negate(b));
}

function withinLimit(value: Decimal): Decimal {
  const { coefficient, scale } = value;
  if (scale <= MAX_PRODUCT_DIGITS && BigInt.asIntN(MAX_PRODUCT_BITS, coefficient) === coefficient) return value;
  throw new TrefoilError('LIMIT_EXCEEDED', 'A product or quotient has more than a million digits. Use xsd:double.');
}

export function multiply(a: Decimal, b: Decimal): Decimal {
  return withinLimit(decimal(a.coefficient * b.coefficient, a.scale + b.scale));
}

/** Rounds half to even where the quotient has more digits than are kept. Undefined for a division by zero. */
export function divide(a: Decimal, b: Decimal): Decimal | undefined {
  if (b.coefficient === 0n) return undefined;
  const numerator = magnitude(a.coefficient) * powerOfTen(b.scale);
  const denominator = magnitude(b.coefficient) * powerOfTen(a.scale);
  const leadingZeros = numerator > 0n && numerator < denominator ? (denominator / numerator).toString().length - 1 : 0;
  const scale = Math.max(QUOTIENT_DIGITS + leadingZeros, a.scale);
  const scaled = numerator * powerOfTen(scale);
  let quotient = scaled / denominator;
  const excess = (scaled - quotient * denominator) * 2n - denominator;
  if (excess > 0n || (excess === 0n && quotient % 2n === 1n)) quotient++;
  return withinLimit(decimal(a.coefficient < 0n === b.coefficient < 0n ? quotient : -quotient, scale));
}

export function truncate({ coefficient, scale }: Decimal): Decimal {
  return decimal(coefficient / powerOfTen(scale));
}

export function floor(value: Decimal): Decimal {
  if (value.scale === 0) return value;
  return decimal(truncate(value).coefficient - (value.coefficient < 0n ? 1n : 0n));
}

export function ceiling(value: Decimal): Decimal {
  return negate(floor(negate(value)));
}

/** A half goes towards positive infinity. */
export function round(value: Decimal): Decimal {
  return floor(add(value, HALF));
}
