// Makes each operand of `&&` a condition of its own, so that each can go where its variables are bound.
import { operandsOf } from '../expressions.js';
import type { Node } from '../logical/nodes.js';
import { mapConditions, rewrite } from '../logical/traverse.js';

export function splitConjunctions(root: Node): Node {
  return rewrite(root, (node) =>
    mapConditions(node, (conditions) => {
      const parts = conditions.flatMap((condition) => operandsOf('&&', condition));
      return parts.length === conditions.length ? conditions : parts;
    }),
  );
}
