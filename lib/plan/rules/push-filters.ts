// Moves each condition as far down as its variables allow. One over a join's patterns stays on the join, where the
// join search applies it as soon as it can.
import { isDeterministic } from '../../expr/analysis.js';
import type { Expression } from '../../sparql/algebra.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { filter, join, type Node, sided, union } from '../logical/nodes.js';
import { rewrite, settledIn, withInput } from '../logical/traverse.js';
import { common, type Variables, within, without } from '../variables.js';

export function pushFilters(root: Node): Node {
  return rewrite(root, (node) => {
    if (node.type === 'filter') return node.conditions.reduce(push, node.input);
    if (node.type !== 'sided' || node.rule.conditions.length === 0) return node;
    const { left, right, rule } = node;
    const own = rule.conditions.filter((c) => isDeterministic(c) && settledIn(right, variablesOf([c]), left.variables));
    const conditions = rule.conditions.filter((condition) => !own.includes(condition));
    return sided(left, own.reduce(push, right), { ...rule, conditions });
  });
}

function push(node: Node, condition: Expression): Node {
  const pushed = isDeterministic(condition) ? pushInto(node, condition, variablesOf([condition])) : undefined;
  return pushed ?? filter(node, [condition]);
}

function pushInto(node: Node, condition: Expression, read: Variables): Node | undefined {
  switch (node.type) {
    case 'join': {
      const position = node.inputs.findIndex((input, i) => {
        if (input.type === 'quad' || common(read, input.variables).length === 0) return false;
        return settledIn(
          input,
          read,
          node.inputs.flatMap((other, j) => (i === j ? [] : other.variables)),
        );
      });
      return position < 0 ? undefined : join(node.inputs.with(position, push(node.inputs[position], condition)));
    }
    case 'union':
      return union(node.inputs.map((input) => push(input, condition)));
    case 'sided': {
      const added = node.rule.kind === 'left' ? node.right.variables : without(node.variables, node.left.variables);
      return settledIn(node.left, read, added) ? sided(push(node.left, condition), node.right, node.rule) : undefined;
    }
    case 'lateral':
      return settledIn(node.input, read, node.variables) ? withInput(node, push(node.input, condition)) : undefined;
    case 'filter': {
      const input = pushInto(node.input, condition, read);
      return input && withInput(node, input);
    }
    case 'extend':
      return read.includes(node.variable) ? undefined : withInput(node, push(node.input, condition));
    case 'group':
      return !node.total && within(read, node.keys) ? withInput(node, push(node.input, condition)) : undefined;
    case 'project':
      return within(read, node.projected) ? withInput(node, push(node.input, condition)) : undefined;
    case 'sort':
      return node.limit === Infinity ? withInput(node, push(node.input, condition)) : undefined;
    case 'distinct':
      return withInput(node, push(node.input, condition));
    default:
      return undefined;
  }
}
