// Lifts FILTER, BIND, OPTIONAL and MINUS out of a join's inputs where the other inputs cannot affect them, so that the
// patterns on both sides of them meet in one join and can be ordered freely.
import { isDeterministic } from '../../expr/analysis.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { join, type Node, sided } from '../logical/nodes.js';
import { rewrite, settledIn, withInput } from '../logical/traverse.js';
import type { Variables } from '../variables.js';

export function flattenJoins(root: Node): Node {
  return rewrite(root, flatten);
}

function flatten(node: Node): Node {
  if (node.type !== 'join') return node;
  for (const [position, input] of node.inputs.entries()) {
    if (input.type !== 'filter' && input.type !== 'extend' && input.type !== 'sided') continue;
    const others = node.inputs.flatMap((other, i) => (i === position ? [] : other.variables));
    if (!canLift(input, others)) continue;
    const joined = flatten(join(node.inputs.with(position, input.type === 'sided' ? input.left : input.input)));
    return input.type === 'sided' ? sided(joined, input.right, input.rule) : withInput(input, joined);
  }
  return node;
}

function canLift(node: Extract<Node, { type: 'filter' | 'extend' | 'sided' }>, others: Variables): boolean {
  switch (node.type) {
    case 'filter':
      return node.conditions.every(isDeterministic) && settledIn(node.input, variablesOf(node.conditions), others);
    case 'extend':
      if (others.includes(node.variable) || !isDeterministic(node.expression)) return false;
      return settledIn(node.input, variablesOf([node.expression]), others);
    case 'sided': {
      const { conditions } = node.rule;
      const read = [...node.right.variables, ...variablesOf(conditions)];
      return conditions.every(isDeterministic) && settledIn(node.left, read, others);
    }
  }
}
