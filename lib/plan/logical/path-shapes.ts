// What can be told about a property path from its form alone.
import type { Path } from '../../sparql/algebra.js';

/** Whether the path leads from a node to itself without following an edge. */
export function matchesZeroLength(path: Path): boolean {
  switch (path.type) {
    case 'link':
    case 'negated':
      return false;
    case 'zeroOrOne':
    case 'zeroOrMore':
      return true;
    case 'inverse':
    case 'oneOrMore':
      return matchesZeroLength(path.path);
    case 'sequence':
      return path.paths.every(matchesZeroLength);
    case 'alternative':
      return path.paths.some(matchesZeroLength);
  }
}

/**
 * Whether it does so even from a term that is not in the graph. A sequence does not: its later steps run between two
 * variables.
 */
export function matchesAnyTerm(path: Path): boolean {
  if (path.type === 'alternative') return path.paths.some(matchesAnyTerm);
  if (path.type === 'inverse' || path.type === 'oneOrMore') return matchesAnyTerm(path.path);
  return path.type === 'zeroOrOne' || path.type === 'zeroOrMore';
}
