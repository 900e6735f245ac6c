// Plans that look a quad pattern up for each left row.
import { accessesFor, keysOf, orderOf, rowsRead } from '../access.js';
import type { Planner } from '../context.js';
import * as costs from '../costs.js';
import type { Access, Plan } from '../plan.js';
import { domainIn, type QuadPattern } from '../quad-pattern.js';
import { NO_VARIABLES } from '../variables.js';
import { domainOf } from '../make-plan.js';
import { fanOut, joinedRows, joinPlan, type JoinRequest, matchedShare, type Side } from './join-plan.js';
import type { Operand } from './operand.js';

/** Without a key, every left row reads the same range again. That is only sensible for this few. */
const MOST_ROWS_WITHOUT_KEY = 4;

export function sideOf(pattern: QuadPattern, rows: number): Side {
  const { variables } = pattern;
  return { variables, loose: NO_VARIABLES, domains: variables.map((variable) => domainIn(pattern, variable)), rows };
}

/** The cost of finding each left row's range, without reading it. */
export function probeCost(left: Plan, access: Access, rowsInIndex: number): number {
  const keys = keysOf(access);
  const ordered = keys.length === 0 || keys[0] === left.order[0];
  const pages = Math.min(Math.max(left.rows, 1), 1 + rowsInIndex / costs.ROWS_PER_PAGE);
  if (!ordered) return pages * costs.PAGE + left.rows * (pages < 2 ? costs.RANDOM_PROBE / 3 : costs.RANDOM_PROBE);
  const gap = Math.min(costs.ROWS_PER_PAGE, rowsInIndex / Math.max(left.rows, 1));
  return pages * costs.PAGE + left.rows * costs.ORDERED_PROBE * (1 + Math.log2(1 + gap) / 4);
}

export function indexJoins(left: Plan, right: Operand, request: JoinRequest, planner: Planner, plans: Plan[]): void {
  const { pattern } = right;
  if (!pattern) return;
  const side = sideOf(pattern, right.rows);
  const added = pattern.variables.filter(
    (variable) => !left.variables.includes(variable) && request.wanted.includes(variable),
  );
  // Where duplicates do not matter and the pattern adds nothing that is wanted, one match is as good as many.
  const testOnly =
    request.rule.kind === 'inner' && !request.duplicates && added.length === 0 && left.loose.length === 0;
  const base =
    testOnly && planner.uses('drop-duplicates-early') ? { ...request.rule, kind: 'semi' as const } : request.rule;
  const rule =
    right.conditions.length === 0 ? base : { ...base, conditions: [...right.conditions, ...base.conditions] };
  const rows = joinedRows(left, side, base === request.rule ? request : { ...request, rule: base });

  for (const access of accessesFor(pattern, left.variables)) {
    const keys = keysOf(access);
    if (keys.length === 0 && left.rows > MOST_ROWS_WITHOUT_KEY && !planner.thorough) continue;
    const inIndex = rowsRead(access, pattern, planner.statistics);
    let pairs = left.rows * inIndex * request.correction;
    for (const key of keys) pairs /= Math.max(domainIn(pattern, key), domainOf(left, key));
    if (keys.some((key) => request.graphs.includes(key)))
      pairs = Math.max(pairs, left.rows * fanOut(left, side, request.graphs));

    const columns = added.length + (access.exact ? 0 : 1) + (rule.conditions.length > 0 ? 1 : 0);
    const ranges = left.rows * Math.min(1, matchedShare(left, side, request.graphs) * request.correction);
    const reading =
      columns * (ranges * costs.RANGE + pairs * costs.READ) + (columns && (pairs / costs.ROWS_PER_PAGE) * costs.PAGE);
    const work = probeCost(left, access, inIndex) + reading + (access.exact ? 0 : pairs * costs.CHECK);
    const step = { operator: 'index-join', rule, access } as const;
    plans.push(
      joinPlan(left, side, request.wanted, {
        step,
        inputs: [left],
        rows,
        pairs,
        work,
        setup: 0,
        matchOrder: orderOf(access),
      }),
    );
  }
}
