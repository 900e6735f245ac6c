// One run of a plan: the context that its operators share, and the rows that it hands out.
import { BATCH_CAPACITY, Buffers } from '../exec/buffers.js';
import { buildOperator } from '../exec/build.js';
import { ColumnPicker } from '../exec/columns.js';
import type { TripleSource } from '../exec/construct.js';
import type { ExecutionContext, Measurement, Supplies } from '../exec/context.js';
import type { Helpers } from '../exec/map-task.js';
import { QueryMemory } from '../exec/memory.js';
import type { Operator } from '../exec/operator.js';
import type { ServiceClient } from '../exec/service-client.js';
import { cheapestPlan } from '../plan/index.js';
import { slice } from '../plan/logical/nodes.js';
import { type Bindings, substitute } from '../plan/logical/substitute.js';
import type { Node, Plan, Variables } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import { TrefoilError } from '../rdf/errors.js';
import { QueryTerms } from '../store/query-terms.js';
import type { Snapshot } from '../store/snapshot.js';
import { DEFAULT_MEMORY_LIMIT, type QueryOptions, type Rows } from './answer.js';

interface RunDetails {
  readonly measurements?: Map<Plan, Measurement>;
  readonly now?: number;
}

export class Execution implements ExecutionContext {
  readonly snapshot: Snapshot;
  readonly terms: QueryTerms;
  readonly memory: QueryMemory;
  readonly now: number;
  readonly batchSize: number;
  readonly service: ServiceClient | undefined;
  readonly helpers: Helpers | undefined;
  readonly measurements: Map<Plan, Measurement> | undefined;
  readonly #options: QueryOptions;
  readonly #checkpoint: (() => void) | undefined;

  constructor(snapshot: Snapshot, options: QueryOptions, { measurements, now = Date.now() }: RunDetails = {}) {
    this.now = now;
    this.helpers = options.helpers;
    this.snapshot = snapshot;
    this.memory = new QueryMemory(options.memoryLimit ?? DEFAULT_MEMORY_LIMIT);
    this.terms = new QueryTerms(snapshot.dictionary, this.memory);
    this.batchSize = Math.min(options.batchSize ?? BATCH_CAPACITY, BATCH_CAPACITY);
    this.service = options.service;
    this.measurements = measurements;
    this.#options = options;
    this.#checkpoint = options.checkpoint;
  }

  checkpoint(): void {
    this.#checkpoint?.();
  }

  build(plan: Plan, supplies?: Supplies): Operator {
    return buildOperator(plan, this, supplies);
  }

  planLateral(pattern: Node, row: Bindings, variables: Variables, firstOnly: boolean): Plan {
    const node = substitute(pattern, row);
    return cheapestPlan(firstOnly ? slice(node, 0, 1) : node, variables, this.snapshot, this.#options);
  }

  /** The plan's solutions, with a column for each of these variables. */
  solutions(plan: Plan, variables: Variables): Rows {
    return this.rows(plan, (root) => {
      const picker = new ColumnPicker(plan.variables, variables, new Buffers());
      return { next: () => root.next().then((batch) => batch && picker.all(batch)), release: () => undefined };
    });
  }

  /** The rows that something makes of the plan's solutions. */
  rows(plan: Plan, wrap: (root: Operator) => TripleSource): Rows {
    this.checkpoint();
    const root = this.build(plan);
    root.open();
    return new OpenRows(this, root, wrap(root));
  }
}

class OpenRows implements Rows {
  readonly terms: QueryTerms;
  readonly #memory: QueryMemory;
  readonly #root: Operator;
  readonly #source: TripleSource;
  #reading = false;
  #closed = false;

  constructor({ terms, memory }: Execution, root: Operator, source: TripleSource) {
    this.terms = terms;
    this.#memory = memory;
    this.#root = root;
    this.#source = source;
  }

  async next(): Promise<Batch | undefined> {
    if (this.#closed || this.#reading) {
      throw new TrefoilError(
        'INVALID_STATE',
        `Cannot read results that are ${this.#closed ? 'CLOSED' : 'still being read'}.`,
      );
    }
    this.#reading = true;
    try {
      const batch = await this.#source.next();
      return this.#closed ? undefined : batch;
    } finally {
      this.#reading = false;
      if (this.#closed) this.#release();
    }
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    // Operators that are in the middle of a call still write to their buffers, which must not be lent out yet.
    if (!this.#reading) this.#release();
  }

  #release(): void {
    this.#source.release();
    this.#root.close();
    this.#memory.close();
  }
}
