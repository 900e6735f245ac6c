// Walking and rebuilding logical plans. A lateral pattern is never entered: it has no meaning until a row is put in.
import { isDeterministic } from '../../expr/analysis.js';
import type { Expression } from '../../sparql/algebra.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { mapSame } from '../expressions.js';
import { common, unite, type Variables } from '../variables.js';
import * as nodes from './nodes.js';
import type { Node } from './nodes.js';

type Unary = Extract<Node, { input: Node }>;

export function withInput(node: Unary, input: Node): Node {
  if (input === node.input) return node;
  switch (node.type) {
    case 'lateral':
      return nodes.lateral(input, node.pattern, node.rule);
    case 'filter':
      return nodes.filter(input, node.conditions);
    case 'extend':
      return nodes.extend(input, node.variable, node.expression);
    case 'group':
      return nodes.group(input, node.keys, node.aggregates, node.total);
    case 'sort':
      return nodes.sort(input, node.keys, node.limit);
    case 'project':
      return nodes.project(input, node.projected);
    case 'distinct':
      return nodes.distinct(input);
    case 'slice':
      return nodes.slice(input, node.offset, node.limit);
  }
}

/** Rebuilds a node over its inputs, changed in order, and gives the node itself back if none changed. */
export function mapInputs(node: Node, change: (input: Node) => Node): Node {
  switch (node.type) {
    case 'quad':
    case 'path':
    case 'graphs':
    case 'values':
    case 'seed':
    case 'service':
      return node;
    case 'join':
    case 'union': {
      const inputs = mapSame(node.inputs, change);
      return inputs === node.inputs ? node : nodes[node.type](inputs);
    }
    case 'sided': {
      const left = change(node.left);
      const right = change(node.right);
      return left === node.left && right === node.right ? node : nodes.sided(left, right, node.rule);
    }
    default:
      return withInput(node, change(node.input));
  }
}

/** Applies a change to every node, inputs first. */
export function rewrite(root: Node, change: (node: Node) => Node): Node {
  const visit = (node: Node): Node => change(mapInputs(node, visit));
  return visit(root);
}

/** Rebuilds a filter or a sided join with other conditions. Any other node has none. */
export function mapConditions(
  node: Node,
  change: (conditions: readonly Expression[], input: Node | undefined) => readonly Expression[],
): Node {
  if (node.type === 'filter') {
    const conditions = change(node.conditions, node.input);
    return conditions === node.conditions ? node : nodes.filter(node.input, conditions);
  }
  if (node.type !== 'sided' || node.rule.conditions.length === 0) return node;
  const conditions = change(node.rule.conditions, undefined);
  return conditions === node.rule.conditions ? node : nodes.sided(node.left, node.right, { ...node.rule, conditions });
}

/** A node's inputs, and the pattern of a lateral join. */
export function partsOf(node: Node): readonly Node[] {
  if ('inputs' in node) return node.inputs;
  if (node.type === 'sided') return [node.left, node.right];
  if (node.type === 'lateral') return [node.input, node.pattern];
  return 'input' in node ? [node.input] : [];
}

/** The expressions that a node evaluates itself. */
export function expressionsOf(node: Node): readonly Expression[] {
  if ('rule' in node) return node.rule.conditions;
  if (node.type === 'group') return node.aggregates.flatMap(({ argument }) => argument ?? []);
  return node.type === 'filter' ? node.conditions : node.type === 'extend' ? [node.expression] : [];
}

/** Whether a second run would give the same solutions, as it would not with RAND or BNODE anywhere inside. */
export function isRepeatable(node: Node): boolean {
  return expressionsOf(node).every(isDeterministic) && partsOf(node).every(isRepeatable);
}

/** The variables whose values from outside would reach into a node: those it binds, and those it only reads. */
export function mentioned(node: Node): Variables {
  if (node.type === 'project') return common(node.projected, mentioned(node.input));
  const parts = node.type === 'service' ? [node.remote] : partsOf(node);
  return [node.variables, ...parts.map(mentioned), variablesOf(expressionsOf(node))].reduce(unite);
}

/** Whether joining a node with rows that may bind `others` leaves these variables as the node gave them. */
export function settledIn(node: Node, variables: Variables, others: Variables): boolean {
  return variables.every((variable) => node.certain.includes(variable) || !others.includes(variable));
}
