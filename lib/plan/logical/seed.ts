// Lets bindings flow into OPTIONAL, UNION, subqueries and paths. A bind join hands its right side the distinct keys
// of its left rows, and the right side joins them in as early as it can without changing what it yields for them.
import { variablesOf } from '../../sparql/expression-variables.js';
import { common, NO_VARIABLES, unite, type Variables, variablesAmong, without } from '../variables.js';
import { join, type JoinRule, type Node, sided, union } from './nodes.js';
import { expressionsOf, isRepeatable, mentioned, withInput } from './traverse.js';

/** The variables whose values can be passed into the right side of a join, which then runs once for each lot of keys. */
export function seedable(node: Node, { overlap = NO_VARIABLES }: JoinRule): Variables {
  return isRepeatable(node) ? accepted(node, overlap) : NO_VARIABLES;
}

/** Something between the node and the join can tell whether the `watched` variables are bound. */
function accepted(node: Node, watched: Variables): Variables {
  const below = (input: Node, read: Variables): Variables =>
    accepted(input, [watched, read, variablesOf(expressionsOf(node))].reduce(unite));
  switch (node.type) {
    case 'quad':
    case 'path':
      return node.certain;
    case 'join':
      // A seed reads the nearest bind join above it, so no other may come between the two.
      return holdsSeed(node) ? NO_VARIABLES : node.inputs.map(endpointOf).reduce(unite, node.certain);
    case 'service': {
      // A silent failure yields the seed's own rows, in place of one solution that binds nothing.
      const { certain } = node.remote;
      return unite(node.pattern.silent ? without(certain, watched) : certain, endpointOf(node));
    }
    case 'union':
      return node.inputs.map((input) => accepted(input, watched)).reduce(common);
    case 'sided':
      return below(node.left, node.right.variables);
    case 'lateral':
      return below(node.input, mentioned(node.pattern));
    case 'filter':
    case 'extend':
      return below(node.input, NO_VARIABLES);
    case 'group':
      return common(below(node.input, node.keys), node.keys);
    case 'project':
      return common(accepted(node.input, watched), node.projected);
    case 'distinct':
      return below(node.input, node.variables);
    default:
      return NO_VARIABLES;
  }
}

function holdsSeed(node: Node): boolean {
  if ('inputs' in node) return node.inputs.some(holdsSeed);
  if (node.type === 'sided') return holdsSeed(node.left);
  return 'input' in node ? holdsSeed(node.input) : node.type === 'seed';
}

/** The variable that holds the address of a service, if the node is one and has that. */
export function endpointOf(node: Node): Variables {
  return node.type === 'service' ? variablesAmong([node.pattern.endpoint]) : NO_VARIABLES;
}

/** The node's solutions that agree with a row of the seed, whose variables must be seedable. */
export function withSeed(node: Node, seed: Node): Node {
  switch (node.type) {
    case 'union':
      return union(node.inputs.map((input) => withSeed(input, seed)));
    case 'sided':
      return sided(withSeed(node.left, seed), node.right, node.rule);
    case 'lateral':
    case 'filter':
    case 'extend':
    case 'group':
    case 'project':
    case 'distinct':
      return withInput(node, withSeed(node.input, seed));
    default:
      return join([seed, node]);
  }
}
