// The nodes that compute with columns of numbers: the four operators, and comparisons.
import type { Batch } from '../../rdf/batch.js';
import { INTEGER_ZERO, MAX_INLINE_INTEGER, MIN_INLINE_INTEGER, TRUE } from '../../rdf/ids.js';
import type { ArithmeticOperator } from '../../rdf/xsd/numeric.js';
import type { Expression } from '../../sparql/algebra.js';
import { ANY_OUTCOME, EQUAL, GREATER, LESS } from '../comparison.js';
import type { Value } from '../value.js';
import { spannedIntegers, spread } from './integers.js';
import { ConstantNode } from './leaves.js';
import { NO_COLUMN, Node, type Scope, TestNode, truthId } from './node.js';
import { compareTagged, INTEGER, NumberColumn, NumberIds, OTHER, UNDECIDED } from './numbers.js';

/** From this many rows for each value that they could have, the values are computed in place of the rows. */
const ROWS_PER_VALUE = 8;

/** The number for a row is at `row & mask`, which spares a constant a column of its own. */
export function operandOf(node: Node, batch: Batch): { tags: Uint8Array; values: Float64Array; mask: number } {
  const isConstant = node instanceof ConstantNode;
  const { tags, values } = node.numbers(isConstant ? { length: Math.min(batch.length, 1), columns: [] } : batch);
  return { tags, values, mask: isConstant ? 0 : -1 };
}

/** A node that works out `numbers` itself, and makes its ids from those. */
export class NumberValuedNode extends Node {
  #numberIds: NumberIds | undefined;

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

  /** For a row that is OTHER or ERROR. With one column, the plain path runs once for each distinct id. */
  protected leaveOpen(batch: Batch, row: number, tag: number, result: NumberColumn): void {
    if (tag === OTHER && this.column !== NO_COLUMN) this.numberAt(batch, row, result);
    else result.set(row, tag, 0);
  }
}

export class ArithmeticNode extends NumberValuedNode {
  readonly #operator: ArithmeticOperator;
  readonly #left: Node;
  readonly #right: Node;
  #spanNumbers: NumberColumn | undefined;

  constructor(expression: Expression, scope: Scope, operator: ArithmeticOperator, left: Node, right: Node) {
    super(expression, scope);
    this.#operator = operator;
    this.#left = left;
    this.#right = right;
  }

  override numbers(batch: Batch): NumberColumn {
    const { length, columns } = batch;
    const result = this.numberBuffer(length);
    const worthIt = this.column !== NO_COLUMN && length > ROWS_PER_VALUE ** 2;
    const span = worthIt && spannedIntegers(columns[this.column], length, (length / ROWS_PER_VALUE) | 0);
    if (!span) return this.#calculate(batch, result);
    const numbers = (this.#spanNumbers ??= new NumberColumn()).reserve(span.length, this.scope.context.memory);
    this.#calculate({ length: span.length, columns: columns.with(this.column, span) }, numbers);
    spread(numbers, span[0], columns[this.column], length, result);
    return result;
  }

  #calculate(batch: Batch, result: NumberColumn): NumberColumn {
    const { length } = batch;
    const operator = this.#operator;
    const { tags: aTags, values: a, mask: aMask } = operandOf(this.#left, batch);
    const { tags: bTags, values: b, mask: bMask } = operandOf(this.#right, batch);
    const { tags, values } = result;
    // Two integers that give an integer are by far the most common case, so it is settled right here.
    const integers = operator === '/' ? UNDECIDED : INTEGER;
    const multiplies = operator === '*';
    const sign = operator === '-' ? -1 : 1;
    for (let row = 0; row < length; row++) {
      const i = row & aMask;
      const j = row & bMask;
      const value = (multiplies ? a[i] * b[j] : a[i] + sign * b[j]) + 0;
      if ((aTags[i] | bTags[j]) === integers && Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
        tags[row] = INTEGER;
        values[row] = value;
        continue;
      }
      result.calculate(row, operator, aTags[i], a[i], bTags[j], b[j]);
      if (tags[row] === OTHER) this.leaveOpen(batch, row, OTHER, result);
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
    const { tags: aTags, values: a, mask: aMask } = operandOf(this.#left, batch);
    const { tags: bTags, values: b, mask: bMask } = operandOf(this.#right, batch);
    let count = 0;
    for (let row = 0; row < length; row++) {
      const i = row & aMask;
      const j = row & bMask;
      const outcome =
        (aTags[i] | bTags[j]) === INTEGER
          ? outcomeOfOrdered(a[i], b[j])
          : compareTagged(aTags[i], a[i], bTags[j], b[j]);
      selection[count] = row;
      count += outcome === UNDECIDED ? +(this.truthAt(batch, row) === wanted) : +((outcome & outcomes) !== 0);
    }
    return count;
  }
}

/** Compares a number that is worked out for each distinct id with a constant, and remembers only the answer. */
export class ThresholdNode extends Node {
  readonly #operator: number;
  readonly #operand: Node;
  readonly #threshold = new NumberColumn().reserve(1, this.scope.context.memory);

  constructor(expression: Expression, scope: Scope, operator: number, operand: Node, threshold: Value) {
    super(expression, scope);
    this.#operator = operator;
    this.#operand = operand;
    this.#threshold.setValue(0, threshold);
  }

  protected override computeId(batch: Batch, row: number): number {
    return this.computeTruth(batch, row);
  }

  protected override computeTruth(batch: Batch, row: number): number {
    const numbers = this.numberBuffer(batch.length);
    const { tags, values } = this.#threshold;
    this.#operand.computeNumber(batch, row, numbers);
    const outcome = compareTagged(numbers.tags[row], numbers.values[row], tags[0], values[0]);
    if (outcome === UNDECIDED) return super.computeTruth(batch, row);
    return truthId(outcome === 0 ? undefined : (outcome & this.#operator) !== 0);
  }
}
