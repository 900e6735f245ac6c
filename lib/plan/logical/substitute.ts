// Puts terms in place of variables throughout a logical plan: the meaning of EXISTS, and of a query's parameters.
// https://www.w3.org/TR/sparql11-query/#defn_substitute
import { BLANK, kindOf, type Term } from '../../rdf/terms.js';
import {
  type Aggregate,
  type Expression,
  isVariable,
  type Pattern,
  type Slot,
  type Variable,
} from '../../sparql/algebra.js';
import { call, constant, mapExpression, truth } from '../expressions.js';
import type { Variables } from '../variables.js';
import * as nodes from './nodes.js';
import type { GraphScope, JoinRule, Node, NodeOf } from './nodes.js';
import { mapInputs } from './traverse.js';

export type Bindings = ReadonlyMap<Variable, Term>;

/** A subquery's unprojected variables are its own, unless `everywhere` is set. The result binds none of the variables. */
export function substitute(root: Node, bindings: Bindings, everywhere = false): Node {
  if (bindings.size === 0) return root;
  const slot = (value: Slot): Slot => (isVariable(value) ? (bindings.get(value) ?? value) : value);
  const scope = (graph: GraphScope): GraphScope =>
    graph.type === 'named' ? { ...graph, name: slot(graph.name) } : graph;
  const rest = (variables: Variables): Variables => variables.filter((variable) => !bindings.has(variable));
  const value = (expression: Expression): Expression => inExpression(expression, bindings, everywhere);

  function ruleOf({ rule }: NodeOf<'sided' | 'lateral'>): JoinRule {
    const { conditions, overlap } = rule;
    // Both sides of a MINUS have a parameter's value, so they always share a variable.
    const shared = everywhere && overlap?.some((variable) => bindings.has(variable));
    return { ...rule, conditions: conditions.map(value), overlap: overlap && !shared ? rest(overlap) : undefined };
  }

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
        // No other store has our blank nodes.
        const sent = new Map([...bindings].filter(([, term]) => kindOf(term) !== BLANK));
        const pattern = { ...node.pattern, input: inExpressionsOf(node.pattern.input, sent, everywhere) };
        return nodes.project(nodes.join([row, nodes.service(pattern, node.remote)]), rest(node.variables));
      }
      case 'sided':
        return nodes.sided(visit(node.left), visit(node.right), ruleOf(node));
      case 'lateral':
        return nodes.lateral(visit(node.input), visit(node.pattern), ruleOf(node));
      case 'filter':
        return nodes.filter(visit(node.input), node.conditions.map(value));
      case 'extend': {
        const fixed = bindings.get(node.variable);
        if (fixed === undefined) return nodes.extend(visit(node.input), node.variable, value(node.expression));
        const agrees = call('coalesce', call('sameterm', value(node.expression), constant(fixed)), truth(true));
        return nodes.filter(visit(node.input), [agrees]);
      }
      case 'group':
        return nodes.group(visit(node.input), rest(node.keys), inAggregates(node.aggregates, value), node.total);
      case 'project': {
        const visible = everywhere ? bindings : only(node.projected, bindings);
        return nodes.project(substitute(node.input, visible, everywhere), rest(node.projected));
      }
      default:
        return mapInputs(node, visit);
    }
  }
  return visit(root);
}

function only(variables: Variables, bindings: Bindings): Bindings {
  return new Map([...bindings].filter(([variable]) => variables.includes(variable)));
}

/** For what a service is asked. The variables that its patterns bind stay, and are joined with their values. */
function inExpressionsOf(root: Pattern, bindings: Bindings, everywhere: boolean): Pattern {
  const value = (expression: Expression): Expression => inExpression(expression, bindings, everywhere);
  function visit(pattern: Pattern): Pattern {
    switch (pattern.type) {
      case 'bgp':
      case 'path':
      case 'values':
        return pattern;
      case 'join':
      case 'union':
        return { ...pattern, inputs: pattern.inputs.map(visit) };
      case 'leftJoin': {
        const { left, right, condition } = pattern;
        return { ...pattern, left: visit(left), right: visit(right), condition: condition && value(condition) };
      }
      case 'minus':
        return { ...pattern, left: visit(pattern.left), right: visit(pattern.right) };
      case 'filter':
        return { ...pattern, input: visit(pattern.input), condition: value(pattern.condition) };
      case 'extend':
        return { ...pattern, input: visit(pattern.input), expression: value(pattern.expression) };
      case 'group':
        return { ...pattern, input: visit(pattern.input), aggregates: inAggregates(pattern.aggregates, value) };
      case 'orderBy': {
        const keys = pattern.keys.map((key) => ({ ...key, expression: value(key.expression) }));
        return { ...pattern, input: visit(pattern.input), keys };
      }
      case 'project': {
        const visible = everywhere ? bindings : only(pattern.variables, bindings);
        return { ...pattern, input: inExpressionsOf(pattern.input, visible, everywhere) };
      }
      default:
        return { ...pattern, input: visit(pattern.input) };
    }
  }
  return visit(root);
}

function inAggregates(aggregates: readonly Aggregate[], value: (argument: Expression) => Expression): Aggregate[] {
  return aggregates.map((each) => (each.argument ? { ...each, argument: value(each.argument) } : each));
}

function inExpression(expression: Expression, bindings: Bindings, everywhere: boolean): Expression {
  return mapExpression(expression, (part) => {
    if (part.type === 'exists') return { ...part, pattern: inExpressionsOf(part.pattern, bindings, everywhere) };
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
