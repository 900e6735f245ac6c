// The nodes that compute with columns of numbers: the four operators, and comparisons.
import type { Batch } from '../../rdf/batch.js';
import { INTEGER_ZERO, MAX_INLINE_INTEGER, MIN_INLINE_INTEGER, TRUE } from '../../rdf/ids.js';
import type { ArithmeticOperator } from '../../rdf/xsd/numeric.js';
import type { Expression } from '../../sparql/algebra.js';
import { ANY_OUTCOME, EQUAL, GREATER, LESS } from '../comparison.js';
import { Node, type Scope, TestNode } from './node.js';
import { compareTagged, INTEGER, type NumberColumn, NumberIds, OTHER, UNDECIDED } from './numbers.js';

export class ArithmeticNode extends Node {
  readonly #operator: ArithmeticOperator;
  readonly #left: Node;
  readonly #right: Node;
  #numberIds: NumberIds | undefined;

  constructor(expression: Expression, scope: Scope, operator: ArithmeticOperator, left: Node, right: Node) {
    super(expression, scope);
    this.#operator = operator;
    this.#left = left;
    this.#right = right;
  }

  override numbers(batch: Batch): NumberColumn {
    const { length } = batch;
    const operator = this.#operator;
    const { tags: aTags, values: a } = this.#left.numbers(batch);
    const { tags: bTags, values: b } = this.#right.numbers(batch);
    const result = this.numberBuffer(length);
    const { tags, values } = result;
    // Two integers that give an integer are by far the most common case, so it is settled right here.
    const integers = operator === '/' ? UNDECIDED : INTEGER;
    const multiplies = operator === '*';
    const sign = operator === '-' ? -1 : 1;
    for (let row = 0; row < length; row++) {
      const value = (multiplies ? a[row] * b[row] : a[row] + sign * b[row]) + 0;
      if ((aTags[row] | bTags[row]) === integers && Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
        tags[row] = INTEGER;
        values[row] = value;
      } else result.calculate(row, operator, aTags[row], a[row], bTags[row], b[row]);
    }
    return result;
  }

  override ids(batch: Batch): Int32Array {
    const { length } = batch;
    const { tags, values } = this.numbers(batch);
    const result = this.idBuffer(length);
    const numberIds = (this.#numberIds ??= new NumberIds(this.scope.context.terms));
    for (let row = 0; row < length; row++) {
      const value = values[row];
      if (tags[row] === INTEGER && value >= MIN_INLINE_INTEGER && value <= MAX_INLINE_INTEGER) {
        result[row] = INTEGER_ZERO + value;
      } else result[row] = tags[row] === OTHER ? this.idAt(batch, row) : numberIds.id(tags[row], value);
    }
    return result;
  }
}

/** The outcomes for which a comparison has the wanted value. */
export function outcomesFor(operator: number, wanted: number): number {
  return wanted === TRUE ? operator : ANY_OUTCOME & ~operator;
}

/** The outcome for two numbers that are not NaN, without a branch. */
export function outcomeOfOrdered(a: number, b: number): number {
  return (+(a < b) * LESS) | (+(a === b) * EQUAL) | (+(a > b) * GREATER);
}

export class NumberComparisonNode extends TestNode {
  readonly #operator: number;
  readonly #left: Node;
  readonly #right: Node;

  constructor(expression: Expression, scope: Scope, operator: number, left: Node, right: Node) {
    super(expression, scope);
    this.#operator = operator;
    this.#left = left;
    this.#right = right;
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    const { length } = batch;
    const outcomes = outcomesFor(this.#operator, wanted);
    const { tags: aTags, values: a } = this.#left.numbers(batch);
    const { tags: bTags, values: b } = this.#right.numbers(batch);
    let count = 0;
    for (let row = 0; row < length; row++) {
      const outcome =
        (aTags[row] | bTags[row]) === INTEGER
          ? outcomeOfOrdered(a[row], b[row])
          : compareTagged(aTags[row], a[row], bTags[row], b[row]);
      selection[count] = row;
      count += outcome === UNDECIDED ? +(this.truthAt(batch, row) === wanted) : +((outcome & outcomes) !== 0);
    }
    return count;
  }
}
