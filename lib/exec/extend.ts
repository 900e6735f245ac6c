// BIND: adds a column with an expression's value, which is unbound where the expression is an error.
import { compileExpression } from '../expr/compile.js';
import { Subaccount } from '../expr/subaccount.js';
import type { Batch } from '../rdf/batch.js';
import { ColumnPicker } from './columns.js';
import { RowOperator } from './operator.js';

export class Extend extends RowOperator<'extend'> {
  readonly #evaluate = compileExpression(
    this.plan.step.expression,
    this.input.plan.variables,
    this.hold(new Subaccount(this.context)),
  );
  readonly #picker = new ColumnPicker(
    [...this.input.plan.variables, this.plan.step.variable],
    this.plan.variables,
    this.buffers,
  );

  protected transform(batch: Batch): Batch {
    return this.#picker.all({ length: batch.length, columns: [...batch.columns, this.#evaluate(batch)] });
  }
}
