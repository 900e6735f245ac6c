// The planner's way in: from a logical plan, through the rules, to the cheapest physical plan or its alternatives.
import type { Snapshot } from '../store/snapshot.js';
import type { JoinMethod, PlannerOptions } from './context.js';
import { IMPOSSIBLE } from './costs.js';
import { supplyEndpoints } from './logical/endpoints.js';
import type { Node } from './logical/nodes.js';
import type { Plan } from './plan.js';
import { CostPlanner } from './planner.js';
import { applyRules } from './rules/index.js';
import { Statistics } from './statistics.js';
import type { Variables } from './variables.js';

const JOIN_METHODS: readonly JoinMethod[] = [
  'index-join',
  'hash-join',
  'merge-join',
  'bind-join',
  'intersect',
  'nested-loop-join',
];

/** The plan yields those of `variables` that the node can bind, in any order. */
export function cheapestPlan(root: Node, variables: Variables, snapshot: Snapshot, options: PlannerOptions): Plan {
  return plansFor(root, variables, snapshot, options)[0];
}

function plansFor(root: Node, variables: Variables, snapshot: Snapshot, options: PlannerOptions): readonly Plan[] {
  const statistics = Statistics.of(snapshot);
  const node = supplyEndpoints(applyRules(root, { statistics }, options.disabledRules ?? []));
  return new CostPlanner(statistics, options).plan(node, { variables, duplicates: true });
}

/**
 * The plan that `cheapestPlan` gives, then dearer ones that it was chosen over: those that deliver another order, and
 * for each join method the best that uses it wherever it can.
 */
export function alternativePlans(
  root: Node,
  variables: Variables,
  snapshot: Snapshot,
  options: PlannerOptions,
): Plan[] {
  const [chosen, ...others] = plansFor(root, variables, snapshot, options);
  others.push(...JOIN_METHODS.map((prefer) => cheapestPlan(root, variables, snapshot, { ...options, prefer })));
  const dearer = others
    .filter((plan) => plan.cost >= chosen.cost && plan.cost < IMPOSSIBLE)
    .sort((a, b) => a.cost - b.cost);
  const shapes = new Set<string>();
  return [chosen, ...dearer].filter((plan) => shapes.size < shapes.add(shapeOf(plan)).size);
}

function shapeOf({ step, inputs }: Plan): string {
  return `${JSON.stringify(step)}(${inputs.map(shapeOf).join()})`;
}
