// DESCRIBE: the concise bounded description, which is a resource's triples and those of the blank nodes they lead to.
import type { Access } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import { FIRST_BLANK, FIRST_TRIPLE } from '../rdf/ids.js';
import type { Term } from '../rdf/terms.js';
import type { Cursor } from '../store/snapshot.js';
import { selectRange } from '../kernels/select.js';
import { Buffers } from './buffers.js';
import { gather } from '../expr/vector/buffers.js';
import type { TripleSource } from './construct.js';
import type { ExecutionContext } from './context.js';
import type { Operator } from './operator.js';
import { NodeSet } from './paths/node-set.js';
import { QuadReader } from './quad-reader.js';

export class Describe implements TripleSource {
  readonly #input: Operator;
  readonly #context: ExecutionContext;
  readonly #buffers = new Buffers();
  readonly #starts = this.#buffers.positions();
  readonly #ends = this.#buffers.positions();
  readonly #blanks = this.#buffers.ids();
  readonly #cursor: Cursor;
  readonly #reader: QuadReader;
  readonly #resources: NodeSet;
  #described = 0;

  /** Describes these terms and every value of the input. `bySubject` reads SPOG by subject in the default graph. */
  constructor(input: Operator, terms: readonly Term[], bySubject: Access, context: ExecutionContext) {
    this.#input = input;
    this.#context = context;
    this.#cursor = context.snapshot.indexes.spog.cursor();
    this.#reader = new QuadReader(
      this.#cursor,
      bySubject,
      bySubject.places.filter((place) => typeof place === 'string'),
      this.#buffers,
    );
    this.#resources = new NodeSet(context.memory);
    this.#resources.add(
      Int32Array.from(terms, (term) => context.terms.id(term)),
      terms.length,
    );
  }

  async next(): Promise<Batch | undefined> {
    const reader = this.#reader;
    const { batchSize } = this.#context;
    while (!reader.done || (await this.#lookUpMore())) {
      this.#context.checkpoint();
      const length = reader.read(batchSize);
      if (length === 0) continue;
      const objects = reader.columns[2];
      const count = selectRange(objects, length, FIRST_BLANK, FIRST_TRIPLE, this.#blanks);
      this.#resources.add(gather(objects, this.#blanks, count, this.#blanks), count);
      return { length, columns: reader.columns };
    }
    return undefined;
  }

  release(): void {
    this.#buffers.release();
  }

  /** Starts on the next resources, and tells whether there were any. */
  async #lookUpMore(): Promise<boolean> {
    const resources = this.#resources;
    while (resources.size === this.#described) {
      const batch = this.#input.plan.variables.length > 0 ? await this.#input.next() : undefined;
      if (!batch) return false;
      for (const column of batch.columns) resources.add(column, batch.length);
    }
    const count = Math.min(resources.size - this.#described, this.#context.batchSize);
    this.#cursor.probe([resources.since(this.#described)], count, this.#starts, this.#ends);
    this.#described += count;
    this.#reader.begin(this.#starts, this.#ends, count);
    return true;
  }
}
