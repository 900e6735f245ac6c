// Builds plan nodes, working out from their inputs whatever follows from them.
import type { Expression, ValuesRow, Variable } from '../sparql/algebra.js';
import * as costs from './costs.js';
import type { Plan, Step } from './plan.js';
import { common, NO_VARIABLES, type Variables } from './variables.js';

export const NO_INPUTS: readonly Plan[] = [];

export function domainOf(plan: Plan, variable: Variable): number {
  const column = plan.variables.indexOf(variable);
  return column < 0 ? Infinity : plan.domains[column];
}

export function isBoundIn(plan: Plan, variable: Variable): boolean {
  return plan.variables.includes(variable) && !plan.loose.includes(variable);
}

/** About how many distinct combinations of values these variables take. */
export function distinctRows(plan: Plan, variables: Variables): number {
  let product = 1;
  for (const variable of variables) if (plan.variables.includes(variable)) product *= domainOf(plan, variable);
  // Drawing with replacement from that many combinations.
  return product > 1000 * plan.rows
    ? plan.rows
    : Math.min(plan.rows, product * (1 - Math.exp((-1.5 * plan.rows) / product)));
}

/** The part of an order that can still be seen in these columns. */
export function visibleOrder(order: Variables, variables: Variables): Variables {
  for (let i = 0; i < order.length; i++) if (!variables.includes(order[i])) return order.slice(0, i);
  return order;
}

export function leafPlan(
  step: Step,
  variables: Variables,
  order: Variables,
  domains: readonly number[],
  rows: number,
  cost: number,
): Plan {
  return {
    step,
    inputs: NO_INPUTS,
    variables,
    loose: NO_VARIABLES,
    order,
    domains,
    rows,
    cost: costs.OPERATOR + cost,
    startup: 0,
  };
}

export function valuesPlan(variables: Variables, rows: readonly ValuesRow[]): Plan {
  return {
    step: { operator: 'values', rows },
    inputs: NO_INPUTS,
    variables,
    loose: variables.filter((_, column) => rows.some((row) => row[column] === undefined)),
    order: NO_VARIABLES,
    domains: variables.map(() => Math.max(1, rows.length)),
    rows: rows.length,
    cost: costs.OPERATOR + rows.length * variables.length * costs.PAGE,
    startup: 0,
  };
}

/** Spreading a plan would give it another shape in V8, and so slow down every function that reads plans. */
export function revised(
  plan: Plan,
  { step = plan.step, inputs = plan.inputs, loose = plan.loose, cost = plan.cost }: Partial<Plan>,
): Plan {
  const { variables, order, domains, rows, startup } = plan;
  return { step, inputs, variables, loose, order, domains, rows, cost, startup };
}

export const UNIT_PLAN = valuesPlan(NO_VARIABLES, [[]]);
export const EMPTY_PLAN: Plan = revised(valuesPlan(NO_VARIABLES, []), { cost: 0 });

interface Changes {
  readonly rows?: number;
  readonly order?: Variables;
  /** New variables that may be unbound. */
  readonly loose?: Variables;
  /** How many values a new variable takes, if not one for each row. */
  readonly domain?: number;
  /** Whether it reads all of its input before it yields a row. */
  readonly blocking?: boolean;
}

/** A step over one input, which costs `work` on top of it. */
export function unaryPlan(step: Step, input: Plan, variables: Variables, work: number, changes: Changes = {}): Plan {
  const rows = changes.rows ?? input.rows;
  const cost = input.cost + costs.OPERATOR + work;
  const added = Math.max(1, changes.domain ?? rows);
  return {
    step,
    inputs: [input],
    variables,
    loose: common(changes.loose ? [...input.loose, ...changes.loose] : input.loose, variables),
    order: visibleOrder(changes.order ?? input.order, variables),
    domains: variables.map((variable) => (input.variables.includes(variable) ? domainOf(input, variable) : added)),
    rows,
    cost,
    startup: changes.blocking ? cost : input.startup,
  };
}

/** The plan with no other columns than the wanted ones. */
export function narrowed(plan: Plan, wanted: Variables): Plan {
  const variables = common(plan.variables, wanted);
  if (variables.length === plan.variables.length) return plan;
  return unaryPlan({ operator: 'project' }, plan, variables, 0);
}

export function filterPlan(
  input: Plan,
  conditions: readonly Expression[],
  wanted: Variables,
  share = costs.selectivity(conditions),
): Plan {
  if (conditions.length === 0 || input === EMPTY_PLAN) return input;
  const variables = common(input.variables, wanted);
  const work = input.rows * (conditions.length * costs.CONDITION + share * variables.length * costs.COPY);
  return unaryPlan({ operator: 'filter', conditions }, input, variables, work, { rows: input.rows * share });
}

export function distinctPlan(input: Plan): Plan {
  if (input === EMPTY_PLAN || (input.step.operator === 'distinct-scan' && input.variables.length === 1)) return input;
  if (input.step.operator === 'distinct') return input;
  const { variables } = input;
  const rows = distinctRows(input, variables);
  const run = input.order.at(0);
  const each = run
    ? costs.hashing(
        variables.length - 1,
        distinctRows(
          input,
          variables.filter((v) => v !== run),
        ),
      )
    : costs.hashing(variables.length, rows);
  return unaryPlan({ operator: 'distinct', run }, input, variables, costs.TABLE + input.rows * each, { rows });
}
