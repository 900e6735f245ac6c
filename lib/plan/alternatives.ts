// Decides which of several equivalent plans are worth keeping.
import * as costs from './costs.js';
import type { Plan } from './plan.js';

const MOST_KEPT = 4;
/** An order is not worth more than this many times the cheapest plan's cost. */
const PRICE_OF_ORDER = 4;

/** Equivalent plans can differ in rows, where one drops duplicates, and every row costs its consumer something. */
export function weightOf(plan: Plan): number {
  return plan.cost + plan.rows * 2 * costs.PAIR;
}

/** The cheapest plan, then the cheapest for each order that it lacks and that a later operator might use. */
export function worthKeeping(plans: readonly Plan[]): readonly Plan[] {
  if (plans.length === 1) return plans;
  const kept: Plan[] = [];
  for (const plan of plans.toSorted((a, b) => weightOf(a) - weightOf(b))) {
    if (kept.length === MOST_KEPT || (kept.length > 0 && plan.cost > PRICE_OF_ORDER * kept[0].cost)) break;
    const first = plan.order.at(0);
    const second = plan.order.at(1);
    const covered = kept.some(({ order }) => !first || (order[0] === first && (!second || order[1] === second)));
    if (!covered) kept.push(plan);
  }
  return kept;
}

/** The cost of getting only the first `rows` rows. */
export function costOfFirst(plan: Plan, rows: number): number {
  return plan.startup + (plan.cost - plan.startup) * Math.min(1, rows / Math.max(plan.rows, 1));
}
