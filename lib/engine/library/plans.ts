// The alternative plans of a query, for programs that study them.
import type * as RDF from '@rdfjs/types';
import type { ExplainedPlan } from '../../plan/explain.js';
import { TrefoilError } from '../../rdf/errors.js';
import type { ListedPlan } from '../tasks/answers.js';
import { ASK, LIST_PLANS } from '../tasks/names.js';
import type { QueryArgs } from '../tasks/query.js';
import type { CallOptions, View } from './backend.js';
import type { Results } from './chunks.js';
import { type Solutions, solutionsOf, triplesOf } from './solutions.js';

export interface Plan {
  /** It is OPEN from `open()` until its results are read or closed. */
  readonly state: 'READY' | 'OPEN' | 'CLOSED';
  /** The variables of its solutions, without their question marks. */
  readonly variables: readonly string[];
  explain(): ExplainedPlan;
  /** Runs the plan, which can be done once. It gives what `select`, `ask` or `construct` would. */
  open(): Promise<Solutions | boolean | Results<RDF.Quad>>;
}

/** Takes over the view, which is released once all plans are closed or forgotten. */
export async function plansOf(view: View, request: QueryArgs, options: CallOptions): Promise<Plan[]> {
  const listed = await view.read(LIST_PLANS, request, options).catch((error: unknown) => {
    view.release();
    throw error;
  });
  let unclosed = listed.length;

  function planOf({ method, variables, plan, explained }: ListedPlan): Plan {
    const args = { ...request, method, plan };
    let state: Plan['state'] = 'READY';
    const close = (): void => {
      if (state === 'OPEN' && --unclosed === 0) view.release();
      state = 'CLOSED';
    };
    return {
      get state() {
        return state;
      },
      variables,
      explain: () => explained,
      async open() {
        if (state !== 'READY') throw new TrefoilError('INVALID_STATE', `Cannot open a plan that is ${state}.`);
        if (method === 'ask') {
          state = 'OPEN';
          return view.read(ASK, args, options).finally(close);
        }
        const parts = view.query(args, options);
        state = 'OPEN';
        return (method === 'select' ? solutionsOf : triplesOf)({
          ...parts,
          close() {
            parts.close();
            close();
          },
        });
      },
    };
  }
  return listed.map(planOf);
}
