// Query text as a tree of pieces, so that a failing query can be made smaller a piece at a time.

/** Parts are strings, pieces, and arrays of those. A piece can be replaced by any piece of its kind inside it. */
export const piece = (kind, ...parts) => ({ kind, parts: parts.flat(Infinity) });

/** A piece that can be left out. Elements of a group can be too. */
export const optional = (...parts) => piece('optional', parts);

export function render(tree) {
  return typeof tree === 'string' ? tree : tree.parts.map(render).filter(Boolean).join(' ');
}

function* descendants(tree) {
  for (const part of tree.parts ?? []) {
    yield part;
    yield* descendants(part);
  }
}

/** Every tree that is one step smaller, the largest steps first. */
export function* smallerTrees(tree) {
  if (typeof tree === 'string') return;
  if (tree.kind === 'optional' || tree.kind === 'element') yield '';
  for (const inner of descendants(tree)) if (inner.kind === tree.kind && tree.kind !== 'optional') yield inner;
  for (const [i, part] of tree.parts.entries()) {
    for (const smaller of smallerTrees(part)) yield { kind: tree.kind, parts: tree.parts.with(i, smaller) };
  }
}
