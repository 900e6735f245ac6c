// Collapses closures of closures, such as `(p+)*`, and drops closures under an outer one, as in `(p+|q)*`.
import type { Path } from '../../sparql/algebra.js';
import { type Node, path } from '../logical/nodes.js';
import { rewrite } from '../logical/traverse.js';

export function simplifyPaths(root: Node): Node {
  return rewrite(root, (node) =>
    node.type === 'path' ? path(node.subject, simplify(node.path), node.object, node.graph) : node,
  );
}

function simplify(outer: Path): Path {
  if (outer.type === 'link' || outer.type === 'negated') return outer;
  if ('paths' in outer) return { type: outer.type, paths: outer.paths.map(simplify) };
  const inner = simplify(outer.path);
  if (outer.type === 'inverse') return inner.type === 'inverse' ? inner.path : { type: 'inverse', path: inner };
  if (inner.type === 'zeroOrOne' || inner.type === 'zeroOrMore' || inner.type === 'oneOrMore') {
    return inner.type === outer.type ? inner : { type: 'zeroOrMore', path: inner.path };
  }
  if (outer.type === 'zeroOrOne' || inner.type !== 'alternative') return { type: outer.type, path: inner };
  const paths = inner.paths.map((branch) => (branch.type === 'oneOrMore' ? branch.path : branch));
  return { type: outer.type, path: { type: 'alternative', paths } };
}
