// Columns of numbers held in doubles, each with a tag for its type. Whatever a double cannot hold or compute exactly
// is tagged OTHER, and whoever needs that row's value asks the plain path for it. Its double is 0, or else the
// nearest to a long exact number, which settles most comparisons.
import { integerId, UNBOUND } from '../../rdf/ids.js';
import { decimal } from '../../rdf/xsd/decimal.js';
import { isHalfwayBetweenFloats, POWERS_OF_TEN } from '../../rdf/xsd/floating.js';
import {
  type ArithmeticOperator,
  calculateDoubles,
  exactNumber,
  floatingNumber,
  isExact,
  type Numeric,
  toDouble,
} from '../../rdf/xsd/numeric.js';
import type { MemoryMeter, QueryTerms } from '../../store/query-terms.js';
import { outcomeOf } from '../comparison.js';
import { idOfValue } from '../id-values.js';
import { isNumeric, type Result } from '../value.js';
import { bytesOf, doublesOf, grownLength } from './buffers.js';

/** It is zero so that a new column holds zeros, which is where a sum starts. */
export const INTEGER = 0;
/** A decimal's tag is this plus its scale, and its double is its coefficient. */
export const DECIMAL = 1;
const MAX_SCALE = 18;
export const FLOAT = DECIMAL + MAX_SCALE + 1;
export const DOUBLE = FLOAT + 1;
export const OTHER = DOUBLE + 1;
export const ERROR = OTHER + 1;

/** The outcome of a comparison that the plain path has to make. */
export const UNDECIDED = -1;

const MAX_EXACT = Number.MAX_SAFE_INTEGER;
/** A quotient that ends within this many more digits is found without the plain path. */
const QUOTIENT_DIGITS = 4;
const REMEMBERED_IDS = 1 << 14;
const NO_TAGS: Uint8Array = new Uint8Array(0);
const NO_VALUES: Float64Array = new Float64Array(0);

function scaleOf(tag: number): number {
  return tag === INTEGER ? 0 : tag - DECIMAL;
}

/** The nearest double: both parts of a decimal are exact, so their quotient is rounded once. */
export function nearestDouble(tag: number, value: number): number {
  return tag > DECIMAL && tag < FLOAT ? value / POWERS_OF_TEN[tag - DECIMAL] : value;
}

/** Whether promoting the number to a float by way of the nearest double could go wrong. */
export function roundsTwice(tag: number, double: number): boolean {
  return tag > DECIMAL && tag < FLOAT && isHalfwayBetweenFloats(double);
}

export function numericOf(tag: number, value: number): Numeric {
  if (tag >= FLOAT) return floatingNumber(tag === FLOAT ? 'float' : 'double', value);
  return exactNumber(tag === INTEGER ? 'integer' : 'decimal', decimal(BigInt(value), scaleOf(tag)));
}

/** The nearest double to an exact number, or NaN. */
function roughly(tag: number, value: number): number {
  return tag < FLOAT ? nearestDouble(tag, value) : tag === OTHER && value !== 0 ? value : NaN;
}

function compareRoughly(x: number, y: number): number {
  return x < y || x > y ? outcomeOf(x, y) : UNDECIDED;
}

/** LESS, EQUAL, GREATER or UNORDERED, or 0 for an error, or UNDECIDED. */
export function compareTagged(aTag: number, a: number, bTag: number, b: number): number {
  const tag = Math.max(aTag, bTag);
  if (tag >= OTHER) return tag === ERROR ? 0 : compareRoughly(roughly(aTag, a), roughly(bTag, b));
  if (aTag === bTag) return outcomeOf(a, b);
  const x = nearestDouble(aTag, a);
  const y = nearestDouble(bTag, b);
  if (tag === DOUBLE) return outcomeOf(x, y);
  if (tag === FLOAT) {
    return roundsTwice(aTag, x) || roundsTwice(bTag, y) ? UNDECIDED : outcomeOf(Math.fround(x), Math.fround(y));
  }
  // Rounding keeps the order, so only a tie needs a closer look.
  if (x !== y) return outcomeOf(x, y);
  const left = a * POWERS_OF_TEN[tag - DECIMAL - scaleOf(aTag)];
  const right = b * POWERS_OF_TEN[tag - DECIMAL - scaleOf(bTag)];
  return Math.abs(left) <= MAX_EXACT && Math.abs(right) <= MAX_EXACT ? outcomeOf(left, right) : UNDECIDED;
}

export class NumberColumn {
  tags = NO_TAGS;
  values = NO_VALUES;

