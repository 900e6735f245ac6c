// Collects rows of ids into runs, and has each sorted for the store: by a worker thread if there are any.
import { type SortedQuads, sortQuads } from '../store/runs/sort.js';
import type { Change } from '../store/transaction.js';
import type { Budget } from './budget.js';
import type { Pool } from './pool.js';

export class Runs {
  /** How many quads were added, repeats included. */
  quads = 0;
  private rows = new Int32Array(0);
  private filled = 0;
  private readonly sorting: Promise<SortedQuads>[] = [];

  constructor(
    private readonly change: Change,
    private readonly pool: Pool,
    private readonly budget: Budget,
  ) {}

  /** Copies the rows. It waits if all threads are sorting already. */
  async add(rows: Int32Array): Promise<void> {
    const capacity = 4 * this.budget.runQuads;
    this.quads += rows.length / 4;
    if (this.quads > this.budget.quadsWithoutThreads) this.pool.start();
    while (rows.length > 0) {
      const taken = rows.subarray(0, capacity - this.filled);
      rows = rows.subarray(taken.length);
      if (this.filled + taken.length > this.rows.length) {
        // Most loads are small and come in one piece.
        const length = this.quads * 4 === taken.length ? taken.length : capacity;
        const larger = new Int32Array(this.pool.spareRuns.pop() ?? new ArrayBuffer(4 * length));
        larger.set(this.rows.subarray(0, this.filled));
        this.rows = larger;
      }
      this.rows.set(taken, this.filled);
      this.filled += taken.length;
      if (this.filled === capacity) await this.sort(this.pool.size > 0);
    }
  }

  /** Hands the last runs to the change. */
  async finish(): Promise<void> {
    if (this.filled > 0) await this.sort(false);
    this.rows = new Int32Array(0);
    await this.collect(0);
  }

  private async sort(inPool: boolean): Promise<void> {
    const rows = this.rows.subarray(0, this.filled);
    this.filled = 0;
    if (!inPool) return this.change.insertSorted(sortQuads(rows, rows.length / 4));
    await this.collect(this.pool.size - 1);
    this.sorting.push(this.pool.sort(rows));
    this.rows = new Int32Array(0);
  }

  private async collect(leaving: number): Promise<void> {
    for (const sorted of this.sorting.splice(0, this.sorting.length - leaving)) this.change.insertSorted(await sorted);
  }
}
