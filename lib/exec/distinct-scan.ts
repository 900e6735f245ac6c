// Reads the distinct values of an index's column, with how many rows each has. A long run is measured by a search
// in place of being read, and the number of values comes straight from the tree where it counts them.
import { sortedKernels } from '../kernels/sorted.js';
import type { Batch } from '../rdf/batch.js';
import { countId } from './count.js';
import { keyOf } from './lookup.js';
import { Operator } from './operator.js';

/** How many rows are read after a run that filled all that was read. */
const GLANCE = 32;

export class DistinctScan extends Operator<'distinct-scan'> {
  readonly #cursor = this.context.snapshot.indexes[this.plan.step.access.index].cursor();
  readonly #ids = this.buffers.ids();
  readonly #counts = this.buffers.ids();
  #position = 0;
  #end = 0;
  #size = GLANCE;

  override open(): void {
    super.open();
    const { access } = this.plan.step;
    this.#position = this.#cursor.lowerBound(keyOf(access), access.prefix);
    this.#end = this.#cursor.upperBound(keyOf(access), access.prefix);
  }

  override seek(id: number): void {
    const { access } = this.plan.step;
    this.#position = Math.max(this.#position, this.#cursor.lowerBound(keyOf(access, id), access.prefix + 1));
  }

  protected async produce(): Promise<Batch | undefined> {
    const { access, counters } = this.plan.step;
    const ids = this.#ids;
    const counts = this.#counts;
    const start = this.#position;
    if (start >= this.#end) return undefined;
    this.context.checkpoint();
    const read = Math.min(this.#size, this.context.batchSize, this.#end - start);
    this.#cursor.read(access.prefix, start, start + read, ids, 0);
    const length = sortedKernels().findRuns(ids, read, counts);
    this.#size = length === 1 ? GLANCE : Math.min(4 * this.#size, this.context.batchSize);
    this.#position = this.#cursor.upperBound(keyOf(access, ids[length - 1]), access.prefix + 1);

    if (counters.length > 0) {
      for (let i = 0; i < length; i++) {
        const end = i + 1 < length ? counts[i + 1] : this.#position - start;
        counts[i] = countId(end - counts[i], this.context.terms);
      }
    }
    return { length, columns: [ids, ...counters.map(() => counts)] };
  }

  protected override async countRows(): Promise<number> {
    const length = this.plan.step.access.prefix + 1;
    return length === 1 || length === 2 ? this.#cursor.distinct(this.#position, this.#end, length) : super.countRows();
  }
}
