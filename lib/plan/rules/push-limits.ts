// Tells a sort how many rows are wanted of it, so that it keeps only those, and other work is done for those alone.
import { variablesOf } from '../../sparql/expression-variables.js';
import { distinct, type Node, type NodeOf, project, sided, sort, type SortKey } from '../logical/nodes.js';
import { mapInputs, rewrite, withInput } from '../logical/traverse.js';
import { common, unite, type Variables } from '../variables.js';

export function pushLimits(root: Node): Node {
  return rewrite(root, (node) =>
    node.type === 'slice' && node.limit < Infinity ? withInput(node, push(node.input, node.offset + node.limit)) : node,
  );
}

function push(node: Node, limit: number): Node {
  switch (node.type) {
    case 'sort':
      return sortBeforeBinds(node.input, node.keys, Math.min(limit, node.limit));
    case 'project':
    case 'extend':
    case 'union':
      return mapInputs(node, (input) => push(input, limit));
    case 'distinct': {
      // Sorting and removing duplicates can change places when the sort keys are all kept.
      const { input } = node;
      if (input.type !== 'project' || input.input.type !== 'sort' || input.input.limit < Infinity) return node;
      const { keys, input: rows } = input.input;
      if (!hasKeysAmong(keys, input.projected)) return node;
      return sort(distinct(project(rows, input.projected)), keys, limit);
    }
    default:
      return node;
  }
}

function hasKeysAmong(keys: readonly SortKey[], variables: Variables): boolean {
  return keys.every(({ variable }) => variables.includes(variable));
}

/** Splits the BINDs at the top of a node into those that the keys rest on, and those that can wait for the best rows. */
function withoutLateBinds(node: Node, needed: Variables, above: Variables, late: NodeOf<'extend'>[]): Node {
  if (node.type !== 'extend') return node;
  const read = variablesOf([node.expression]);
  // One that reads a variable before it is bound must stay before the BIND of that variable.
  const waits = !needed.includes(node.variable) && common(read, above).length === 0;
  if (waits) late.push(node);
  const input = withoutLateBinds(
    node.input,
    waits ? needed : unite(needed, read),
    waits ? above : [...above, node.variable],
    late,
  );
  return waits ? input : withInput(node, input);
}

function sortBeforeBinds(input: Node, keys: readonly SortKey[], limit: number): Node {
  const late: NodeOf<'extend'>[] = [];
  const rows = withoutLateBinds(
    input,
    keys.map(({ variable }) => variable),
    [],
    late,
  );
  return late.reduceRight((sorted, bind) => withInput(bind, sorted), limitedSort(rows, keys, limit));
}

/** An OPTIONAL keeps every row and their order, so if the keys are its left side's, only the first of those are joined. */
function limitedSort(input: Node, keys: readonly SortKey[], limit: number): Node {
  const isOptional = input.type === 'sided' && input.rule.kind === 'left';
  if (!isOptional || !hasKeysAmong(keys, input.left.certain)) return sort(input, keys, limit);
  return sided(limitedSort(input.left, keys, limit), input.right, input.rule);
}
