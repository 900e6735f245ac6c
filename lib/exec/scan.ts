// Reads the quads that match one pattern, in the order of an index.
import type { Batch } from '../rdf/batch.js';
import { keyOf } from './lookup.js';
import { Operator } from './operator.js';
import { QuadReader } from './quad-reader.js';

/** Batches start at this size, so that a query that wants few rows reads few. */
const FIRST_BATCH = 256;

export class Scan extends Operator<'scan'> {
  readonly #cursor = this.context.snapshot.indexes[this.plan.step.access.index].cursor();
  readonly #reader = new QuadReader(this.#cursor, this.plan.step.access, this.plan.variables, this.buffers);
  readonly #starts = this.buffers.positions();
  readonly #ends = this.buffers.positions();
  #size = FIRST_BATCH;

  override open(): void {
    super.open();
    const { access, intervals } = this.plan.step;
    const cursor = this.#cursor;
    if (intervals) {
      for (const [i, [from, to]] of intervals.entries()) {
        this.#starts[i] = this.#positionOf(from);
        this.#ends[i] = this.#positionOf(to);
      }
    } else {
      this.#starts[0] = cursor.lowerBound(keyOf(access), access.prefix);
      this.#ends[0] = cursor.upperBound(keyOf(access), access.prefix);
    }
    this.#reader.begin(this.#starts, this.#ends, intervals?.length ?? 1);
  }

  override seek(id: number): void {
    if (this.#reader.skipTo(this.#positionOf(id)) > this.#size) this.#size = FIRST_BATCH;
  }

  override skip(rows: number): number {
    return this.#reader.exact && !this.plan.step.intervals ? this.#reader.skipTo(this.#starts[0] + rows) : 0;
  }

  protected async produce(): Promise<Batch | undefined> {
    const reader = this.#reader;
    while (!reader.done) {
      const length = reader.read(Math.min(this.#size, this.context.batchSize));
      if (this.#size < this.context.batchSize) this.#size *= 4;
      if (!reader.done) this.context.checkpoint();
      if (length > 0) return { length, columns: reader.columns };
    }
    return undefined;
  }

  protected override async countRows(): Promise<number> {
    return this.#reader.exact ? this.#reader.skipTo(Infinity) : super.countRows();
  }

  /** The first row whose column after the prefix is at least this id. */
  #positionOf(id: number): number {
    const { access } = this.plan.step;
    return this.#cursor.lowerBound(keyOf(access, id), access.prefix + 1);
  }
}
