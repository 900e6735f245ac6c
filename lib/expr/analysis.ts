// What the planner can know about an expression without running the query.
import { kindOf, partsOf, type Term, TRIPLE } from '../rdf/terms.js';
import { TrefoilError } from '../rdf/errors.js';
import type { Expression } from '../sparql/algebra.js';
import { effectiveBooleanValue, evaluateExpression } from './evaluate.js';
import { isVolatile } from './scalar.js';
import { valueOf } from './value.js';

export { idRanges } from './id-ranges.js';

/** False if it calls RAND, UUID, STRUUID or BNODE. The pattern of an EXISTS is not looked into. */
export function isDeterministic(expression: Expression): boolean {
  return expression.type !== 'call' || (!isVolatile(expression.name) && expression.args.every(isDeterministic));
}

function isConstant(expression: Expression): boolean {
  if (expression.type !== 'call') return expression.type === 'term';
  return expression.args.every(isConstant) && expression.name !== 'now' && !isVolatile(expression.name);
}

/** Undefined if the value can differ from one row or one run to the next. */
export function constantValue(expression: Expression): Term | 'error' | undefined {
  if (expression.type === 'term') return expression.term;
  if (!isConstant(expression)) return undefined;
  try {
    return evaluateExpression(expression, () => undefined) ?? 'error';
  } catch (error) {
    // A limit that is exceeded ends the query only if it comes to evaluate the expression.
    if (error instanceof TrefoilError) return undefined;
    throw error;
  }
}

/** Whether a filter with this condition keeps every row or none. Undefined if it is not constant. */
export function constantTruth(expression: Expression): boolean | undefined {
  const value = constantValue(expression);
  return value === undefined ? undefined : value !== 'error' && effectiveBooleanValue(value) === true;
}

/** Whether `?x = term` is true exactly when sameTerm is. Where it is not true it may be an error rather than false. */
export function equalsOnlyItself(term: Term): boolean {
  return kindOf(term) === TRIPLE ? equalsOnlyItself(partsOf(term)[2]) : typeof valueOf(term) === 'string';
}
