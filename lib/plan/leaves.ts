// Plans for the inputs that are not quad patterns: tables of values, the store's graphs, seeds and other endpoints.
import { isVariable } from '../sparql/algebra.js';
import type { Needs, Planner } from './context.js';
import * as costs from './costs.js';
import type { NodeOf } from './logical/nodes.js';
import { EMPTY_PLAN, leafPlan, narrowed, NO_INPUTS, UNIT_PLAN, valuesPlan } from './make-plan.js';
import type { Plan } from './plan.js';
import { common, NO_VARIABLES, unite, without } from './variables.js';

/** What another endpoint is expected to answer when it is given no bindings. */
const REMOTE_ROWS = 100_000;
const REMOTE_ROW_COST = 10_000;

export function planValues(node: NodeOf<'values'>, needs: Needs): Plan {
  if (node.rows.length === 0) return EMPTY_PLAN;
  const variables = common(node.variables, needs.variables);
  if (variables.length === 0 && node.rows.length === 1) return UNIT_PLAN;
  const columns = variables.map((variable) => node.variables.indexOf(variable));
  const whole = variables.length === node.variables.length;
  return valuesPlan(variables, whole ? node.rows : node.rows.map((row) => columns.map((column) => row[column])));
}

export function planGraphs({ name }: NodeOf<'graphs'>, needs: Needs, { statistics }: Planner): Plan {
  const graphs = statistics.snapshot.graphs();
  if (!isVariable(name)) return graphs.includes(statistics.id(name)) ? UNIT_PLAN : EMPTY_PLAN;
  if (graphs.length === 0) return EMPTY_PLAN;
  return narrowed(leafPlan({ operator: 'graphs' }, [name], [name], [graphs.length], graphs.length, 0), needs.variables);
}

export function planSeed({ variables, domains, rows }: NodeOf<'seed'>): Plan {
  return leafPlan({ operator: 'seed' }, variables, variables.length === 1 ? variables : NO_VARIABLES, domains, rows, 0);
}

export function planService(node: NodeOf<'service'>, seed: NodeOf<'seed'> | undefined, needs: Needs): Plan {
  const given = seed?.variables ?? NO_VARIABLES;
  const { endpoint } = node.pattern;
  const rows = seed && given.some((variable) => variable !== endpoint) ? seed.rows : REMOTE_ROWS;
  const variables = common(node.variables, needs.variables);
  const cost =
    isVariable(endpoint) && !given.includes(endpoint) ? costs.IMPOSSIBLE : costs.REQUEST + rows * REMOTE_ROW_COST;
  return {
    step: { operator: 'service', pattern: node.pattern },
    inputs: seed ? [planSeed(seed)] : NO_INPUTS,
    variables,
    loose: without(variables, unite(node.certain, given)),
    order: NO_VARIABLES,
    domains: variables.map(() => Math.max(rows, 1)),
    rows,
    cost,
    startup: cost,
  };
}
