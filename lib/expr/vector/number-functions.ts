// The nodes for functions of numbers: signs and rounding, which keep a number's type, and those that work on doubles.
import type { Batch } from '../../rdf/batch.js';
import { POWERS_OF_TEN } from '../../rdf/xsd/floating.js';
import type { Expression } from '../../sparql/algebra.js';
import { NumberValuedNode, operandOf } from './arithmetic.js';
import type { Node, Scope } from './node.js';
import { DECIMAL, DOUBLE, FLOAT, nearestDouble, type NumberColumn, OTHER } from './numbers.js';

interface Adjustment {
  readonly onDouble: (value: number) => number;
  /** For rounding: what to add to a decimal's whole part, given the rest of its coefficient and what makes one. */
  readonly carry?: (rest: number, one: number) => number;
}

export const ADJUSTMENTS: ReadonlyMap<string, Adjustment> = new Map<string, Adjustment>([
  ['u-', { onDouble: (value) => -value }],
  ['abs', { onDouble: Math.abs }],
  ['floor', { onDouble: Math.floor, carry: (rest) => -Number(rest < 0) }],
  ['ceil', { onDouble: Math.ceil, carry: (rest) => Number(rest > 0) }],
  ['round', { onDouble: Math.round, carry: (rest, one) => Number(2 * rest >= one) - Number(2 * rest < -one) }],
]);

export class AdjustmentNode extends NumberValuedNode {
  readonly #adjustment: Adjustment;
  readonly #operand: Node;

  constructor(expression: Expression, scope: Scope, adjustment: Adjustment, operand: Node) {
    super(expression, scope);
    this.#adjustment = adjustment;
    this.#operand = operand;
  }

  override numbers(batch: Batch): NumberColumn {
    const { onDouble, carry } = this.#adjustment;
    const { tags, values } = this.#operand.numbers(batch);
    const result = this.numberBuffer(batch.length);
    for (let row = 0; row < batch.length; row++) {
      const tag = tags[row];
      const value = values[row];
      if (tag >= OTHER) this.leaveOpen(batch, row, tag, result);
      else if (tag >= FLOAT) result.set(row, tag, onDouble(value));
      // Adding zero turns -0, which is no exact number, into 0.
      else if (!carry || tag <= DECIMAL) result.set(row, tag, onDouble(value) + 0);
      else {
        const one = POWERS_OF_TEN[tag - DECIMAL];
        const rest = value % one;
        result.set(row, DECIMAL, (value - rest) / one + carry(rest, one) + 0);
      }
    }
    return result;
  }
}

/** Takes one operand or two. */
export class MathNode extends NumberValuedNode {
  readonly #apply: (...args: number[]) => number;
  readonly #operands: readonly Node[];

  constructor(expression: Expression, scope: Scope, apply: (...args: number[]) => number, operands: readonly Node[]) {
    super(expression, scope);
    this.#apply = apply;
    this.#operands = operands;
  }

  override numbers(batch: Batch): NumberColumn {
    const [a, b = a] = this.#operands.map((node) => operandOf(node, batch));
    const result = this.numberBuffer(batch.length);
    for (let row = 0; row < batch.length; row++) {
      const i = row & a.mask;
      const j = row & b.mask;
      const tag = Math.max(a.tags[i], b.tags[j]);
      if (tag >= OTHER) this.leaveOpen(batch, row, tag, result);
      else
        result.set(
          row,
          DOUBLE,
          this.#apply(nearestDouble(a.tags[i], a.values[i]), nearestDouble(b.tags[j], b.values[j])),
        );
    }
    return result;
  }
}
