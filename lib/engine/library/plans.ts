// The alternative plans of a query, for programs that study them. They are made and run in the calling thread.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type * as RDF from '@rdfjs/types';
import { parseQuery } from '../../sparql/parse.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { QueryOptions } from '../answer.js';
import { planQuery, type QueryPlan } from '../query-plans.js';
import { partsOf } from './parts.js';
import { type PartSource, quadsOf, type Solutions, solutionsOf } from './results.js';

export interface Plan extends Pick<QueryPlan, 'state' | 'variables' | 'explain'> {
  /** Runs the plan, which can be done once. It gives what `select`, `ask` or `construct` would. */
  open(): Promise<Solutions | boolean | AsyncIterableIterator<RDF.Quad>>;
}

async function open(plan: QueryPlan): ReturnType<Plan['open']> {
  const answer = await plan.open();
  if (answer.type === 'boolean') return answer.value;
  const parts = partsOf(answer);
  const source: PartSource = {
    async next() {
      await nextTurn();
      try {
        return (await parts.next()).value;
      } catch (error) {
        answer.rows.close();
        throw error;
      }
    },
    close: () => answer.rows.close(),
  };
  return answer.type === 'bindings' ? solutionsOf(source) : quadsOf(source);
}

export function plansOf(snapshot: Snapshot, text: string, baseIRI: string | undefined, options: QueryOptions): Plan[] {
  return planQuery(snapshot, parseQuery(text, { baseIRI }), options).map((plan) => ({
    get state() {
      return plan.state;
    },
    variables: plan.variables,
    explain: () => plan.explain(),
    open: () => open(plan),
  }));
}
