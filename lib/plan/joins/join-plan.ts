// What is the same for every join method: the columns of the result, and how many rows to expect.
import type { Variable } from '../../sparql/algebra.js';
import * as costs from '../costs.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import type { JoinRule } from '../logical/nodes.js';
import { domainOf, visibleOrder } from '../make-plan.js';
import type { Plan, Step } from '../plan.js';
import { NO_VARIABLES, type Variables } from '../variables.js';

export interface JoinRequest {
  readonly rule: JoinRule;
  /** The variables that are wanted of the result. */
  readonly wanted: Variables;
  readonly duplicates: boolean;
  /** How many times more matches a sample found than independence would give. */
  readonly correction: number;
  /** The variables that stand for graphs. */
  readonly graphs: Variables;
}

/** The right side of a join, as far as estimates go. */
export type Side = Pick<Plan, 'variables' | 'loose' | 'domains' | 'rows'>;

/**
 * The values that a shared variable takes on the left, or Infinity if it does not narrow the join. Statements about one
 * thing mostly lie in one graph, so a variable for the graph counts only if no other is shared.
 */
function sharedDomain(left: Plan, right: Side, variable: Variable, graphs: Variables): number {
  const isShared = (other: Variable): boolean => !graphs.includes(other) && left.variables.includes(other);
  return graphs.includes(variable) && right.variables.some(isShared) ? Infinity : domainOf(left, variable);
}

/** How many right rows are compatible with one left row. A variable's smaller domain is taken to lie in its larger. */
export function fanOut(left: Plan, right: Side, graphs: Variables): number {
  let rows = right.rows;
  for (let column = 0; column < right.variables.length; column++) {
    const domain = sharedDomain(left, right, right.variables[column], graphs);
    if (domain < Infinity) rows /= Math.max(domain, right.domains[column], 1);
  }
  return rows;
}

/** The share of left rows that have a compatible right row. */
export function matchedShare(left: Plan, right: Side, graphs: Variables): number {
  let share = 1;
  for (let column = 0; column < right.variables.length; column++) {
    const domain = sharedDomain(left, right, right.variables[column], graphs);
    if (domain < Infinity) share *= Math.min(1, right.domains[column] / domain);
  }
  return Math.min(share, fanOut(left, right, graphs));
}

/** An anti-join is never trusted to remove everything. */
const FEWEST_UNMATCHED = 0.1;

export function joinedRows(left: Plan, right: Side, { rule, correction, graphs }: JoinRequest): number {
  const passing = correction * costs.selectivity(rule.conditions);
  if (rule.kind === 'mark') return left.rows;
  if (rule.kind === 'inner') return left.rows * fanOut(left, right, graphs) * passing;
  const matched = Math.min(1, matchedShare(left, right, graphs) * passing);
  if (rule.kind === 'left') return left.rows * (fanOut(left, right, graphs) * passing + 1 - matched);
  return left.rows * (rule.kind === 'semi' ? matched : Math.max(1 - matched, FEWEST_UNMATCHED));
}

export interface Method {
  readonly step: Step & { readonly rule: JoinRule };
  readonly inputs: readonly Plan[];
  readonly rows: number;
  /** How many pairs of rows the method finds. */
  readonly pairs: number;
  /** The cost of finding them, the right input's own included. */
  readonly work: number;
  /** The part of that work that comes before the first row. */
  readonly setup: number;
  /** By what the matches of one left row are sorted. */
  readonly matchOrder: Variables;
}

/** No run gets this far, and the estimate for a long product would otherwise overflow, and its costs with it. */
const MOST_ROWS = 1e18;

export function joinPlan(left: Plan, right: Side, wanted: Variables, method: Method): Plan {
  const { kind, marker, conditions } = method.step.rule;
  const extending = kind === 'inner' || kind === 'left';
  const variables: Variable[] = [];
  const domains: number[] = [];
  let loose = NO_VARIABLES;
  function add(variable: Variable, domain: number, mayBeUnbound: boolean): void {
    variables.push(variable);
    domains.push(domain);
    if (mayBeUnbound) loose = [...loose, variable];
  }

  let order = left.order;
  for (let column = 0; column < left.variables.length; column++) {
    const variable = left.variables[column];
    if (!wanted.includes(variable)) continue;
    const other = kind === 'inner' || kind === 'semi' ? right.variables.indexOf(variable) : -1;
    const filledIn = other >= 0 && kind === 'inner' && !right.loose.includes(variable);
    add(
      variable,
      Math.min(left.domains[column], other < 0 ? Infinity : right.domains[other]),
      !filledIn && left.loose.includes(variable),
    );
  }
  for (let column = 0; extending && column < right.variables.length; column++) {
    const variable = right.variables[column];
    if (!wanted.includes(variable) || left.variables.includes(variable)) continue;
    add(variable, right.domains[column], kind === 'left' || right.loose.includes(variable));
  }
  if (marker && wanted.includes(marker)) add(marker, 2, false);
  if (kind === 'inner' && method.matchOrder.length > 0 && hasOneRow(left)) order = method.matchOrder;

  // Pairs that nothing looks at are only counted.
  const looked =
    conditions.length > 0 ? conditions.length * costs.CONDITION + variablesOf(conditions).length * costs.COPY : 0;
  const listed = looked > 0 || (extending && variables.length > 0);
  const output = (listed ? method.pairs * (costs.PAIR + looked) : 0) + method.rows * variables.length * costs.COPY;
  return {
    step: method.step,
    inputs: method.inputs,
    variables,
    loose,
    order: visibleOrder(order, variables),
    domains,
    rows: Math.min(method.rows, MOST_ROWS),
    cost: left.cost + costs.OPERATOR + method.work + output,
    startup: left.startup + method.setup,
  };
}

/** An unbound variable does not count as given, so its matches come in another order. */
function hasOneRow({ step, loose }: Plan): boolean {
  return step.operator === 'values' && step.rows.length === 1 && loose.length === 0;
}
