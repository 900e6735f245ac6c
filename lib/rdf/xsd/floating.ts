// Reads and writes xsd:float and xsd:double. A float is held in the double that has the same value.
import { compareDecimals, type Decimal, doubleToDecimal, parseDecimal, withoutTrailingZeros } from './decimal.js';

export type FloatingType = 'float' | 'double';

const NUMERAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SPECIAL_VALUES = new Map([
  ['INF', Infinity],
  ['+INF', Infinity],
  ['-INF', -Infinity],
  ['NaN', NaN],
]);

/** Where the float after the largest would be. Rounding treats it as a float, and then calls it infinite. */
const FLOAT_OVERFLOW = 2 ** 128;
const MIN_NORMAL_FLOAT = 2 ** -126;

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN: readonly number[] = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

function nearestFloat(value: number): number {
  return Math.max(-FLOAT_OVERFLOW, Math.min(FLOAT_OVERFLOW, Math.fround(value)));
}

/** Only such a double can round to another float than the number that it was itself rounded from. */
export function isHalfwayBetweenFloats(value: number): boolean {
  const rounded = Math.fround(value);
  const near = Math.abs(rounded) < Infinity ? rounded : nearestFloat(value);
  const far = 2 * value - near;
  return near !== value && Math.fround(far) === far && Math.abs(value) < FLOAT_OVERFLOW;
}

/** The float nearest to a number, given the double nearest to it. */
export function roundToFloat(double: number, exact: () => Decimal): number {
  if (!isHalfwayBetweenFloats(double)) return Math.fround(double);
  const side = compareDecimals(exact(), doubleToDecimal(double));
  const near = nearestFloat(double);
  const float = Math.fround(side === 0 || side > 0 === near > double ? near : 2 * double - near);
  return float === 0 ? 0 * double : float;
}

export function parseFloating(text: string, type: FloatingType): number | undefined {
  if (!NUMERAL.test(text)) return SPECIAL_VALUES.get(text);
  return type === 'double' ? Number(text) : roundToFloat(Number(text), () => parseDecimal(text));
}

/** The fewest digits that tell a positive finite number from its neighbours, and the power of ten of the first. */
function shortestDigits(value: number, type: FloatingType): [digits: string, exponent: number] {
  if (type === 'double') return splitExponential(value.toExponential());
  // Scaling by an exact power of ten is several times as quick as printing and reading back each candidate.
  if (value >= 1e-10 && value < 1e15) {
    for (let shift = 5 - Math.floor(Math.log10(value)); ; shift++) {
      const power = POWERS_OF_TEN[Math.abs(shift)];
      const whole = Math.round(shift < 0 ? value / power : value * power);
      const candidate = shift < 0 ? whole * power : whole / power;
      if (Math.fround(candidate) !== value) continue;
      if (isHalfwayBetweenFloats(candidate)) break;
      const digits = String(whole);
      return [withoutTrailingZeros(digits), digits.length - 1 - shift];
    }
  }
  for (let places = value < MIN_NORMAL_FLOAT ? 0 : 5; ; places++) {
    const text = value.toExponential(places);
    if (parseFloating(text, type) === value) return splitExponential(text);
  }
}

function splitExponential(text: string): [digits: string, exponent: number] {
  const mark = text.indexOf('e');
  return [withoutTrailingZeros(text[0] + text.slice(2, mark)), Number(text.slice(mark + 1))];
}

/** The canonical form, such as `1.5E2`. */
export function floatingText(value: number, type: FloatingType): string {
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : value < 0 ? '-INF' : 'NaN';
  if (value === 0) return Object.is(value, 0) ? '0.0E0' : '-0.0E0';
  const [digits, exponent] = shortestDigits(Math.abs(value), type);
  return `${value < 0 ? '-' : ''}${digits[0]}.${digits.slice(1) || '0'}E${exponent}`;
}
