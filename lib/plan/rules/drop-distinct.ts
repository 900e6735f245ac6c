// Drops a DISTINCT over solutions that cannot repeat.
import type { Node } from '../logical/nodes.js';
import { rewrite } from '../logical/traverse.js';
import { type Variables, within } from '../variables.js';

export function dropDistinct(root: Node): Node {
  return rewrite(root, (node) =>
    node.type === 'distinct' && identifiedBy(node.input, node.variables) ? node.input : node,
  );
}

/** Whether no two of the node's solutions agree on all of these variables. */
function identifiedBy(node: Node, variables: Variables): boolean {
  switch (node.type) {
    case 'quad':
    case 'graphs':
    case 'distinct':
      return within(node.variables, variables);
    case 'group':
      return within(node.keys, variables);
    case 'join':
      // Two rows that differ only in where they are unbound can merge with a third into the same solution.
      return node.inputs.every((input) => within(input.variables, input.certain) && identifiedBy(input, variables));
    case 'sided':
      return node.rule.kind !== 'left' && identifiedBy(node.left, variables);
    case 'project':
      return identifiedBy(
        node.input,
        variables.filter((variable) => node.projected.includes(variable)),
      );
    case 'filter':
    case 'extend':
    case 'sort':
    case 'slice':
      return identifiedBy(node.input, variables);
    default:
      return false;
  }
}