  /** Keeps the contents. */
  reserve(length: number, memory: MemoryMeter): this {
    if (length <= this.tags.length) return this;
    const { tags, values } = this;
    this.tags = bytesOf(grownLength(length, tags.length), memory);
    this.values = doublesOf(this.tags.length, memory);
    if (tags.length > 0) {
      this.tags.set(tags);
      this.values.set(values);
    }
    return this;
  }

  set(row: number, tag: number, value: number): void {
    this.tags[row] = tag;
    this.values[row] = value;
  }

  setValue(row: number, value: Result): void {
    if (!isNumeric(value)) this.set(row, value === undefined ? ERROR : OTHER, 0);
    else if (!isExact(value)) this.set(row, value.type === 'float' ? FLOAT : DOUBLE, value.value);
    else if (value.type === 'integer') this.#setExact(row, INTEGER, Number(value.value.coefficient));
    else this.#setExact(row, DECIMAL + value.value.scale, Number(value.value.coefficient));
  }

  /** Like `setValue`, but keeps the nearest double of an exact number that is too long to hold. */
  setComparable(row: number, value: Result): void {
    this.setValue(row, value);
    if (this.tags[row] === OTHER && isNumeric(value)) this.values[row] = toDouble(value);
  }

  /** Sets a row to the result of an operation. */
  calculate(row: number, operator: ArithmeticOperator, aTag: number, a: number, bTag: number, b: number): void {
    const tag = Math.max(aTag, bTag);
    if (tag >= OTHER) this.set(row, tag, 0);
    else if (tag >= FLOAT) {
      const x = nearestDouble(aTag, a);
      const y = nearestDouble(bTag, b);
      if (tag === DOUBLE) this.set(row, DOUBLE, calculateDoubles(operator, x, y));
      else if (roundsTwice(aTag, x) || roundsTwice(bTag, y)) this.set(row, OTHER, 0);
      else this.set(row, FLOAT, Math.fround(calculateDoubles(operator, Math.fround(x), Math.fround(y))));
    } else if (operator === '*') {
      this.#setExact(row, tag === INTEGER ? INTEGER : DECIMAL + scaleOf(aTag) + scaleOf(bTag), a * b);
    } else {
      const x = a * POWERS_OF_TEN[scaleOf(tag) - scaleOf(aTag)];
      const y = b * POWERS_OF_TEN[scaleOf(tag) - scaleOf(bTag)];
      if (Math.abs(x) > MAX_EXACT || Math.abs(y) > MAX_EXACT) this.set(row, OTHER, 0);
      else if (operator === '/') this.#divide(row, x, y);
      else this.#setExact(row, tag, operator === '+' ? x + y : x - y);
    }
  }

  #divide(row: number, dividend: number, divisor: number): void {
    for (let scale = 0; scale <= QUOTIENT_DIGITS && Math.abs(dividend) <= MAX_EXACT; scale++, dividend *= 10) {
      const quotient = Math.round(dividend / divisor);
      if (quotient * divisor === dividend) {
        this.#setExact(row, DECIMAL + scale, quotient);
        return;
      }
    }
    this.set(row, divisor === 0 ? ERROR : OTHER, 0);
  }

  #setExact(row: number, tag: number, coefficient: number): void {
    // Adding zero turns -0, which is no exact number, into 0.
    if (tag < FLOAT && Math.abs(coefficient) <= MAX_EXACT) this.set(row, tag, coefficient + 0);
    else this.set(row, OTHER, 0);
  }
}

/** Gives computed numbers their ids, and writes out and looks up each distinct one only once. */
export class NumberIds {
  readonly #terms: QueryTerms;
  readonly #byTag: (Map<number, number> | undefined)[] = [];

  constructor(terms: QueryTerms) {
    this.#terms = terms;
  }

  /** Takes any tag but OTHER. */
  id(tag: number, value: number): number {
    if (tag === ERROR) return UNBOUND;
    const inline = tag === INTEGER ? integerId(value) : UNBOUND;
    if (inline !== UNBOUND) return inline;
    // A Map takes -0 for 0.
    if (Object.is(value, -0)) return idOfValue(numericOf(tag, value), this.#terms);
    const ids = (this.#byTag[tag] ??= new Map<number, number>());
    let id = ids.get(value);
    if (id === undefined) {
      if (ids.size >= REMEMBERED_IDS) ids.clear();
      ids.set(value, (id = idOfValue(numericOf(tag, value), this.#terms)));
    }
    return id;
  }
}
