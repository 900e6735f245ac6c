// What each form of query asks of the planner, and how a plan's solutions become its answer.
import { Construct } from '../exec/construct.js';
import { Describe } from '../exec/describe.js';
import { accessBy } from '../plan/access.js';
import { constant } from '../plan/expressions.js';
import * as nodes from '../plan/logical/nodes.js';
import { substitute } from '../plan/logical/substitute.js';
import { type GraphChoice, translate } from '../plan/logical/translate.js';
import type { Node, Plan, Variables } from '../plan/plan.js';
import { resolveScope } from '../plan/quad-pattern.js';
import { Statistics } from '../plan/statistics.js';
import { FreshVariables, variablesAmong } from '../plan/variables.js';
import { BLANK, kindOf, type Term } from '../rdf/terms.js';
import {
  type Dataset,
  isVariable,
  type Pattern,
  type Query,
  type Slot,
  type TriplePattern,
  type Variable,
} from '../sparql/algebra.js';
import type { Answer, QueryOptions } from './answer.js';
import type { Execution } from './query-execution.js';

/** A logical plan, and the variables that are wanted of it. */
export interface Goal {
  readonly root: Node;
  readonly variables: Variables;
}

function graphChoice(own: Dataset | undefined, options: QueryOptions): GraphChoice {
  const dataset = options.dataset ?? own;
  if (!dataset) return { defaultGraph: { type: options.unionDefaultGraph ? 'merge' : 'default' } };
  const defaultGraph = { type: 'merge', among: dataset.defaultGraphs } as const;
  return { defaultGraph, namedGraphs: [...new Set(dataset.namedGraphs)] };
}

export function patternGoal(
  pattern: Pattern,
  variables: Variables,
  dataset: Dataset | undefined,
  options: QueryOptions,
): Goal {
  let root = translate(pattern, graphChoice(dataset, options), new FreshVariables());
  if (!options.bindings) return { root, variables };
  const bindings = new Map(
    Object.entries(options.bindings).map(([name, term]): [Variable, Term] => [`?${name}`, term]),
  );
  root = substitute(root, bindings, true);
  for (const [variable, term] of bindings) root = nodes.extend(root, variable, constant(term));
  return { root, variables };
}

function slotsOf(template: readonly TriplePattern[]): Slot[] {
  return template.flatMap(({ subject, predicate, object }) => [subject, predicate, object]);
}

/** With one triple and no blank node in the template, distinct solutions give distinct triples. */
function isOneToOne(template: readonly TriplePattern[]): boolean {
  return template.length === 1 && slotsOf(template).every((slot) => isVariable(slot) || kindOf(slot) !== BLANK);
}

export function queryGoal(query: Query, options: QueryOptions): Goal {
  const goalFor = (slots: readonly Slot[]): Goal =>
    patternGoal(query.pattern, variablesAmong(slots), query.dataset, options);
  const distinct = ({ root, variables }: Goal): Goal => ({
    root: nodes.distinct(nodes.project(root, variables)),
    variables,
  });
  switch (query.form) {
    case 'select':
      return goalFor(query.variables);
    case 'ask':
      return { root: nodes.slice(goalFor([]).root, 0, 1), variables: [] };
    case 'construct':
      return isOneToOne(query.template) ? distinct(goalFor(slotsOf(query.template))) : goalFor(slotsOf(query.template));
    case 'describe':
      return goalFor(query.resources);
  }
}

export async function answerOf(query: Query, plan: Plan, execution: Execution, options: QueryOptions): Promise<Answer> {
  switch (query.form) {
    case 'select':
      return {
        type: 'bindings',
        variables: query.variables.map((name) => name.slice(1)),
        rows: execution.solutions(plan, query.variables),
      };
    case 'ask': {
      const rows = execution.solutions(plan, []);
      try {
        return { type: 'boolean', value: (await rows.next()) !== undefined };
      } finally {
        rows.close();
      }
    }
    case 'construct': {
      const rows = execution.rows(
        plan,
        (root) => new Construct(root, query.template, isOneToOne(query.template), execution),
      );
      return { type: 'triples', prefixes: query.prefixes, rows };
    }
    case 'describe': {
      const { defaultGraph } = graphChoice(query.dataset, options);
      const {
        graph = null,
        graphs = [],
        merge = false,
      } = resolveScope(defaultGraph, Statistics.of(execution.snapshot)) ?? {};
      const bySubject = accessBy('spog', { places: ['?s', '?p', '?o', graph], graphs, merge }, ['?s']);
      const terms = query.resources.filter((slot): slot is Term => !isVariable(slot));
      return {
        type: 'triples',
        prefixes: query.prefixes,
        rows: execution.rows(plan, (root) => new Describe(root, terms, bySubject, execution)),
      };
    }
  }
}
