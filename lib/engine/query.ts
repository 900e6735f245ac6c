// Runs a parsed query on a snapshot, in the calling thread.
import { cheapestPlan } from '../plan/index.js';
import type { Plan, Variables } from '../plan/plan.js';
import type { Pattern, Query } from '../sparql/algebra.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Answer, QueryOptions, Rows } from './answer.js';
import { Execution } from './query-execution.js';
import { answerOf, patternGoal, queryGoal } from './query-forms.js';

interface Prepared {
  readonly plan: Plan;
  /** The options that the plan depends on. */
  readonly settings: string;
}

/** Plans, never results, by snapshot and query. One lives for as long as the parser remembers its query's text. */
const PREPARED = new WeakMap<Snapshot['indexes'], WeakMap<Query, Prepared>>();

function prepare(snapshot: Snapshot, query: Query, options: QueryOptions): Plan {
  const { dataset, bindings, unionDefaultGraph, disabledRules, thorough } = options;
  const settings = JSON.stringify([dataset, bindings, unionDefaultGraph, disabledRules, thorough, !options.helpers]);
  let prepared = PREPARED.get(snapshot.indexes);
  if (!prepared) PREPARED.set(snapshot.indexes, (prepared = new WeakMap()));
  const known = prepared.get(query);
  if (known?.settings === settings) return known.plan;

  const { root, variables } = queryGoal(query, options);
  const plan = cheapestPlan(root, variables, snapshot, options);
  prepared.set(query, { plan, settings });
  return plan;
}

/** The snapshot must be held until the answer's rows are closed. */
export async function runQuery(snapshot: Snapshot, query: Query, options: QueryOptions = {}): Promise<Answer> {
  return answerOf(query, prepare(snapshot, query, options), new Execution(snapshot, options), options);
}

/** The solutions of a pattern, with a column for each of `variables`. */
export async function runPattern(
  snapshot: Snapshot,
  pattern: Pattern,
  variables: Variables,
  options: QueryOptions = {},
): Promise<Rows> {
  const { root } = patternGoal(pattern, variables, undefined, options);
  return new Execution(snapshot, options).solutions(cheapestPlan(root, variables, snapshot, options), variables);
}
