// The alternative plans for GROUP BY and aggregates: over each plan of the input, over idle workers, over counts that
// stand for many rows, and straight from the trees.
import { isDeterministic } from '../expr/analysis.js';
import type { Aggregate, Variable } from '../sparql/algebra.js';
import { variablesOf } from '../sparql/expression-variables.js';
import { accessesFor } from './access.js';
import { worthKeeping } from './alternatives.js';
import type { Needs, Planner } from './context.js';
import { reference } from './expressions.js';
import { countsRows, groupPlan } from './group-plan.js';
import { weighted } from './logical/count-early.js';
import { group, type NodeOf } from './logical/nodes.js';
import { narrowed, revised } from './make-plan.js';
import { mapReducePlan } from './map-reduce.js';
import type { Plan } from './plan.js';
import { resolveQuad } from './quad-pattern.js';
import { distinctScanPlan } from './scans.js';
import { common, NO_VARIABLES, unite } from './variables.js';

/** From this cost on, counting early is considered too. */
const WORTH_COUNTING_EARLY = 300_000;

function ignoresDuplicates({ name, distinct, argument }: Aggregate): boolean {
  return (
    (distinct || name === 'min' || name === 'max' || name === 'sample') && (!argument || isDeterministic(argument))
  );
}

/** Counting a variable that is always bound is counting rows. */
function simplified(aggregate: Aggregate, { certain }: NodeOf<'group'>['input']): Aggregate {
  const { name, distinct, argument, variable } = aggregate;
  const always = name === 'count' && !distinct && argument?.type === 'variable' && certain.includes(argument.variable);
  return always ? { name, distinct, variable } : aggregate;
}

export function planGroup(node: NodeOf<'group'>, needs: Needs, planner: Planner): readonly Plan[] {
  const { input, total } = node;
  const keys = common(node.keys, input.variables);
  const aggregates = node.aggregates
    .filter(({ variable }) => needs.variables.includes(variable))
    .map((a) => simplified(a, input));
  const read = [
    keys,
    variablesOf(aggregates.flatMap(({ argument }) => argument ?? [])),
    ...aggregates.map(({ over }) => over ?? []),
  ];
  const inputs = planner.plan(input, {
    variables: read.reduce(unite),
    duplicates: !aggregates.every(ignoresDuplicates),
  });

  const plans = inputs.map((plan) => {
    const grouping = { keys: common(keys, plan.variables), aggregates, total };
    const parallel = planner.parallel && planner.uses('map-reduce');
    return (
      (parallel && mapReducePlan(plan, grouping, needs.variables, planner.thorough)) ||
      groupPlan(plan, grouping, needs.variables)
    );
  });
  if (aggregates.every(countsRows) && planner.uses('count-from-trees')) {
    const results = aggregates.map(({ variable }) => variable);
    const worthIt = results.length > 0 && (planner.thorough || plans[0].cost > WORTH_COUNTING_EARLY);
    if (input.type === 'quad')
      plans.push(...(keys.length === 1 ? countsFromTrees(input, keys[0], results, needs, planner) : []));
    else if (worthIt) plans.push(...sumsOfCounts(node, results, needs, planner));
  }
  return worthKeeping(plans);
}

function countsFromTrees(
  quad: NodeOf<'quad'>,
  key: Variable,
  results: Variable[],
  needs: Needs,
  { statistics }: Planner,
): Plan[] {
  const pattern = resolveQuad(quad, statistics);
  if (!pattern) return [];
  const plans = accessesFor(pattern, NO_VARIABLES).flatMap(
    (access) => distinctScanPlan(pattern, access, key, results) ?? [],
  );
  return plans.map((plan) => narrowed(plan, needs.variables));
}

function sumsOfCounts(
  { input, keys, total }: NodeOf<'group'>,
  results: Variable[],
  needs: Needs,
  planner: Planner,
): Plan[] {
  const weight: Variable = `${results[0]}.weight`;
  const counted = weighted(input, keys, weight);
  if (!counted) return [];
  const sums = results.map((variable): Aggregate => ({
    name: 'sum',
    distinct: false,
    argument: reference(weight),
    variable,
  }));
  // A sum of counts cannot be an error.
  return planner
    .plan(group(counted, keys, sums, total), needs)
    .map((plan) => revised(plan, { loose: common(plan.loose, keys) }));
}
