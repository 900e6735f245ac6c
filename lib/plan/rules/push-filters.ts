// Moves each condition as far down as its variables allow. One over a join's patterns stays on the join, where the
// join search applies it as soon as it can.
import { isDeterministic } from '../../expr/analysis.js';
import type { Expression } from '../../sparql/algebra.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { filter, type Node, sided } from '../logical/nodes.js';
import { mapInputs, rewrite, settledIn } from '../logical/traverse.js';
import { common, type Variables, within, without } from '../variables.js';

const NOWHERE = -1;

export function pushFilters(root: Node): Node {
  return rewrite(root, (node) => {
    if (node.type === 'filter') return push(node.input, node.conditions);
    if (node.type !== 'sided' || node.rule.conditions.length === 0) return node;
    const { left, right, rule } = node;
    const isOwn = (c: Expression): boolean => isDeterministic(c) && settledIn(right, variablesOf([c]), left.variables);
    const conditions = rule.conditions.filter((condition) => !isOwn(condition));
    return sided(left, push(right, rule.conditions.filter(isOwn)), { ...rule, conditions });
  });
}

/** The node's solutions that pass the conditions. Those that it has already are as far down as they go. */
function push(node: Node, conditions: readonly Expression[]): Node {
  if (conditions.length === 0) return node;
  const [target, staying] = node.type === 'filter' ? [node.input, [...node.conditions]] : [node, []];
  const moving: (Expression[] | undefined)[] = [];
  for (const condition of conditions) {
    const position = isDeterministic(condition) ? inputFor(target, variablesOf([condition])) : NOWHERE;
    (position === NOWHERE ? staying : (moving[position] ??= [])).push(condition);
  }
  let next = 0;
  const pushed = mapInputs(target, (input) => push(input, moving[target.type === 'union' ? 0 : next++] ?? []));
  return filter(pushed, staying);
}

/** The position of the input that can check a condition on these variables. In a union, the first stands for all. */
function inputFor(node: Node, read: Variables): number {
  if (node.type !== 'join') return passesDown(node, read) ? 0 : NOWHERE;
  return node.inputs.findIndex((input, i) => {
    if (input.type === 'quad' || common(read, input.variables).length === 0) return false;
    const others = node.inputs.flatMap((other, j) => (i === j ? [] : other.variables));
    return settledIn(input, read, others);
  });
}

function passesDown(node: Node, read: Variables): boolean {
  switch (node.type) {
    case 'union':
    case 'distinct':
      return true;
    case 'sided': {
      const added = node.rule.kind === 'left' ? node.right.variables : without(node.variables, node.left.variables);
      return settledIn(node.left, read, added);
    }
    case 'lateral':
      return settledIn(node.input, read, node.variables);
    case 'extend':
      return !read.includes(node.variable);
    case 'group':
      return !node.total && within(read, node.keys);
    case 'project':
      return within(read, node.projected);
    case 'sort':
      return node.limit === Infinity;
    default:
      return false;
  }
}
