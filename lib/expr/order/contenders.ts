// Evaluates the key of an ORDER BY with a limit. Giving a computed term an id costs microseconds, so only the rows
// that can still be among the best get one.
import type { Batch } from '../../rdf/batch.js';
import type { Expression, Variable } from '../../sparql/algebra.js';
import { isDeterministic } from '../analysis.js';
import type { ExpressionContext } from '../context.js';
import { idOfValue, valueOfId } from '../id-values.js';
import { isNumeric } from '../value.js';
import { buildNode, computesNumber } from '../vector/build.js';
import type { Node } from '../vector/node.js';
import { nearestDouble, OTHER } from '../vector/numbers.js';
import { orderValues, roughKey } from './values.js';

export class Contenders {
  readonly #node: Node;
  readonly #context: ExpressionContext;
  readonly #expression: Expression;

  constructor(expression: Expression, variables: readonly Variable[], context: ExpressionContext) {
    this.#node = buildNode(expression, { variables, context });
    this.#context = context;
    this.#expression = expression;
  }

  /** Lists the rows whose value does not sort after the bound, writes those values to `ids`, and counts them. */
  select(batch: Batch, boundId: number, descending: boolean, selection: Int32Array, ids: Int32Array): number {
    const { terms } = this.#context;
    const direction = descending ? -1 : 1;
    const bound = valueOfId(boundId, terms);
    const key = roughKey(bound);
    const areNumbers = isNumeric(bound) && computesNumber(this.#expression) && isDeterministic(this.#expression);
    const numbers = areNumbers ? this.#node.numbers(batch) : undefined;
    let count = 0;
    for (let row = 0; row < batch.length; row++) {
      if (numbers && numbers.tags[row] < OTHER) {
        if ((nearestDouble(numbers.tags[row], numbers.values[row]) - key) * direction > 0) continue;
      }
      const value = this.#node.value(batch, row);
      if (orderValues(value, bound) * direction > 0) continue;
      selection[count] = row;
      ids[count++] = idOfValue(value, terms);
    }
    return count;
  }
}
