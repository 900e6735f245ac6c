// Building, inspecting and rewriting expressions. In the planner they hold no EXISTS: translation takes those out.
import { literal, type Term } from '../rdf/terms.js';
import { XSD_BOOLEAN } from '../rdf/vocabulary.js';
import type { Expression, Variable } from '../sparql/algebra.js';

export function constant(term: Term): Expression {
  return { type: 'term', term };
}

export function reference(variable: Variable): Expression {
  return { type: 'variable', variable };
}

export function call(name: string, ...args: Expression[]): Expression {
  return { type: 'call', name, args };
}

export function truth(value: boolean): Expression {
  return constant(literal(String(value), XSD_BOOLEAN));
}

/** Maps a list, and gives the list itself back if no item changed. */
export function mapSame<T>(items: readonly T[], change: (item: T) => T): readonly T[] {
  let changed: T[] | undefined;
  for (let i = 0; i < items.length; i++) {
    const item = change(items[i]);
    if (item !== items[i]) (changed ??= items.slice())[i] = item;
  }
  return changed ?? items;
}

/** Rewrites from the leaves up. */
export function mapExpression(expression: Expression, change: (part: Expression) => Expression): Expression {
  if (expression.type !== 'call') return change(expression);
  const args = mapSame(expression.args, (argument) => mapExpression(argument, change));
  return change(args === expression.args ? expression : { type: 'call', name: expression.name, args });
}

/** The operands of a chain of `&&` or of `||`, or else the expression alone. */
export function operandsOf(operator: '&&' | '||', expression: Expression): readonly Expression[] {
  if (expression.type !== 'call' || expression.name !== operator) return [expression];
  return expression.args.flatMap((argument) => operandsOf(operator, argument));
}
