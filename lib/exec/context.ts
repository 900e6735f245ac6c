// What the operators of one running query share.
import type { ExpressionContext } from '../expr/context.js';
import type { Node, Plan, Variables } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import type { Term } from '../rdf/terms.js';
import type { Variable } from '../sparql/algebra.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Helpers, PartSource } from './map-task.js';
import type { Operator } from './operator.js';
import type { ServiceClient } from './service-client.js';

export interface Measurement {
  rows: number;
  /** Including the time spent in the operator's inputs. */
  ms: number;
}

/** What an operator gets from those above it. */
export interface Supplies {
  /** The keys of the nearest bind join. */
  readonly seed?: Batch;
  /** The parts of a shared scan that are this run's. */
  readonly parts?: PartSource;
}

export interface ExecutionContext extends ExpressionContext {
  readonly snapshot: Snapshot;
  /** The most rows in a batch, at most BATCH_CAPACITY. */
  readonly batchSize: number;
  readonly service: ServiceClient | undefined;
  readonly helpers: Helpers | undefined;
  /** If set, every operator adds what it yields and the time that it takes. */
  readonly measurements: Map<Plan, Measurement> | undefined;
  build(plan: Plan, supplies?: Supplies): Operator;
  /** Plans a lateral pattern for one row. With `firstOnly`, the plan yields at most one solution. */
  planLateral(pattern: Node, row: ReadonlyMap<Variable, Term>, variables: Variables, firstOnly: boolean): Plan;
}
