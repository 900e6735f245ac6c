// What the operators of one running query share.
import type { ExpressionContext } from '../expr/context.js';
import type { Node, Plan, Variables } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import type { Term } from '../rdf/terms.js';
import type { Variable } from '../sparql/algebra.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Operator } from './operator.js';
import type { ServiceClient } from './service-client.js';

export interface Measurement {
  rows: number;
  /** Including the time spent in the operator's inputs. */
  ms: number;
}

export interface ExecutionContext extends ExpressionContext {
  readonly snapshot: Snapshot;
  /** The most rows in a batch, at most BATCH_CAPACITY. */
  readonly batchSize: number;
  readonly service: ServiceClient | undefined;
  /** If set, every operator adds what it yields and the time that it takes. */
  readonly measurements: Map<Plan, Measurement> | undefined;
  /** Makes the operator for a plan. `seed` holds the keys of the nearest bind join above it. */
  build(plan: Plan, seed?: Batch): Operator;
  /** Plans a lateral pattern for one row. With `firstOnly`, the plan yields at most one solution. */
  planLateral(pattern: Node, row: ReadonlyMap<Variable, Term>, variables: Variables, firstOnly: boolean): Plan;
}
