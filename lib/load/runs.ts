// Collects rows of ids into runs, and has each sorted for the store: by a worker thread if there are any.
import { type SortedQuads, sortQuads } from '../store/runs/sort.js';
import type { Change } from '../store/transaction.js';
import type { Budget } from './budget.js';
import type { Pool } from './pool.js';
import { grownTo } from './room.js';

// Short runs sort in the processor's cache, but each costs time and memory in the merge, so they grow with the input.
const FIRST_RUN_QUADS = 1 << 18;
const RUNS_PER_SIZE = 16;
const RUN_GROWTH = 4;

export class Runs {
  private quads = 0;
  private runs = 0;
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
    this.quads += rows.length / 4;
    if (this.quads > this.budget.quadsWithoutThreads) this.pool.start();
    while (rows.length > 0) {
      const quads = FIRST_RUN_QUADS * RUN_GROWTH ** Math.floor(this.runs / RUNS_PER_SIZE);
      const capacity = 4 * Math.min(quads, this.budget.runQuads);
      const taken = rows.subarray(0, capacity - this.filled);
      rows = rows.subarray(taken.length);
      // Most loads are small and come in one piece.
      this.rows = grownTo(this.rows, this.filled, this.filled + this.runs === 0 ? taken.length : capacity);
      this.rows.set(taken, this.filled);
      this.filled += taken.length;
      if (this.filled === capacity) await this.sort();
    }
  }

  /** Hands the last runs to the change. */
  async finish(): Promise<void> {
    this.sortHere();
    await this.collect(0);
  }

  private sortHere(): void {
    if (this.filled > 0) this.change.insertSorted(sortQuads(this.rows, this.filled / 4));
    this.filled = 0;
  }

  private async sort(): Promise<void> {
    this.runs++;
    if (this.pool.size === 0) return this.sortHere();
    await this.collect(this.pool.size - 1);
    this.sorting.push(this.pool.sort(this.rows.subarray(0, this.filled)));
    this.rows = new Int32Array(this.pool.spareRuns.pop() ?? new ArrayBuffer(0));
    this.filled = 0;
  }

  private async collect(leaving: number): Promise<void> {
    for (const sorted of this.sorting.splice(0, this.sorting.length - leaving)) this.change.insertSorted(await sorted);
  }
}
