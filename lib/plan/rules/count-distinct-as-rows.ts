// When a group's only aggregate is COUNT(DISTINCT ?x), counts the distinct rows instead. That lets an index supply
// them, and lets the joins below drop duplicates early.
import { distinct, group, type Node, project } from '../logical/nodes.js';
import { rewrite } from '../logical/traverse.js';

export function countDistinctAsRows(root: Node): Node {
  return rewrite(root, (node) => {
    if (node.type !== 'group' || !node.total || node.aggregates.length !== 1) return node;
    const [{ name, variable, argument, distinct: isDistinct }] = node.aggregates;
    if (name !== 'count' || !isDistinct || argument?.type !== 'variable') return node;
    const rows = distinct(project(node.input, [argument.variable]));
    return group(rows, node.keys, [{ name, variable, argument, distinct: false }], true);
  });
}
