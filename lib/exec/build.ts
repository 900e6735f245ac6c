// Makes the operator for each step of a plan.
import type { OperatorName, Plan } from '../plan/plan.js';
import type { ExecutionContext, Supplies } from './context.js';
import { Count } from './count.js';
import { DistinctScan } from './distinct-scan.js';
import { Distinct } from './distinct.js';
import { Extend } from './extend.js';
import { Filter } from './filter.js';
import { Gather } from './gather.js';
import { HashGroup } from './hash-group.js';
import { BindJoin } from './joins/bind.js';
import { HashJoin } from './joins/hash.js';
import { IndexJoin } from './joins/index.js';
import { Intersect } from './joins/intersect.js';
import { LateralJoin } from './joins/lateral.js';
import { MergeJoin } from './joins/merge.js';
import { NestedLoopJoin } from './joins/nested-loop.js';
import type { Operator } from './operator.js';
import { PathJoin, PathStarts } from './paths/path.js';
import { Project } from './project.js';
import { Scan } from './scan.js';
import { Service } from './service.js';
import { Slice } from './slice.js';
import { Sort } from './sort.js';
import { StreamingGroup } from './streaming-group.js';
import { Graphs, Seed, Values } from './table.js';
import { Union } from './union.js';

type OperatorClass<Name extends OperatorName> = new (
  plan: Plan<Name>,
  context: ExecutionContext,
  supplies: Supplies | undefined,
) => Operator;

const OPERATORS: { [Name in OperatorName]: OperatorClass<Name> } = {
  scan: Scan,
  'distinct-scan': DistinctScan,
  values: Values,
  graphs: Graphs,
  seed: Seed,
  service: Service,
  'index-join': IndexJoin,
  'hash-join': HashJoin,
  'merge-join': MergeJoin,
  'nested-loop-join': NestedLoopJoin,
  'bind-join': BindJoin,
  'lateral-join': LateralJoin,
  intersect: Intersect,
  'path-starts': PathStarts,
  path: PathJoin,
  filter: Filter,
  extend: Extend,
  union: Union,
  project: Project,
  distinct: Distinct,
  count: Count,
  'hash-group': HashGroup,
  'streaming-group': StreamingGroup,
  gather: Gather,
  sort: Sort,
  slice: Slice,
};

/** The operator is READY. */
export function buildOperator<Name extends OperatorName>(
  plan: Plan<Name>,
  context: ExecutionContext,
  supplies?: Supplies,
): Operator {
  const name: Name = plan.step.operator;
  return new OPERATORS[name](plan, context, supplies);
}
