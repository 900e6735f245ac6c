// Gets its address to each `SERVICE ?endpoint`. A bind join does that where the variable is sure to be bound and can be
// passed in. Anywhere else, as after a BIND that could fail, the pattern is run once for each of the variable's values.
import { common, NO_VARIABLES, unite, type Variables, without } from '../variables.js';
import { join, type JoinRule, lateral, type Node, type NodeOf } from './nodes.js';
import { endpointOf, seedable } from './seed.js';
import { partsOf, rewrite } from './traverse.js';

const INNER: JoinRule = { kind: 'inner', conditions: [] };

export function supplyEndpoints(root: Node): Node {
  if (!hasVariableEndpoint(root)) return root;
  return rewrite(root, (node) => {
    if (node.type === 'sided') return perEndpoint(node.left, node.right, node.rule) ?? node;
    return node.type === 'join' ? suppliedJoin(node) : node;
  });
}

function hasVariableEndpoint(node: Node): boolean {
  return endpointOf(node).length > 0 || partsOf(node).some(hasVariableEndpoint);
}

/** The addresses that a node has to be given. */
function wanted(node: Node): Variables {
  if (node.type === 'project') return common(wanted(node.input), node.projected);
  const parts = partsOf(node);
  const lists = parts.map(wanted);
  const all = lists.reduce(unite, endpointOf(node));
  if (node.type === 'union' || all.length === 0) return all;
  // In a join any part can supply another. Otherwise only the first can.
  const suppliers = node.type === 'join' ? parts : parts.slice(0, 1);
  return without(all, suppliers.map((part, i) => without(part.variables, lists[i])).reduce(unite, NO_VARIABLES));
}

/** Undefined unless the left side has an address for the right that no bind join can pass. */
function perEndpoint(left: Node, right: Node, rule: JoinRule): Node | undefined {
  const passed = common(wanted(right), without(left.variables, wanted(left)));
  const unseeded = without(passed, common(left.certain, seedable(right, rule)));
  return unseeded.length > 0 ? lateral(left, right, { ...rule, passed }) : undefined;
}

function suppliedJoin({ inputs }: NodeOf<'join'>): Node {
  const waiting = inputs.filter((input) => wanted(input).length > 0);
  return waiting.reduce(
    (left, right) => perEndpoint(left, right, INNER) ?? join([left, right]),
    join(inputs.filter((input) => !waiting.includes(input))),
  );
}
