// The plan for one grouping over one input: a count, groups that stream because the input is sorted, or a table.
import type { Aggregate } from '../sparql/algebra.js';
import * as costs from './costs.js';
import { distinctRows, unaryPlan } from './make-plan.js';
import type { Grouping, Plan } from './plan.js';
import { common, NO_VARIABLES, type Variables } from './variables.js';

export function countsRows({ name, distinct, argument }: Aggregate): boolean {
  return name === 'count' && !distinct && !argument;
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
