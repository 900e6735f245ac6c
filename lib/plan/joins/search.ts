// Finds a good order for an inner join. A greedy order comes first. Only while the best plan so far is dear enough to
// repay it does the search go on: to other starting points, to samples, and to dynamic programming.
import type { Expression } from '../../sparql/algebra.js';
import { weightOf } from '../alternatives.js';
import type { Needs, Planner } from '../context.js';
import * as costs from '../costs.js';
import type { Node } from '../logical/nodes.js';
import { EMPTY_PLAN, filterPlan } from '../make-plan.js';
import type { Plan } from '../plan.js';
import { searchBlocks } from './dynamic-programming.js';
import { JoinGraph, type Part } from './graph.js';
import { fanOut } from './join-plan.js';

/** Below this cost, building the hash table on the other side cannot gain enough to be worth considering. */
const ONE_WAY_COST = 30_000;
const MOST_STARTS = 6;

function weightOfPart({ operand }: Part): number {
  return weightOf(operand.plans[0]);
}

export function planJoin(
  nodes: readonly Node[],
  conditions: readonly Expression[],
  needs: Needs,
  planner: Planner,
): readonly Plan[] {
  const graph = new JoinGraph(nodes, conditions, needs, planner);
  if (graph.leaves.some(({ operand }) => operand.plans[0] === EMPTY_PLAN)) return [EMPTY_PLAN];
  // An input that is one row without columns changes nothing, but a condition may be waiting for what it could bind.
  const needed = graph.leaves.filter(({ operand }) => !isUnit(operand.plans[0]) || operand.needs.variables.length > 0);
  const leaves = (needed.length > 0 ? needed : [graph.leaves[0]]).sort((a, b) => weightOfPart(a) - weightOfPart(b));
  const { plans } = search(graph, leaves, planner).operand;
  return plans.map((plan) => filterPlan(plan, graph.finalConditions, needs.variables));
}

function isUnit({ step, variables }: Plan): boolean {
  return step.operator === 'values' && step.rows.length === 1 && variables.length === 0;
}

function search(graph: JoinGraph, leaves: readonly Part[], planner: Planner): Part {
  const best = greedy(graph, leaves, 0, Infinity, planner);
  if (!best) throw new Error('A search without a bound found no order for a join.');
  return improved(graph, leaves, best, planner);
}

function improved(graph: JoinGraph, leaves: readonly Part[], first: Part, planner: Planner): Part {
  let best = first;
  if (leaves.length === 1) return best;
  let spent = 0;
  const affords = (price: number): boolean => {
    spent += price;
    return planner.thorough || spent < costs.PLANNING_SHARE * weightOfPart(best);
  };
  const pass = leaves.length * costs.PLANNING_STEP;

  if (leaves.length > 2 && planner.uses('sample-joins')) {
    graph.sampling = affords(leaves.length * costs.SAMPLE);
    if (graph.sampling) best = greedy(graph, leaves, 0, Infinity, planner) ?? best;
    else spent = 0;
  }
  for (let start = 1; start < Math.min(leaves.length, MOST_STARTS) && affords(pass) && planner.step(); start++) {
    best = greedy(graph, leaves, start, weightOfPart(best), planner) ?? best;
  }
  if (leaves.length === 2 || !affords(pass)) return best;
  const ordered = best.members.map((number) => graph.leaves[number]);
  const found = searchBlocks(
    graph,
    ordered,
    weightOfPart(best),
    () => affords(2 * costs.PLANNING_STEP) && planner.step(),
  );
  return found && weightOfPart(found) <= weightOfPart(best) ? found : best;
}

/** Joins next whatever leaves the fewest rows. Gives up once the plan costs more than `bound`. */
function greedy(
  graph: JoinGraph,
  leaves: readonly Part[],
  start: number,
  bound: number,
  planner: Planner,
): Part | undefined {
  let part = leaves[start];
  const rest = leaves.toSpliced(start, 1);
  while (rest.length > 0) {
    const [left] = part.operand.plans;
    if (left.cost > bound) return undefined;
    let next = 0;
    let fewest = Infinity;
    for (const [position, candidate] of rest.entries()) {
      const [plan] = candidate.operand.plans;
      const linked = graph.connected(part, candidate);
      let growth = fanOut(left, plan, planner.graphs);
      if (linked)
        growth =
          plan.cost >= costs.IMPOSSIBLE
            ? 1
            : growth * graph.correction(part, candidate) * costs.selectivity(graph.conditionsBetween(part, candidate));
      else if (growth > 1) growth += costs.IMPOSSIBLE * Math.log(growth);
      if (growth < fewest) [next, fewest] = [position, growth];
    }
    part = graph.join(part, rest.splice(next, 1)[0], planner.thorough || left.cost > ONE_WAY_COST);
  }
  return weightOfPart(part) < bound || bound === Infinity ? part : undefined;
}
