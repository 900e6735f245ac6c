// Splits an aggregation over a large scan into a map step, which each worker runs on parts of the scan with all of the
// filters and probes above it, and a reduce step, which combines their partial aggregates.
import { isDeterministic } from '../expr/analysis.js';
import { literal } from '../rdf/terms.js';
import { XSD_INTEGER } from '../rdf/vocabulary.js';
import type { Aggregate, Expression, Variable } from '../sparql/algebra.js';
import * as costs from './costs.js';
import { call, constant, reference } from './expressions.js';
import { groupPlan } from './group-plan.js';
import { narrowed, revised, unaryPlan } from './make-plan.js';
import type { Grouping, OperatorName, Plan } from './plan.js';
import { NO_VARIABLES, type Variables } from './variables.js';

/** The operators that treat each row of their first input by itself. */
const ROW_BY_ROW: readonly OperatorName[] = [
  'filter',
  'extend',
  'project',
  'index-join',
  'hash-join',
  'merge-join',
  'nested-loop-join',
  'bind-join',
  'intersect',
  'path',
];
/** Less work than this is over before another worker has started on it. */
const LEAST_SHARED_WORK = 8e6;
/** Sending one partial group to another worker, and combining it there. */
const PARTIAL_GROUP = 200;
const ZERO = constant(literal('0', XSD_INTEGER));

/** The plan with its driving scan shared, if it has one. */
function shareScan(plan: Plan): Plan | undefined {
  const { step, inputs } = plan;
  // Merging graphs compares neighbouring rows, which two parts cannot do.
  if (step.operator === 'scan')
    return step.access.merge ? undefined : revised(plan, { step: { ...step, shared: true } });
  const first = ROW_BY_ROW.includes(step.operator) ? shareScan(inputs[0]) : undefined;
  return first && revised(plan, { inputs: inputs.with(0, first) });
}

/** Whether every worker gets the same rows from the plan, with nothing but the store. */
function isRepeatable({ step, inputs }: Plan, seeded: boolean): boolean {
  if (['service', 'lateral-join', 'gather'].includes(step.operator) || (step.operator === 'seed' && !seeded))
    return false;
  const expressions: Expression[] = [];
  if ('rule' in step) expressions.push(...step.rule.conditions);
  if ('conditions' in step) expressions.push(...step.conditions);
  if ('expression' in step) expressions.push(step.expression);
  if ('aggregates' in step) expressions.push(...step.aggregates.flatMap(({ argument }) => argument ?? []));
  return (
    expressions.every(isDeterministic) &&
    inputs.every((input, i) => isRepeatable(input, seeded || (i === 1 && step.operator === 'bind-join')))
  );
}

/** Undefined if the grouping cannot be split, or unless `always` is set, if that would not pay. */
export function mapReducePlan(input: Plan, grouping: Grouping, wanted: Variables, always: boolean): Plan | undefined {
  const { keys, aggregates, total } = grouping;
  if (!always && input.cost + input.rows * costs.AGGREGATE < LEAST_SHARED_WORK) return undefined;
  if (aggregates.some(({ name, distinct }) => distinct || name === 'group_concat')) return undefined;
  const shared = shareScan(input);
  if (!shared) return undefined;

  const partials: Aggregate[] = [];
  const finals: Aggregate[] = [];
  const averages: [Variable, Expression][] = [];
  function split(aggregate: Aggregate, variable: Variable): Expression {
    const partial: Variable = `${variable}.part`;
    partials.push({ ...aggregate, variable: partial });
    finals.push({
      name: aggregate.name === 'count' ? 'sum' : aggregate.name,
      distinct: false,
      argument: reference(partial),
      variable,
    });
    return reference(variable);
  }
  for (const aggregate of aggregates) {
    const { name, variable } = aggregate;
    if (name !== 'avg') {
      split(aggregate, variable);
      continue;
    }
    const sum = split({ ...aggregate, name: 'sum' }, `${variable}.sum`);
    const count = split({ ...aggregate, name: 'count' }, `${variable}.count`);
    averages.push([variable, call('if', call('=', count, ZERO), sum, call('/', sum, count))]);
  }

  // A worker that saw no rows must yield no group, since its MIN would look like an error.
  const map = groupPlan(
    shared,
    { keys, aggregates: partials, total: total && partials.every(({ name }) => name === 'count') },
    keys,
  );
  const saving = (map.cost - input.startup) / 2 - map.rows * PARTIAL_GROUP;
  if (!isRepeatable(map, false) || (!always && 2 * saving < LEAST_SHARED_WORK)) return undefined;
  const gather = unaryPlan({ operator: 'gather' }, map, map.variables, -Math.max(saving, 0), {
    order: NO_VARIABLES,
    blocking: true,
  });
  let plan = groupPlan(gather, { keys, aggregates: finals, total }, wanted);
  for (const [variable, expression] of averages) {
    plan = unaryPlan({ operator: 'extend', variable, expression }, plan, [...plan.variables, variable], 0, {
      loose: [variable],
    });
  }
  const counts = aggregates.filter(({ name }) => name === 'count').map(({ variable }) => variable);
  return narrowed(revised(plan, { loose: plan.loose.filter((variable) => !counts.includes(variable)) }), wanted);
}
