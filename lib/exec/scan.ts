// Reads the quads that match one pattern, in the order of an index.
import type { Interval } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import { keyOf } from './lookup.js';
import { PARTS } from './map-task.js';
import { Operator } from './operator.js';
import { QuadReader } from './quad-reader.js';

/** Batches start at this size, so that a query that wants few rows reads few. */
const FIRST_BATCH = 256;

export class Scan extends Operator<'scan'> {
  readonly #cursor = this.context.snapshot.indexes[this.plan.step.access.index].cursor();
  readonly #reader = new QuadReader(this.#cursor, this.plan.step.access, this.plan.variables, this.buffers);
  readonly #starts = this.buffers.positions();
  readonly #ends = this.buffers.positions();
  #ranges: readonly Interval[] = [];
  #size = FIRST_BATCH;

  override open(): void {
    super.open();
    const { access, intervals, shared } = this.plan.step;
    const cursor = this.#cursor;
    this.#ranges = intervals?.map(([from, to]) => [this.#positionOf(from), this.#positionOf(to)]) ?? [
      [cursor.lowerBound(keyOf(access), access.prefix), cursor.upperBound(keyOf(access), access.prefix)],
    ];
    if (!shared) this.#begin(0, Infinity);
  }

  override seek(id: number): void {
    if (this.#reader.skipTo(this.#positionOf(id)) > this.#size) this.#size = FIRST_BATCH;
  }

  override skip(rows: number): number {
    return this.#reader.exact && !this.plan.step.intervals ? this.#reader.skipTo(this.#starts[0] + rows) : 0;
  }

  protected async produce(): Promise<Batch | undefined> {
    const reader = this.#reader;
    while (!reader.done || this.#nextPart()) {
      const length = reader.read(Math.min(this.#size, this.context.batchSize));
      if (this.#size < this.context.batchSize) this.#size *= 4;
      if (!reader.done || this.plan.step.shared) this.context.checkpoint();
      if (length > 0) return { length, columns: reader.columns };
    }
    return undefined;
  }

  protected override async countRows(): Promise<number> {
    return this.#reader.exact && !this.plan.step.shared ? this.#reader.skipTo(Infinity) : super.countRows();
  }

  /** Starts on the rows from `first` up to `end`, counted through all ranges. */
  #begin(first: number, end: number): void {
    let before = 0;
    for (const [i, [from, to]] of this.#ranges.entries()) {
      this.#starts[i] = from + Math.min(Math.max(first - before, 0), to - from);
      this.#ends[i] = from + Math.min(Math.max(end - before, 0), to - from);
      before += to - from;
    }
    this.#reader.begin(this.#starts, this.#ends, this.#ranges.length);
  }

  #nextPart(): boolean {
    const part = this.plan.step.shared ? this.supplies?.parts?.() : undefined;
    if (part === undefined) return false;
    const rows = this.#ranges.reduce((sum, [from, to]) => sum + to - from, 0);
    this.#begin(Math.floor((rows * part) / PARTS), Math.floor((rows * (part + 1)) / PARTS));
    return true;
  }

  /** The first row whose column after the prefix is at least this id. */
  #positionOf(id: number): number {
    const { access } = this.plan.step;
    return this.#cursor.lowerBound(keyOf(access, id), access.prefix + 1);
  }
}
