// Drops a sort whose order nobody sees, or that has nothing to put in order.
import { type Node, sided } from '../logical/nodes.js';
import { mapInputs } from '../logical/traverse.js';

export function dropSorts(root: Node): Node {
  return visit(root, true);
}

function visit(node: Node, orderIsSeen: boolean): Node {
  switch (node.type) {
    case 'sort': {
      const needless = !node.keys.some(({ variable }) => node.variables.includes(variable)) || hasOneRow(node.input);
      if (node.limit === Infinity && (needless || !orderIsSeen)) return visit(node.input, orderIsSeen);
      return mapInputs(node, (input) => visit(input, false));
    }
    case 'slice':
      return mapInputs(node, (input) => visit(input, true));
    case 'group': {
      // SPARQL does not promise it, but people order a subquery to get GROUP_CONCAT in that order.
      const seen = node.aggregates.some(({ name }) => name === 'group_concat' || name === 'sample');
      return mapInputs(node, (input) => visit(input, seen));
    }
    case 'sided': {
      const left = visit(node.left, orderIsSeen);
      const right = visit(node.right, false);
      return left === node.left && right === node.right ? node : sided(left, right, node.rule);
    }
    default:
      return mapInputs(node, (input) => visit(input, orderIsSeen && node.type !== 'join'));
  }
}

function hasOneRow(node: Node): boolean {
  if (node.type === 'group') return node.total;
  return (node.type === 'extend' || node.type === 'filter' || node.type === 'project') && hasOneRow(node.input);
}
