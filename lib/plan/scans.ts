// The alternative plans for one quad pattern with its own conditions: scans in each useful order, narrowed to ranges
// of ids where the conditions allow, and scans of distinct values where duplicates do not matter.
import { idRanges } from '../expr/analysis.js';
import type { Expression, Variable } from '../sparql/algebra.js';
import { accessesFor, orderOf, prefixIds, rowsRead } from './access.js';
import type { Needs, Planner } from './context.js';
import * as costs from './costs.js';
import { variablesOf } from '../sparql/expression-variables.js';
import { EMPTY_PLAN, filterPlan, leafPlan, visibleOrder } from './make-plan.js';
import type { Access, Interval, Plan } from './plan.js';
import { domainIn, type QuadPattern } from './quad-pattern.js';
import { common, NO_VARIABLES, unite, type Variables } from './variables.js';

/** Below this many rows, finding ranges takes longer than filtering. */
const FEWEST_ROWS_FOR_RANGES = 500;

export interface Scans {
  readonly plans: readonly Plan[];
  /** How many quads match and pass the conditions. */
  readonly rows: number;
}

interface Narrowing {
  readonly intervals: readonly Interval[];
  /** The share of the looked-up rows that lie in the intervals. */
  readonly share: number;
  /** The conditions that rows in the intervals may still fail. */
  readonly rest: readonly Expression[];
}

export function planScans(
  pattern: QuadPattern,
  conditions: readonly Expression[],
  needs: Needs,
  planner: Planner,
): Scans {
  const accesses = accessesFor(pattern, NO_VARIABLES);
  const useRanges =
    conditions.length > 0 &&
    planner.uses('comparisons-to-ranges') &&
    (planner.thorough || pattern.rows >= FEWEST_ROWS_FOR_RANGES);
  const narrowings = accesses.map((access) => (useRanges ? narrow(access, conditions, planner) : undefined));
  const share = Math.min(...narrowings.map((n) => (n ? n.share * costs.selectivity(n.rest) : Infinity)));
  const rows = pattern.rows * (share === Infinity ? costs.selectivity(conditions) : share);
  if (share === 0) return { plans: [EMPTY_PLAN], rows };

  const plans: Plan[] = [];
  for (const [i, access] of accesses.entries()) {
    const narrowing = narrowings[i];
    const rest = narrowing?.rest ?? conditions;
    const variables = common(pattern.variables, unite(needs.variables, variablesOf(rest)));
    const scan = scanPlan(pattern, access, variables, narrowing, planner);
    plans.push(filterPlan(scan, rest, needs.variables, Math.min(1, rows / scan.rows)));

    if (needs.duplicates || narrowing || variables.length !== 1 || !planner.uses('count-from-trees')) continue;
    const values = distinctScanPlan(pattern, access, variables[0], NO_VARIABLES);
    if (values && values.rows < pattern.rows) plans.push(filterPlan(values, rest, needs.variables));
  }
  return { plans: plans.length > 1 ? plans.sort((a, b) => a.cost - b.cost) : plans, rows };
}

function narrow(access: Access, conditions: readonly Expression[], { statistics }: Planner): Narrowing | undefined {
  const variable = access.places[access.prefix];
  if (typeof variable !== 'string') return undefined;
  const own = conditions.filter((condition) => variablesOf([condition]).every((read) => read === variable));
  const ranges = own.length > 0 ? idRanges(own, variable) : undefined;
  if (!ranges) return undefined;

  const ids = prefixIds(access);
  const intervals: Interval[] = [];
  let rows = 0;
  let exact = true;
  for (const range of ranges) {
    const count = statistics.countWithin(access.index, ids, [range.from, range.to]);
    if (count === 0) continue;
    intervals.push([range.from, range.to]);
    rows += count;
    exact &&= range.exact;
  }
  const share = rows && rows / statistics.count(access.index, ids);
  return { intervals, share, rest: exact ? conditions.filter((condition) => !own.includes(condition)) : conditions };
}

function scanPlan(
  pattern: QuadPattern,
  access: Access,
  variables: Variables,
  narrowing: Narrowing | undefined,
  planner: Planner,
): Plan {
  const share = narrowing?.share ?? 1;
  const read = share * rowsRead(access, pattern, planner.statistics);
  const each = access.exact ? variables.length * costs.READ : (variables.length + 1) * costs.READ + costs.CHECK;
  // With no column to read, the positions of the range's ends say all.
  const pages = each === 0 ? 1 : 1 + read / costs.ROWS_PER_PAGE;
  return leafPlan(
    { operator: 'scan', access, intervals: narrowing?.intervals },
    variables,
    visibleOrder(orderOf(access), variables),
    variables.map((variable) => domainIn(pattern, variable)),
    pattern.rows * share,
    read * each + pages * costs.PAGE,
  );
}

/** Undefined unless the access has the variable's values in order, and all of its rows count. */
export function distinctScanPlan(
  pattern: QuadPattern,
  access: Access,
  variable: Variable,
  counters: Variables,
): Plan | undefined {
  if (!access.exact || access.places[access.prefix] !== variable) return undefined;
  const rows = domainIn(pattern, variable);
  const pages = Math.min(rows, 1 + pattern.rows / costs.ROWS_PER_PAGE);
  const work = pages * costs.PAGE + Math.min(pattern.rows * 2 * costs.READ, rows * costs.PAGE);
  const variables = [variable, ...counters];
  return leafPlan(
    { operator: 'distinct-scan', access, counters },
    variables,
    [variable],
    variables.map(() => rows),
    rows,
    work,
  );
}
