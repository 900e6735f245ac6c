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
