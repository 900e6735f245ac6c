// The alternative plans for GROUP BY and aggregates: counts read from the trees, groups that stream because their
// input is sorted, and groups in a table.
import { isDeterministic } from '../expr/analysis.js';
import type { Aggregate } from '../sparql/algebra.js';
import { accessesFor } from './access.js';
import { worthKeeping } from './alternatives.js';
import type { Needs, Planner } from './context.js';
import * as costs from './costs.js';
import { variablesOf } from '../sparql/expression-variables.js';
import type { NodeOf } from './logical/nodes.js';
import { distinctRows, narrowed, unaryPlan } from './make-plan.js';
import type { Grouping, Plan } from './plan.js';
import { resolveQuad } from './quad-pattern.js';
import { distinctScanPlan } from './scans.js';
import { common, NO_VARIABLES, unite, type Variables } from './variables.js';

function countsRows({ name, distinct, argument }: Aggregate): boolean {
  return name === 'count' && !distinct && !argument;
}

function ignoresDuplicates({ name, distinct, argument }: Aggregate): boolean {
  return (
    (distinct || name === 'min' || name === 'max' || name === 'sample') && (!argument || isDeterministic(argument))
  );
}

export function planGroup(node: NodeOf<'group'>, needs: Needs, planner: Planner): readonly Plan[] {
  const { input, total } = node;
  const keys = common(node.keys, input.variables);
  const aggregates = node.aggregates
    .filter(({ variable }) => needs.variables.includes(variable))
    .map((aggregate) => {
      // Counting a variable that is always bound is counting rows.
      const { name, distinct, argument, variable } = aggregate;
      const always =
        name === 'count' && !distinct && argument?.type === 'variable' && input.certain.includes(argument.variable);
      return always ? { name, distinct, variable } : aggregate;
    });
  const results = aggregates.map(({ variable }) => variable);
  const read = [
    keys,
    variablesOf(aggregates.flatMap(({ argument }) => argument ?? [])),
    ...aggregates.map(({ over }) => over ?? []),
  ];
  const inputs = planner.plan(input, {
    variables: read.reduce(unite),
    duplicates: !aggregates.every(ignoresDuplicates),
  });

  const plans = inputs.map((plan) =>
    groupPlan(plan, { keys: common(keys, plan.variables), aggregates, total }, needs.variables),
  );
  if (keys.length === 1 && input.type === 'quad' && aggregates.every(countsRows) && planner.uses('count-from-trees')) {
    const pattern = resolveQuad(input, planner.statistics);
    for (const access of pattern ? accessesFor(pattern, NO_VARIABLES) : []) {
      const counted = pattern && distinctScanPlan(pattern, access, keys[0], results);
      if (counted) plans.push(narrowed(counted, needs.variables));
    }
  }
  return worthKeeping(plans);
}

export function groupPlan(input: Plan, grouping: Grouping, wanted: Variables): Plan {
  const { keys, aggregates, total } = grouping;
  const results = aggregates.map(({ variable }) => variable);
  if (total && aggregates.every(countsRows)) {
    return unaryPlan({ operator: 'count' }, input, results, 0, { rows: 1, blocking: true });
  }
  const rows = total ? 1 : distinctRows(input, keys);
  const streaming = keys.length === 1 && input.order[0] === keys[0];
  const each =
    (streaming || total ? costs.COPY : costs.hashing(keys.length, rows)) + aggregates.length * costs.AGGREGATE;
  const step = { operator: streaming ? 'streaming-group' : 'hash-group', ...grouping } as const;
  return unaryPlan(step, input, [...common(keys, wanted), ...results], costs.TABLE + input.rows * each, {
    rows,
    order: streaming ? keys : NO_VARIABLES,
    loose: aggregates.filter(({ name }) => name !== 'count').map(({ variable }) => variable),
    blocking: !streaming,
  });
}
