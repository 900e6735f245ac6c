// Plans that find one variable's values in several patterns at once. Each row then pays only for its shortest list of
// candidates, which is what makes stars and cycles cheap.
import type { Variable } from '../../sparql/algebra.js';
import { accessBy } from '../access.js';
import * as costs from '../costs.js';
import { domainOf, filterPlan, UNIT_PLAN, visibleOrder } from '../make-plan.js';
import type { Access, Plan } from '../plan.js';
import { domainIn, OBJECT, type QuadPattern, SUBJECT } from '../quad-pattern.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { common, NO_VARIABLES, unite, without } from '../variables.js';
import { probeCost, sideOf } from './index-join.js';
import { joinedRows, type JoinRequest } from './join-plan.js';
import type { Operand } from './operand.js';

interface Extension {
  readonly input: Plan;
  readonly accesses: readonly Access[];
  readonly variable: Variable;
}

/** The variable that an access lists, if it looks up two places and leaves nothing else open. */
function listed({ places, prefix, exact, index }: Access): Variable | undefined {
  const [, , place, graph] = places;
  return exact && index !== 'gspo' && prefix === 2 && graph === null && typeof place === 'string' ? place : undefined;
}

/** Sees a plan as an input extended by one variable from one or more lists. */
function asExtension({ step, inputs }: Plan): Extension | undefined {
  if (step.operator === 'intersect') return { input: inputs[0], accesses: step.accesses, variable: step.variable };
  const scan = step.operator === 'scan' && !step.intervals;
  const lookup = step.operator === 'index-join' && step.rule.kind === 'inner' && step.rule.conditions.length === 0;
  if (!scan && !lookup) return undefined;
  const variable = listed(step.access);
  return variable && { input: scan ? UNIT_PLAN : inputs[0], accesses: [step.access], variable };
}

function listOf(pattern: QuadPattern, variable: Variable, input: Plan): Access | undefined {
  const index =
    pattern.places[SUBJECT] === variable ? 'posg' : pattern.places[OBJECT] === variable ? 'psog' : undefined;
  const access = index && accessBy(index, pattern, input.variables);
  return access && listed(access) === variable ? access : undefined;
}

export function intersections(left: Plan, right: Operand, request: JoinRequest, plans: Plan[]): void {
  const { pattern } = right;
  const extension = pattern && request.rule.kind === 'inner' ? asExtension(left) : undefined;
  if (!pattern || !extension || extension.input.loose.length > 0) return;
  const { input, variable } = extension;
  // The left side may be a subquery, whose inner variables are not the pattern's even if they have the same names.
  const hidden = without([...input.variables, variable], left.variables);
  const access = common(hidden, pattern.variables).length === 0 && listOf(pattern, variable, input);
  if (!access) return;

  const conditions = [...right.conditions, ...request.rule.conditions];
  const variables = common(left.variables, unite(request.wanted, variablesOf(conditions)));
  const unfiltered = { ...request, rule: { kind: 'inner', conditions: [] } } as const;
  const rows = joinedRows(left, sideOf(pattern, pattern.rows), unfiltered);
  let candidates = input.rows * pattern.rows;
  for (const key of common(pattern.variables, input.variables)) candidates /= domainIn(pattern, key);

  // One long list is intersected with another in a single pass. Many short ones are checked by lookups.
  const shortest = Math.min(candidates, left.rows);
  const checking =
    input.rows <= 1
      ? Math.min((candidates + left.rows) * costs.COPY, shortest * 2 * costs.ORDERED_PROBE)
      : shortest * costs.RANDOM_PROBE;
  const saved = (left.rows - shortest) * left.variables.length * costs.COPY;
  const plan: Plan = {
    step: { operator: 'intersect', accesses: [...extension.accesses, access], variable },
    inputs: [input],
    variables,
    loose: NO_VARIABLES,
    order: visibleOrder(input === UNIT_PLAN ? [variable] : input.order, variables),
    domains: variables.map((name) => Math.min(domainIn(pattern, name), domainOf(left, name), domainOf(input, name))),
    rows,
    cost:
      left.cost -
      saved +
      costs.OPERATOR +
      probeCost(input, access, pattern.rows) +
      checking +
      rows * variables.length * costs.COPY,
    startup: input.startup,
  };
  plans.push(filterPlan(plan, conditions, request.wanted));
}
