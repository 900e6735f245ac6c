// Compares a variable with a constant that may be a dateTime. A stored timestamp is then compared as a number.
import type { Batch } from '../../rdf/batch.js';
import type { Expression } from '../../sparql/algebra.js';
import { roughKey } from '../order/values.js';
import { Timestamps } from '../timestamps.js';
import { isMoment } from '../value.js';
import { outcomeOfOrdered, outcomesFor } from './arithmetic.js';
import { type Node, type Scope, TestNode } from './node.js';

export class InstantNode extends TestNode {
  readonly #operator: number;
  readonly #constant: Node;
  /** NaN if the constant is no dateTime. */
  #bound: number | undefined;

  constructor(expression: Expression, scope: Scope, operator: number, constant: Node) {
    super(expression, scope);
    this.#operator = operator;
    this.#constant = constant;
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    const { length } = batch;
    const bound = (this.#bound ??= this.#evaluate(batch));
    if (Number.isNaN(bound)) return super.select(batch, wanted, selection);
    const { terms } = this.scope.context;
    const timestamps = Timestamps.of(terms);
    const ids = batch.columns[this.column];
    const outcomes = outcomesFor(this.#operator, wanted);
    let count = 0;
    for (let row = 0; row < length; row++) {
      const instant = timestamps.instantOf(ids[row], terms);
      selection[count] = row;
      if (Math.abs(instant - bound) > 0) count += +((outcomeOfOrdered(instant, bound) & outcomes) !== 0);
      else count += +(this.truthAt(batch, row) === wanted);
    }
    return count;
  }

  #evaluate(batch: Batch): number {
    const value = this.#constant.value(batch, 0);
    return isMoment(value) && value.type === 'dateTime' ? roughKey(value) : NaN;
  }
}
