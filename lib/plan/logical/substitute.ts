// Puts terms in place of variables throughout a logical plan: the meaning of EXISTS, and of a query's parameters.
// https://www.w3.org/TR/sparql11-query/#defn_substitute
import type { Term } from '../../rdf/terms.js';
import { type Expression, isVariable, type Slot, type Variable } from '../../sparql/algebra.js';
import { call, constant, mapExpression, truth } from '../expressions.js';
import type { Variables } from '../variables.js';
import * as nodes from './nodes.js';
import type { GraphScope, Node, NodeOf } from './nodes.js';
import { mapInputs } from './traverse.js';

export type Bindings = ReadonlyMap<Variable, Term>;

/** A subquery's unprojected variables are its own, unless `everywhere` is set. The result binds none of the variables. */
export function substitute(root: Node, bindings: Bindings, everywhere = false): Node {
  if (bindings.size === 0) return root;
  const slot = (value: Slot): Slot => (isVariable(value) ? (bindings.get(value) ?? value) : value);
  const scope = (graph: GraphScope): GraphScope =>
    graph.type === 'named' ? { ...graph, name: slot(graph.name) } : graph;
  const rest = (variables: Variables): Variables => variables.filter((variable) => !bindings.has(variable));
  const value = (expression: Expression): Expression => substituteInExpression(expression, bindings);

  function visit(node: Node): Node {
    switch (node.type) {
      case 'quad':
        return nodes.quad(slot(node.subject), slot(node.predicate), slot(node.object), scope(node.graph));
      case 'path':
        return nodes.path(slot(node.subject), node.path, slot(node.object), scope(node.graph));
      case 'graphs':
        return nodes.graphs(slot(node.name));
      case 'values':
        return compatibleRows(node, bindings);
      case 'service': {
        const fixed = node.variables.filter((variable) => bindings.has(variable));
        const row = nodes.values(fixed, [fixed.map((variable) => bindings.get(variable))]);
        return nodes.project(nodes.join([row, node]), rest(node.variables));
      }
      case 'sided': {
        const { conditions, overlap } = node.rule;
        // Both sides of a MINUS have a parameter's value, so they always share a variable.
        const shared = everywhere && overlap?.some((variable) => bindings.has(variable));
        const open = overlap && !shared ? rest(overlap) : undefined;
        const rule = { ...node.rule, conditions: conditions.map(value), overlap: open };
        return nodes.sided(visit(node.left), visit(node.right), rule);
      }
      case 'lateral':
        return nodes.lateral(visit(node.input), visit(node.pattern), node.rule);
      case 'filter':
        return nodes.filter(visit(node.input), node.conditions.map(value));
      case 'extend': {
        const fixed = bindings.get(node.variable);
        if (fixed === undefined) return nodes.extend(visit(node.input), node.variable, value(node.expression));
        const agrees = call('coalesce', call('sameterm', value(node.expression), constant(fixed)), truth(true));
        return nodes.filter(visit(node.input), [agrees]);
      }
      case 'group': {
        const aggregates = node.aggregates.map((a) => (a.argument ? { ...a, argument: value(a.argument) } : a));
        return nodes.group(visit(node.input), rest(node.keys), aggregates, node.total);
      }
      case 'project': {
        const visible = everywhere
          ? bindings
          : new Map([...bindings].filter(([name]) => node.projected.includes(name)));
        return nodes.project(substitute(node.input, visible, everywhere), rest(node.projected));
      }
      default:
        return mapInputs(node, visit);
    }
  }
  return visit(root);
}

function substituteInExpression(expression: Expression, bindings: Bindings): Expression {
  return mapExpression(expression, (part) => {
    if (part.type === 'call') return part.name === 'bound' && part.args[0].type === 'term' ? truth(true) : part;
    const term = part.type === 'variable' ? bindings.get(part.variable) : undefined;
    return term === undefined ? part : constant(term);
  });
}

function compatibleRows(node: NodeOf<'values'>, bindings: Bindings): Node {
  const fixed = node.variables.map((variable) => bindings.get(variable));
  if (fixed.every((term) => term === undefined)) return node;
  const free = (_: unknown, column: number): boolean => fixed[column] === undefined;
  const rows = node.rows.filter((row) => row.every((term, c) => term === undefined || (fixed[c] ?? term) === term));
  return nodes.values(
    node.variables.filter(free),
    rows.map((row) => row.filter(free)),
  );
}
