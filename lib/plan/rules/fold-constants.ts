// Works out, once, the parts of an expression that do not depend on the row.
import { constantValue } from '../../expr/analysis.js';
import type { Expression } from '../../sparql/algebra.js';
import { constant, mapExpression, mapSame, truth } from '../expressions.js';
import { extend, type Node, UNIT, values } from '../logical/nodes.js';
import { mapConditions, rewrite } from '../logical/traverse.js';

export function foldConstants(root: Node): Node {
  return rewrite(root, (node) => {
    if (node.type !== 'extend') return mapConditions(node, (all, input) => mapSame(all, (one) => fold(one, input)));
    const expression = fold(node.expression, node.input);
    if (expression.type === 'term' && node.input === UNIT) return values([node.variable], [[expression.term]]);
    return expression === node.expression ? node : extend(node.input, node.variable, expression);
  });
}

function fold(expression: Expression, input: Node | undefined): Expression {
  return mapExpression(expression, (part) => {
    if (part.type !== 'call') return part;
    const [first] = part.args;
    if (part.name === 'bound' && first.type === 'variable' && input) {
      if (input.certain.includes(first.variable)) return truth(true);
      return input.variables.includes(first.variable) ? part : truth(false);
    }
    const value = part.args.every(({ type }) => type === 'term') ? constantValue(part) : undefined;
    return value === undefined || value === 'error' ? part : constant(value);
  });
}
