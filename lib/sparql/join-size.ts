// Refuses a request that joins too many patterns. A plan joins them one after another, so it is as deep as they are
// many, and the time to find it grows faster still.
import { TrefoilError } from '../rdf/errors.js';
import type { Expression, Path, Pattern, Query, Update } from './algebra.js';
import { MAX_JOINED } from './limits.js';

function sum<Item>(items: readonly Item[], size: (item: Item) => number): number {
  return items.reduce((total, item) => total + size(item), 0);
}

function largest<Item>(items: readonly Item[], size: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, size(item)), 0);
}

function sizeOfPath(path: Path): number {
  if ('paths' in path) return (path.type === 'sequence' ? sum : largest)(path.paths, sizeOfPath);
  return 'path' in path ? sizeOfPath(path.path) : 1;
}

/** Each EXISTS may become a join. */
function sizeOfTests(expression: Expression | undefined): number {
  if (expression?.type === 'exists') return sizeOf(expression.pattern);
  return expression?.type === 'call' ? sum(expression.args, sizeOfTests) : 0;
}

/** A key that has to be computed is bound as if by a BIND. */
function sizeOfKey(expression: Expression): number {
  return expression.type === 'variable' ? 0 : 1 + sizeOfTests(expression);
}

/** About how deep the pattern's plan will be. */
function sizeOf(pattern: Pattern): number {
  switch (pattern.type) {
    case 'bgp':
      return Math.max(1, pattern.triples.length);
    case 'path':
      return sizeOfPath(pattern.path);
    case 'values':
      return 1;
    case 'join':
      return sum(pattern.inputs, sizeOf);
    case 'union':
      return largest(pattern.inputs, sizeOf);
    case 'leftJoin':
      return 1 + largest([pattern.left, pattern.right], sizeOf) + sizeOfTests(pattern.condition);
    case 'minus':
      return 1 + largest([pattern.left, pattern.right], sizeOf);
    case 'filter':
      return sizeOf(pattern.input) + sizeOfTests(pattern.condition);
    case 'extend':
      return 1 + sizeOf(pattern.input) + sizeOfTests(pattern.expression);
    case 'orderBy':
      return sizeOf(pattern.input) + sum(pattern.keys, ({ expression }) => sizeOfKey(expression));
    case 'group':
      return sizeOf(pattern.input) + sum(pattern.aggregates, ({ argument }) => sizeOfTests(argument));
    default:
      return sizeOf(pattern.input);
  }
}

/** The request is known to be within MAX_DEPTH. */
export function checkJoinSize(request: Query | Update): void {
  const size =
    request.type === 'query'
      ? sizeOf(request.pattern)
      : largest(request.operations, (operation) => (operation.type === 'modify' ? sizeOf(operation.pattern) : 0));
  if (size <= MAX_JOINED) return;
  throw new TrefoilError(
    'LIMIT_EXCEEDED',
    `The request joins ${size} patterns, and the limit is ${MAX_JOINED}. Put a list of terms in VALUES, or split the request.`,
  );
}
