// Plans the joins whose sides cannot change places: OPTIONAL, MINUS, EXISTS and lateral patterns.
import { isDeterministic } from '../../expr/analysis.js';
import { worthKeeping } from '../alternatives.js';
import type { Needs, Planner } from '../context.js';
import * as costs from '../costs.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { distinct, join, type NodeOf, project } from '../logical/nodes.js';
import { testedEarly } from '../logical/test-early.js';
import { isRepeatable, mentioned } from '../logical/traverse.js';
import { distinctRows, EMPTY_PLAN } from '../make-plan.js';
import type { Plan } from '../plan.js';
import { common, NO_VARIABLES, unite, within, without } from '../variables.js';
import { joinPlan, type JoinRequest } from './join-plan.js';
import { joinAlternatives, preferred } from './methods.js';
import { operandOf } from './operand.js';

/** From this cost on, a semi-join is also planned from its right side, and it or an anti-join before other joins. */
const WORTH_REORDERING = 500_000;

export function planSided(node: NodeOf<'sided'>, needs: Needs, planner: Planner): readonly Plan[] {
  const { left, right, rule } = node;
  const shared = common(left.variables, right.variables);
  const read = unite(shared, variablesOf(rule.conditions));
  const all = unite(needs.variables, read);
  const random = !rule.conditions.every(isDeterministic);
  const lefts = planner.plan(left, { variables: all, duplicates: needs.duplicates || random });
  if (lefts[0] === EMPTY_PLAN) return lefts;
  const rightNeeds =
    rule.kind === 'left'
      ? { variables: all, duplicates: needs.duplicates || random }
      : { variables: read, duplicates: random };
  const operand = operandOf(right, [], rightNeeds, planner);

  // MINUS is a plain anti-join when a shared variable is sure to be bound on both sides.
  const overlaps = rule.overlap?.some(
    (variable) => left.certain.includes(variable) && right.certain.includes(variable),
  );
  const request: JoinRequest = {
    rule: overlaps ? { kind: rule.kind, conditions: rule.conditions } : rule,
    wanted: needs.variables,
    duplicates: needs.duplicates,
    correction: 1,
    graphs: planner.graphs,
  };
  const plans: Plan[] = [];
  for (const plan of lefts) joinAlternatives(plan, operand, request, planner, plans);
  const kept = worthKeeping(preferred(plans, planner));

  if (!(planner.thorough || kept[0].cost > WORTH_REORDERING) || !planner.step()) return kept;
  const reversible =
    rule.kind === 'semi' && rule.conditions.length === 0 && within(shared, common(left.certain, right.certain));
  const reversed = reversible ? planner.plan(join([left, distinct(project(right, shared))]), needs) : [];
  const early = planner.uses('test-early') ? testedEarly(node) : undefined;
  return worthKeeping([...kept, ...reversed, ...(early ? planner.plan(early, needs) : [])]);
}

export function planLateral(node: NodeOf<'lateral'>, needs: Needs, planner: Planner): readonly Plan[] {
  const { input, pattern, rule } = node;
  const reached = common(rule.passed ?? input.variables, mentioned(pattern));
  const visible = rule.kind === 'mark' ? NO_VARIABLES : without(pattern.variables, reached);
  const read = [reached, common(visible, input.variables), variablesOf(rule.conditions)];
  const variables = read.reduce(unite, needs.variables);
  const everyRow = rule.kind === 'mark' && !isRepeatable(pattern);
  const [left] = planner.plan(input, { variables, duplicates: needs.duplicates || everyRow });
  if (left === EMPTY_PLAN) return [left];

  const passed = common(reached, left.variables);
  const yields = common(visible, variables);
  const side = {
    variables: yields,
    loose: without(yields, pattern.certain),
    domains: yields.map(() => Math.max(left.rows, 1)),
    rows: 1,
  };
  const step = { operator: 'lateral-join', rule, pattern, passed, yields, everyRow } as const;
  const work = distinctRows(left, passed) * costs.SUBPLAN;
  return [
    joinPlan(left, side, needs.variables, {
      step,
      inputs: [left],
      rows: left.rows,
      pairs: left.rows,
      work,
      setup: 0,
      matchOrder: NO_VARIABLES,
    }),
  ];
}
