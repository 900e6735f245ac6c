// BIND: adds a column with an expression's value, which is unbound where the expression is an error.
import { compileExpression } from '../expr/compile.js';
import { Contenders } from '../expr/order.js';
import { Subaccount } from '../expr/subaccount.js';
import type { Batch } from '../rdf/batch.js';
import { ColumnPicker } from './columns.js';
import { RowOperator, type SortBound } from './operator.js';

/** With fewer look-ups in the dictionary than one to this many rows, giving every row its id is the quicker way. */
const ROWS_PER_LOOKUP = 8;

type Cut = (batch: Batch, bound: SortBound) => Batch;

export class Extend extends RowOperator<'extend'> {
  readonly #account = this.hold(new Subaccount(this.context));
  readonly #evaluate = compileExpression(this.plan.step.expression, this.input.plan.variables, this.#account);
  readonly #picker = new ColumnPicker(
    [...this.input.plan.variables, this.plan.step.variable],
    this.plan.variables,
    this.buffers,
  );
  #idsAreDear = false;
  #bound: SortBound | undefined = undefined;
  #cut: Cut | undefined = undefined;

  override cutOff(bound: SortBound): void {
    if (bound.variable === this.plan.step.variable) this.#bound = bound;
    else this.input.cutOff?.(bound);
  }

  protected transform(batch: Batch): Batch {
    if (this.#bound && this.#idsAreDear) return (this.#cut ??= this.#makeCut())(batch, this.#bound);
    const { terms } = this.context;
    const before = terms.lookups;
    const ids = this.#evaluate(batch);
    this.#idsAreDear = (terms.lookups - before) * ROWS_PER_LOOKUP > batch.length;
    return this.#picker.all({ length: batch.length, columns: [...batch.columns, ids] });
  }

  #makeCut(): Cut {
    const { variables } = this.input.plan;
    const contenders = new Contenders(this.plan.step.expression, variables, this.#account);
    const picker = new ColumnPicker(variables, variables, this.buffers);
    const [selection, ids] = [this.buffers.ids(), this.buffers.ids()];
    return (batch, { id, descending }) => {
      const length = contenders.select(batch, id, descending, selection, ids);
      return this.#picker.all({ length, columns: [...picker.selected(batch, selection, length).columns, ids] });
    };
  }
}
