// Conditions whose outcome is the same for every row.
import { constantTruth } from '../../expr/analysis.js';
import type { Expression } from '../../sparql/algebra.js';
import { EMPTY, type Node, sided } from '../logical/nodes.js';
import { mapConditions, rewrite } from '../logical/traverse.js';

export function dropTrueFilters(root: Node): Node {
  return rewrite(root, (node) =>
    mapConditions(node, (conditions) => {
      const rest = conditions.filter((condition) => constantTruth(condition) !== true);
      return rest.length === conditions.length ? conditions : rest;
    }),
  );
}

function neverHold(conditions: readonly Expression[]): boolean {
  return conditions.some((condition) => constantTruth(condition) === false);
}

export function emptyFalseFilters(root: Node): Node {
  return rewrite(root, (node) => {
    if (node.type === 'filter' && neverHold(node.conditions)) return EMPTY;
    return node.type === 'sided' && neverHold(node.rule.conditions) ? sided(node.left, EMPTY, node.rule) : node;
  });
}
