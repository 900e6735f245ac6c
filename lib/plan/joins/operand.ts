// One side of a join, with all that the join methods need to know to use it in their different ways.
import { isDeterministic } from '../../expr/analysis.js';
import type { Expression } from '../../sparql/algebra.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import type { Needs, Planner } from '../context.js';
import { filter, type Node } from '../logical/nodes.js';
import { EMPTY_PLAN } from '../make-plan.js';
import type { Plan } from '../plan.js';
import { GRAPH, type QuadPattern, resolveQuad } from '../quad-pattern.js';
import { planScans } from '../scans.js';
import { within } from '../variables.js';

export interface Operand {
  /** The ways to compute it by itself, cheapest first. */
  readonly plans: readonly Plan[];
  readonly rows: number;
  readonly needs: Needs;
  /** Set if it is one quad pattern, which can be looked up for each left row, with `conditions` checked afterwards. */
  readonly pattern: QuadPattern | undefined;
  readonly conditions: readonly Expression[];
  /** Set if it is something else that bindings might be passed into. */
  readonly node: Node | undefined;
}

const NO_CONDITIONS: readonly Expression[] = [];

export function operandFromPlans(plans: readonly Plan[], needs: Needs, node?: Node): Operand {
  return { plans, rows: plans[0].rows, needs, pattern: undefined, conditions: NO_CONDITIONS, node };
}

export function operandOf(node: Node, conditions: readonly Expression[], needs: Needs, planner: Planner): Operand {
  if (node.type === 'filter' && node.input.type === 'quad' && node.conditions.every(isDeterministic)) {
    return operandOf(node.input, [...node.conditions, ...conditions], needs, planner);
  }
  if (node.type !== 'quad') {
    const filtered = filter(node, conditions);
    return operandFromPlans(planner.plan(filtered, needs), needs, filtered);
  }
  const pattern = resolveQuad(node, planner.statistics);
  if (!pattern) return operandFromPlans([EMPTY_PLAN], needs);
  const graph = pattern.places[GRAPH];
  if (typeof graph === 'string' && !planner.graphs.includes(graph)) planner.graphs.push(graph);
  const { plans, rows } = planScans(pattern, conditions, needs, planner);
  // After a lookup the conditions would see the left row, where a variable that the pattern lacks may be bound.
  if (!within(variablesOf(conditions), node.variables)) return operandFromPlans(plans, needs);
  return { plans, rows, needs, pattern, conditions, node: undefined };
}
