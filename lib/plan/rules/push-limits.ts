// Tells a sort how many rows are wanted of it, so that it keeps only those.
import { distinct, type Node, project, sided, sort, type SortKey } from '../logical/nodes.js';
import { mapInputs, rewrite, withInput } from '../logical/traverse.js';
import type { Variables } from '../variables.js';

export function pushLimits(root: Node): Node {
  return rewrite(root, (node) =>
    node.type === 'slice' && node.limit < Infinity ? withInput(node, push(node.input, node.offset + node.limit)) : node,
  );
}

function push(node: Node, limit: number): Node {
  switch (node.type) {
    case 'sort':
      return limitedSort(node.input, node.keys, Math.min(limit, node.limit));
    case 'project':
    case 'extend':
    case 'union':
      return mapInputs(node, (input) => push(input, limit));
    case 'distinct': {
      // Sorting and removing duplicates can change places when the sort keys are all kept.
      const { input } = node;
      if (input.type !== 'project' || input.input.type !== 'sort' || input.input.limit < Infinity) return node;
      const { keys, input: rows } = input.input;
      if (!hasKeysAmong(keys, input.projected)) return node;
      return sort(distinct(project(rows, input.projected)), keys, limit);
    }
    default:
      return node;
  }
}

function hasKeysAmong(keys: readonly SortKey[], variables: Variables): boolean {
  return keys.every(({ variable }) => variables.includes(variable));
}

/** An OPTIONAL keeps every row and their order, so if the keys are its left side's, only the first of those are joined. */
function limitedSort(input: Node, keys: readonly SortKey[], limit: number): Node {
  const isOptional = input.type === 'sided' && input.rule.kind === 'left';
  if (!isOptional || !hasKeysAmong(keys, input.left.certain)) return sort(input, keys, limit);
  return sided(limitedSort(input.left, keys, limit), input.right, input.rule);
}
