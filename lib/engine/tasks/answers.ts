// What a thread does with a program's query: it answers with lists of terms, which can cross threads.
import { type ExplainedPlan, explainPlan } from '../../plan/explain.js';
import { alternativePlans } from '../../plan/index.js';
import { checkPlan } from '../../plan/integrity.js';
import type { Plan } from '../../plan/plan.js';
import { TrefoilError } from '../../rdf/errors.js';
import { UNBOUND } from '../../rdf/ids.js';
import type { Term } from '../../rdf/terms.js';
import type { ClosureRequest } from '../../reason/closure.js';
import type { Query } from '../../sparql/algebra.js';
import { parseQuery } from '../../sparql/parse.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Answer, QueryOptions } from '../answer.js';
import type { Output } from '../pool/protocol.js';
import { Execution } from '../query-execution.js';
import { answerOf, queryGoal } from '../query-forms.js';
import { runQuery } from '../query.js';
import type { QueryArgs } from './query.js';

const METHODS = { select: 'select', ask: 'ask', construct: 'construct', describe: 'construct' } as const;

/** Batches are gathered up to this many rows, so that a small answer is one message. */
const ROWS_PER_PART = 256;

export interface AnswerArgs extends QueryArgs {
  /** The library's method, which must suit the query's form. */
  readonly method: (typeof METHODS)[Query['form']];
  /** One that `listPlans` gave for the same query and snapshot. */
  readonly plan?: Plan;
  /** Asks for the result of rules in place of an answer to the text. */
  readonly inference?: ClosureRequest;
}

export interface SortKey {
  readonly variable: string;
  readonly descending: boolean;
}

export interface AnswerPart {
  /** Three empty names for triples. */
  readonly variables: readonly string[];
  readonly order: readonly SortKey[];
  readonly length: number;
  /** Row after row. */
  readonly terms: readonly (Term | undefined)[];
}

export interface ListedPlan {
  readonly method: AnswerArgs['method'];
  readonly variables: readonly string[];
  readonly plan: Plan;
  readonly explained: ExplainedPlan;
}

/** The keys of the query's own ORDER BY, up to the first that is not a selected variable. */
function orderOf(query: Query): SortKey[] {
  if (query.form !== 'select') return [];
  let { pattern } = query;
  while (pattern.type === 'slice' || pattern.type === 'distinct' || pattern.type === 'reduced') pattern = pattern.input;
  if (pattern.type !== 'project' || pattern.input.type !== 'orderBy') return [];
  const order: SortKey[] = [];
  for (const { expression, descending } of pattern.input.keys) {
    if (expression.type !== 'variable' || !query.variables.includes(expression.variable)) break;
    order.push({ variable: expression.variable.slice(1), descending });
  }
  return order;
}

async function start(snapshot: Snapshot, args: AnswerArgs, given: QueryOptions): Promise<[Query, Answer]> {
  const query = parseQuery(args.text, args);
  if (METHODS[query.form] !== args.method) {
    const problem = `${args.method}() cannot run ${query.form.toUpperCase()}. Use ${METHODS[query.form]}().`;
    throw new TrefoilError('INVALID_ARGUMENT', problem);
  }
  const options = args.bindings ? { ...given, bindings: args.bindings } : given;
  if (!args.plan) return [query, await runQuery(snapshot, query, options)];
  return [query, await answerOf(query, args.plan, new Execution(snapshot, options), options)];
}

export async function ask(snapshot: Snapshot, args: AnswerArgs, options: QueryOptions): Promise<boolean> {
  const [, answer] = await start(snapshot, args, options);
  return answer.type === 'boolean' && answer.value;
}

/** Returns the last part, which may be empty. */
export async function* answerParts(
  snapshot: Snapshot,
  args: AnswerArgs,
  options: QueryOptions,
): AsyncGenerator<AnswerPart, AnswerPart> {
  if (args.inference) return yield* (await import('./infer.js')).inferredParts(snapshot, args.inference, options);
  const [query, answer] = await start(snapshot, args, options);
  if (answer.type === 'boolean') throw new TrefoilError('INVALID_ARGUMENT', 'The answer to ASK has no rows.');
  const { rows } = answer;
  const variables = answer.type === 'bindings' ? answer.variables : ['', '', ''];
  const order = orderOf(query);
  let part = { variables, order, length: 0, terms: [] as (Term | undefined)[] };
  try {
    for (let batch = await rows.next(); batch; batch = await rows.next()) {
      for (let row = 0; row < batch.length; row++) {
        for (let column = 0; column < variables.length; column++) {
          const id = batch.columns[column][row];
          part.terms.push(id === UNBOUND ? undefined : rows.terms.term(id));
        }
      }
      part.length += batch.length;
      if (part.length < ROWS_PER_PART) continue;
      yield part;
      part = { variables, order, length: 0, terms: [] };
    }
    return part;
  } finally {
    rows.close();
  }
}

/** Sends the answer in parts, and returns the last. */
export async function sendTerms(
  snapshot: Snapshot,
  args: AnswerArgs,
  options: QueryOptions,
  output: Output,
): Promise<AnswerPart> {
  const parts: AsyncGenerator<AnswerPart, AnswerPart | undefined> = answerParts(snapshot, args, options);
  try {
    for (;;) {
      const { done, value } = await parts.next();
      if (done) return value as AnswerPart;
      await output.send(value);
    }
  } finally {
    await parts.return(undefined);
  }
}

/** The alternatives, cheapest first. */
export function listPlans(snapshot: Snapshot, args: QueryArgs, given: QueryOptions): ListedPlan[] {
  const query = parseQuery(args.text, args);
  const options = { ...given, bindings: args.bindings };
  const { root, variables } = queryGoal(query, options);
  return alternativePlans(root, variables, snapshot, options).map((plan) => {
    checkPlan(plan);
    return {
      method: METHODS[query.form],
      variables: variables.map((variable) => variable.slice(1)),
      plan,
      explained: explainPlan(plan, { terms: snapshot.dictionary, prefixes: query.prefixes }),
    };
  });
}
