// Explains a query: the plan that it runs, the alternatives, and on request what a real run did.
import type { ExplainedPlan } from '../plan/explain.js';
import type { Query } from '../sparql/algebra.js';
import type { Snapshot } from '../store/snapshot.js';
import type { QueryOptions } from './answer.js';
import { planQuery } from './query-plans.js';

export interface Explanation {
  readonly plan: ExplainedPlan;
  /** Cheapest first, starting with the one that is run. */
  readonly alternatives: readonly { readonly cost: number; readonly plan: ExplainedPlan }[];
}

export async function explainQuery(
  snapshot: Snapshot,
  query: Query,
  options: QueryOptions & { analyze?: boolean } = {},
): Promise<Explanation> {
  const plans = planQuery(snapshot, query, options);
  const alternatives = plans.map((plan) => ({ cost: plan.cost, plan: plan.explain() }));
  const answer = options.analyze ? await plans[0].open({ measure: true }) : undefined;
  if (answer && answer.type !== 'boolean') {
    try {
      while (await answer.rows.next());
    } finally {
      answer.rows.close();
    }
  }
  return { plan: plans[0].explain(), alternatives };
}
