// Lets bindings flow into OPTIONAL, UNION, subqueries and paths. A bind join hands its right side the distinct keys
// of its left rows, and the right side joins them in as early as it can without changing what it yields for them.
import { isDeterministic } from '../../expr/analysis.js';
import { common, NO_VARIABLES, unite, type Variables, variablesAmong } from '../variables.js';
import { join, type Node, sided, union } from './nodes.js';
import { withInput } from './traverse.js';

/** The variables whose values can be passed into a node. */
export function seedable(node: Node): Variables {
  switch (node.type) {
    case 'quad':
    case 'path':
      return node.certain;
    case 'join':
      // A seed reads the nearest bind join above it, so no other may come between the two.
      return holdsSeed(node) ? NO_VARIABLES : node.inputs.map(endpointOf).reduce(unite, node.certain);
    case 'service':
      return unite(node.answered, endpointOf(node));
    case 'union':
      return node.inputs.map(seedable).reduce(common);
    case 'sided':
      return seedable(node.left);
    case 'filter':
      return node.conditions.every(isDeterministic) ? seedable(node.input) : NO_VARIABLES;
    case 'extend':
      return isDeterministic(node.expression) ? seedable(node.input) : NO_VARIABLES;
    case 'group':
    case 'project':
      return common(seedable(node.input), node.type === 'group' ? node.keys : node.projected);
    case 'lateral':
    case 'distinct':
      return seedable(node.input);
    default:
      return NO_VARIABLES;
  }
}

function holdsSeed(node: Node): boolean {
  if ('inputs' in node) return node.inputs.some(holdsSeed);
  if (node.type === 'sided') return holdsSeed(node.left);
  return 'input' in node ? holdsSeed(node.input) : node.type === 'seed';
}

function endpointOf(node: Node): Variables {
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
