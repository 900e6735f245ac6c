// FILTER: keeps the rows that pass all conditions.
import { compileFilter } from '../expr/compile.js';
import type { ExpressionContext, Predicate } from '../expr/context.js';
import { Subaccount } from '../expr/subaccount.js';
import type { Variables } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import type { Expression } from '../sparql/algebra.js';
import { ColumnPicker } from './columns.js';
import { RowOperator } from './operator.js';

export function compileConditions(
  conditions: readonly Expression[],
  variables: Variables,
  context: ExpressionContext,
): Predicate {
  return compileFilter(
    conditions.length === 1 ? conditions[0] : { type: 'call', name: '&&', args: conditions },
    variables,
    context,
  );
}

export class Filter extends RowOperator<'filter'> {
  readonly #picker = new ColumnPicker(this.input.plan.variables, this.plan.variables, this.buffers);
  readonly #selection = this.buffers.ids();
  #predicate: Predicate | undefined = undefined;

  protected transform(batch: Batch): Batch {
    this.#predicate ??= compileConditions(
      this.plan.step.conditions,
      this.input.plan.variables,
      this.hold(new Subaccount(this.context)),
    );
    return this.#picker.selected(batch, this.#selection, this.#predicate(batch, this.#selection));
  }
}
