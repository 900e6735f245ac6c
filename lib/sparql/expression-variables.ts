// The variables that expressions read, leaving aside those inside EXISTS.
import type { Expression, Variable } from './algebra.js';

function collect(expression: Expression, found: Variable[]): void {
  if (expression.type === 'call') for (const argument of expression.args) collect(argument, found);
  else if (expression.type === 'variable' && !found.includes(expression.variable)) found.push(expression.variable);
}

export function variablesOf(expressions: readonly Expression[]): readonly Variable[] {
  const found: Variable[] = [];
  for (const expression of expressions) collect(expression, found);
  return found;
}
