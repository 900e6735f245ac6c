// The alternative plans of a query, each of which can be looked at and run once.
import type { Measurement } from '../exec/context.js';
import type { State } from '../exec/operator.js';
import { costOf, type ExplainedPlan, explainPlan } from '../plan/explain.js';
import { alternativePlans } from '../plan/index.js';
import { checkPlan } from '../plan/integrity.js';
import type { Plan } from '../plan/plan.js';
import { TrefoilError } from '../rdf/errors.js';
import type { Query } from '../sparql/algebra.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Answer, QueryOptions, Rows } from './answer.js';
import { Execution } from './query-execution.js';
import { answerOf, queryGoal } from './query-forms.js';

export class QueryPlan {
  /** The variables of its solutions, without their question marks. */
  readonly variables: readonly string[];
  readonly cost: number;
  readonly #plan: Plan;
  readonly #query: Query;
  readonly #snapshot: Snapshot;
  readonly #options: QueryOptions;
  #measurements: Map<Plan, Measurement> | undefined;
  #state: State = 'READY';

  constructor(plan: Plan, variables: readonly string[], query: Query, snapshot: Snapshot, options: QueryOptions) {
    this.variables = variables;
    this.cost = costOf(plan);
    this.#plan = plan;
    this.#query = query;
    this.#snapshot = snapshot;
    this.#options = options;
  }

  get state(): State {
    return this.#state;
  }

  /** After a measured run, with each operator's real rows and time. */
  explain(): ExplainedPlan {
    const names = { terms: this.#snapshot.dictionary, prefixes: this.#query.prefixes };
    return explainPlan(this.#plan, names, this.#measurements);
  }

  /** Runs the plan. It is OPEN until the answer's rows are closed. */
  async open({ measure = false } = {}): Promise<Answer> {
    if (this.#state !== 'READY') throw new TrefoilError('INVALID_STATE', `Cannot open a plan that is ${this.#state}.`);
    this.#state = 'CLOSED';
    if (measure) this.#measurements = new Map();
    const execution = new Execution(this.#snapshot, this.#options, { measurements: this.#measurements });
    const answer = await answerOf(this.#query, this.#plan, execution, this.#options);
    if (answer.type === 'boolean') return answer;
    this.#state = 'OPEN';
    const rows: Rows = {
      terms: answer.rows.terms,
      next: () => answer.rows.next(),
      close: () => {
        this.#state = 'CLOSED';
        answer.rows.close();
      },
    };
    return { ...answer, rows };
  }
}

/** The first is the one that `runQuery` runs, and the rest follow by cost. */
export function planQuery(snapshot: Snapshot, query: Query, options: QueryOptions = {}): QueryPlan[] {
  const { root, variables } = queryGoal(query, options);
  const names = variables.map((variable) => variable.slice(1));
  return alternativePlans(root, variables, snapshot, options).map((plan) => {
    checkPlan(plan);
    return new QueryPlan(plan, names, query, snapshot, options);
  });
}
