// Counts before it joins and filters. When a query only counts rows, and looks at just one variable of a quad pattern,
// that pattern can be replaced by its distinct values with how often each occurs, which the index has at hand.
import { isDeterministic } from '../../expr/analysis.js';
import type { Variable } from '../../sparql/algebra.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { common, unite, type Variables } from '../variables.js';
import { group, type Node, sided } from './nodes.js';
import { withInput } from './traverse.js';

/** The node with each solution standing for as many as `weight` says, if it has such a form. `read` stay bound. */
export function weighted(node: Node, read: Variables, weight: Variable): Node | undefined {
  switch (node.type) {
    case 'quad': {
      const keys = common(node.variables, read);
      const counted = keys.length === 1 && node.variables.length > 1;
      return counted ? group(node, keys, [{ name: 'count', distinct: false, variable: weight }], false) : undefined;
    }
    case 'filter':
    case 'extend': {
      const expressions = node.type === 'filter' ? node.conditions : [node.expression];
      if (!expressions.every(isDeterministic)) return undefined;
      const input = weighted(node.input, unite(read, variablesOf(expressions)), weight);
      return input && withInput(node, input);
    }
    case 'sided': {
      const { left, right, rule } = node;
      if (!rule.conditions.every(isDeterministic)) return undefined;
      const all = [read, right.variables, variablesOf(rule.conditions)].reduce(unite);
      const input = weighted(left, all, weight);
      return input && sided(input, right, rule);
    }
    default:
      return undefined;
  }
}
