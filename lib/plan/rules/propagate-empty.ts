// Removes the operators over an input that has no solutions, and a MINUS that can remove nothing.
import { EMPTY, isEmpty, type Node, union } from '../logical/nodes.js';
import { rewrite } from '../logical/traverse.js';

export function propagateEmpty(root: Node): Node {
  return rewrite(root, (node) => {
    switch (node.type) {
      case 'join':
        return node.inputs.some(isEmpty) ? EMPTY : node;
      case 'union':
        return node.inputs.some(isEmpty) ? union(node.inputs.filter((input) => !isEmpty(input))) : node;
      case 'sided': {
        const { kind, overlap } = node.rule;
        if (isEmpty(node.left) || (kind === 'semi' && isEmpty(node.right))) return EMPTY;
        return kind !== 'mark' && (isEmpty(node.right) || overlap?.length === 0) ? node.left : node;
      }
      case 'group':
        return !node.total && isEmpty(node.input) ? EMPTY : node;
      default:
        return 'input' in node && isEmpty(node.input) ? EMPTY : node;
    }
  });
}
