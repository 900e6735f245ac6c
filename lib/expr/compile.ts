// Compiles expressions for one run of a query. Column i of each batch holds `variables[i]`; any other is unbound.
import { TRUE } from '../rdf/ids.js';
import type { Expression, Variable } from '../sparql/algebra.js';
import type { Evaluator, ExpressionContext, Predicate } from './context.js';
import { buildNode } from './vector/build.js';

/** The result may be one of the batch's own columns. */
export function compileExpression(
  expression: Expression,
  variables: readonly Variable[],
  context: ExpressionContext,
): Evaluator {
  const node = buildNode(expression, { variables, context });
  return (batch) => node.ids(batch);
}

/** The selection must have room for every row of the batch. */
export function compileFilter(
  expression: Expression,
  variables: readonly Variable[],
  context: ExpressionContext,
): Predicate {
  const node = buildNode(expression, { variables, context });
  return (batch, selection) => node.select(batch, TRUE, selection);
}
