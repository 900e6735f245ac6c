// Reads the distinct values of an index's column, with how many rows each has. A long run is measured by a search
// in place of being read, and the number of values comes straight from the tree where it counts them.
import { sortedKernels } from '../kernels/sorted.js';
import type { Batch } from '../rdf/batch.js';
import { countId } from './count.js';
import { keyOf } from './lookup.js';
import { Operator } from './operator.js';

/** How many rows are read after a run that filled all that was read. */
const GLANCE = 32;
/** Long runs give few values, so reading goes on until a batch has enough. That starts low, for queries with a limit. */
const [FIRST_WANTED, MOST_WANTED] = [16, 1024];

export class DistinctScan extends Operator<'distinct-scan'> {
  readonly #cursor = this.context.snapshot.indexes[this.plan.step.access.index].cursor();
  readonly #ids = this.buffers.ids();
  readonly #counts = this.buffers.ids();
  #position = 0;
  #end = 0;
  #size = GLANCE;
  #wanted = FIRST_WANTED;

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
    if (this.#position >= this.#end) return undefined;
    this.context.checkpoint();
    const enough = Math.min(this.#wanted, this.context.batchSize);
    let length = 0;
    while (length < enough && this.#position < this.#end) length += this.#readRuns(length);
    this.#wanted = Math.min(8 * this.#wanted, MOST_WANTED);
    return { length, columns: [this.#ids, ...this.plan.step.counters.map(() => this.#counts)] };
  }

  protected override async countRows(): Promise<number> {
    const length = this.plan.step.access.prefix + 1;
    return length === 1 || length === 2 ? this.#cursor.distinct(this.#position, this.#end, length) : super.countRows();
  }

  /** Adds the next values and their counts to the batch, from `offset` on, and returns how many there are. */
  #readRuns(offset: number): number {
    const { access, counters } = this.plan.step;
    const ids = offset === 0 ? this.#ids : this.#ids.subarray(offset);
    const counts = offset === 0 ? this.#counts : this.#counts.subarray(offset);
    const start = this.#position;
    const read = Math.min(this.#size, this.context.batchSize - offset, this.#end - start);
    this.#cursor.read(access.prefix, start, start + read, ids, 0);
    const length = sortedKernels().findRuns(ids, read, counts);
    this.#size = length === 1 ? GLANCE : Math.min(4 * this.#size, this.context.batchSize);
    this.#position = this.#cursor.upperBound(keyOf(access, ids[length - 1]), access.prefix + 1);
    for (let i = 0; i < length && counters.length > 0; i++) {
      const end = i + 1 < length ? counts[i + 1] : this.#position - start;
      counts[i] = countId(end - counts[i], this.context.terms);
    }
    return length;
  }
}
