// Evaluates expressions on terms, one solution at a time, for callers that have no store and no batches.
import type { Term } from '../rdf/terms.js';
import type { Expression, Variable } from '../sparql/algebra.js';
import { orderValues } from './order/values.js';
import { compileScalar, NO_ROWS } from './scalar.js';
import { type Result, termOf, truthOf, valueOf } from './value.js';

function resultOf(term: Term | undefined): Result {
  return term === undefined ? undefined : valueOf(term);
}

/** Undefined for an error. */
export function evaluateExpression(
  expression: Expression,
  binding: (variable: Variable) => Term | undefined,
  now: number = Date.now(),
): Term | undefined {
  const scalar = compileScalar(expression, { now, variable: (variable) => () => resultOf(binding(variable)) });
  const value = scalar(NO_ROWS, 0);
  return value === undefined ? undefined : termOf(value);
}

/** Undefined for an error. */
export function effectiveBooleanValue(term: Term | undefined): boolean | undefined {
  return truthOf(resultOf(term));
}

/** The order of ORDER BY, with `undefined` for an unbound variable. */
export function compareTerms(a: Term | undefined, b: Term | undefined): number {
  return orderValues(resultOf(a), resultOf(b));
}
