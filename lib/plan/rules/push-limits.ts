// Tells a sort how many rows are wanted of it, so that it keeps only those.
import { distinct, type Node, project, sided, sort } from '../logical/nodes.js';
import { mapInputs, rewrite, withInput } from '../logical/traverse.js';
import { within } from '../variables.js';

export function pushLimits(root: Node): Node {
  return rewrite(root, (node) =>
    node.type === 'slice' && node.limit < Infinity ? withInput(node, push(node.input, node.offset + node.limit)) : node,
  );
}

function push(node: Node, limit: number): Node {
  switch (node.type) {
    case 'sort':
      return limitedSort(node.input, node, Math.min(limit, node.limit));
    case 'project':
    case 'extend':
    case 'union':
      return mapInputs(node, (input) => push(input, limit));
    case 'distinct': {
      // Sorting and removing duplicates can change places when the sort keys are all kept.
      const { input } = node;
      if (input.type !== 'project' || input.input.type !== 'sort' || input.input.limit < Infinity) return node;
      const { keys, input: rows } = input.input;
      if (
        !within(
          keys.map(({ variable }) => variable),
          input.projected,
        )
      )
        return node;
      return sort(distinct(project(rows, input.projected)), keys, limit);
    }
    default:
      return node;
  }
}

/** An OPTIONAL keeps every row and their order, so if the keys come from its left side, only the first of those need to be joined. */
function limitedSort(input: Node, order: Extract<Node, { type: 'sort' }>, limit: number): Node {
  if (input.type !== 'sided' || input.rule.kind !== 'left') return sort(input, order.keys, limit);
  const { left, right, rule } = input;
  if (
    !within(
      order.keys.map(({ variable }) => variable),
      left.certain,
    )
  )
    return sort(input, order.keys, limit);
  return sided(limitedSort(left, order, limit), right, rule);
}
