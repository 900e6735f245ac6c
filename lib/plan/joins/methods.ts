// Generates the alternatives for one join: index, intersection, bind, hash, merge and nested loop.
import type { Planner } from '../context.js';
import * as costs from '../costs.js';
import { seedable } from '../logical/seed.js';
import { distinctRows, domainOf, isBoundIn } from '../make-plan.js';
import type { Plan } from '../plan.js';
import { common, NO_VARIABLES, unite } from '../variables.js';
import { indexJoins } from './index-join.js';
import { intersections } from './intersect.js';
import { fanOut, joinedRows, joinPlan, type JoinRequest } from './join-plan.js';
import type { Operand } from './operand.js';

/** With this few left rows, nothing beats looking each of them up. */
const FEW_ROWS = 40;
/** Passing more than this share of the right side's keys to it saves too little to be worth planning. */
const MOST_KEYS_PASSED = 0.5;
/** A merge join compares at most this many columns, and checks any others pair by pair. */
const MOST_MERGE_KEYS = 2;

/** Adds to `plans` the ways to join one plan of the left side with the right side. */
export function joinAlternatives(
  left: Plan,
  right: Operand,
  request: JoinRequest,
  planner: Planner,
  plans: Plan[],
): void {
  const open = planner.step();
  const before = plans.length;
  indexJoins(left, right, request, planner, plans);
  const few =
    left.rows <= FEW_ROWS && plans.length > before && plans[before].cost < left.cost + 4 * FEW_ROWS * costs.PAGE;
  if (few && !planner.thorough && !planner.prefer) return;

  intersections(left, right, request, plans);
  bindJoin(left, right, request, planner, plans, open);
  tableJoin(left, right.plans[0], request, planner, plans);
  for (const plan of right.plans) mergeJoin(left, plan, request, plans);
}

/** Only the plans of the preferred method, if there is one and it applies. */
export function preferred(plans: readonly Plan[], { prefer }: Planner): readonly Plan[] {
  const chosen = prefer ? plans.filter(({ step }) => step.operator === prefer) : plans;
  return chosen.length > 0 ? chosen : plans;
}

function building(right: Plan, keys: number): number {
  return costs.TABLE + right.rows * (2 * costs.hashing(keys, right.rows) + right.variables.length * 2 * costs.COPY);
}

/** Holds the right side in memory, in a hash table if there is a key. */
function tableJoin(left: Plan, right: Plan, request: JoinRequest, planner: Planner, plans: Plan[]): void {
  const { rule, wanted } = request;
  const keys = common(right.variables, left.variables);
  const rows = joinedRows(left, right, request);
  const inputs = [left, right];
  if (keys.length > 0) {
    const setup = right.cost + building(right, keys.length);
    const work = setup + left.rows * costs.hashing(keys.length, right.rows);
    const worthFiltering =
      planner.thorough || left.cost + left.rows * costs.CHECK > right.rows * costs.CHECK + 5 * costs.TABLE;
    const bitmap = (rule.kind === 'inner' || rule.kind === 'semi') && worthFiltering && planner.uses('push-bitmaps');
    const pairs = left.rows * fanOut(left, right, request.graphs) * request.correction;
    const step = { operator: 'hash-join', rule, bitmap } as const;
    plans.push(joinPlan(left, right, wanted, { step, inputs, rows, pairs, work, setup, matchOrder: NO_VARIABLES }));
  }
  if (keys.length === 0 || planner.prefer === 'nested-loop-join' || left.rows * right.rows < FEW_ROWS ** 2) {
    const pairs = left.rows * right.rows;
    const setup = right.cost + costs.OPERATOR + right.rows * right.variables.length * costs.COPY;
    // An estimate that is too low costs a nested loop far more than it costs a hash join, hence the margin.
    const work = setup + (keys.length > 0 ? costs.TABLE + pairs * keys.length * costs.CHECK : 0);
    const step = { operator: 'nested-loop-join', rule } as const;
    plans.push(joinPlan(left, right, wanted, { step, inputs, rows, pairs, work, setup, matchOrder: NO_VARIABLES }));
  }
}

function mergeJoin(left: Plan, right: Plan, request: JoinRequest, plans: Plan[]): void {
  let length = 0;
  while (length < MOST_MERGE_KEYS && length < left.order.length && left.order[length] === right.order[length]) length++;
  if (length === 0) return;
  const keys = left.order.slice(0, length);
  const onKeys = {
    variables: keys,
    loose: NO_VARIABLES,
    domains: keys.map((key) => domainOf(right, key)),
    rows: right.rows,
  };
  const pairs = left.rows * fanOut(left, onKeys, request.graphs) * request.correction;
  const unchecked = common(left.variables, right.variables).length - length;
  // A long run of right rows that nothing matches is passed over several at a time, or is not read at all.
  const compared =
    left.rows + Math.min(right.rows, left.rows * (2 + Math.log2(1 + right.rows / Math.max(left.rows, 1))));
  const kept = Math.min(pairs, right.rows) * (right.variables.length - length + 1) * costs.COPY;
  const work =
    right.cost + costs.OPERATOR + compared * costs.MERGE + kept + pairs * unchecked * (costs.PAIR + costs.CHECK);
  const step = { operator: 'merge-join', rule: request.rule, keys } as const;
  const rows = joinedRows(left, right, request);
  plans.push(
    joinPlan(left, right, request.wanted, {
      step,
      inputs: [left, right],
      rows,
      pairs,
      work,
      setup: right.startup,
      matchOrder: NO_VARIABLES,
    }),
  );
}

function bindJoin(
  left: Plan,
  right: Operand,
  request: JoinRequest,
  planner: Planner,
  plans: Plan[],
  open: boolean,
): void {
  const { node } = right;
  // A service whose address is a variable cannot run any other way.
  const required = right.plans[0].cost >= costs.IMPOSSIBLE;
  if (!node || !(required || (open && planner.uses('pass-bindings')))) return;
  const keys = seedable(node, request.rule).filter((variable) => isBoundIn(left, variable));
  if (keys.length === 0) return;
  const given = distinctRows(left, keys);
  if (given * costs.ORDERED_PROBE > right.plans[0].cost && !planner.prefer) return;
  const narrows = given < MOST_KEYS_PASSED * distinctRows(right.plans[0], keys);
  if (!narrows && given > FEW_ROWS && !required && !planner.prefer && !planner.thorough) return;

  const seeded = planner.planSeeded(node, keys, given, {
    ...right.needs,
    variables: unite(right.needs.variables, keys),
  });
  const whole = right.plans[0];
  const rows = required ? left.rows : joinedRows(left, whole, request);
  const pairs = required ? left.rows : left.rows * fanOut(left, whole, request.graphs);
  const passing =
    costs.TABLE +
    left.rows * (2 * costs.hashing(keys.length, given) + left.variables.length * costs.COPY) +
    given * costs.SORT;
  // The right side runs once for each lot of left rows, so a part of it that ignores the keys is paid for again.
  const work =
    passing + seeded.cost * (1 + Math.log10(1 + left.rows / costs.ROWS_PER_PAGE)) + building(seeded, keys.length);
  const step = { operator: 'bind-join', rule: request.rule, keys } as const;
  plans.push(
    joinPlan(left, seeded, request.wanted, {
      step,
      inputs: [left, seeded],
      rows,
      pairs,
      work,
      setup: seeded.startup,
      matchOrder: NO_VARIABLES,
    }),
  );
}
