// Collects rows of ids into runs, and has each sorted for the store: by a worker thread if there are any.
import { ROW_BYTES } from '../kernels/page-kernels.js';
import { FIRST_INLINE } from '../rdf/ids.js';
import { type SortedQuads, sortQuads } from '../store/runs/sort.js';
import type { Change } from '../store/transaction.js';
import type { Budget } from './budget.js';
import type { Pool } from './pool.js';

// Short runs sort in the processor's cache, but each costs time and memory in the merge, so they grow with the input.
const FIRST_RUN_QUADS = 1 << 18;
const RUNS_PER_SIZE = 16;
const RUN_GROWTH = 4;
/** Nearly always enough for a quad in all its orders, packed. A shared buffer has room for the longest run. */
const SHARED_BYTES_PER_QUAD = 2 * ROW_BYTES;

function translate(rows: Int32Array, ids: Int32Array, target: Int32Array): void {
  for (let at = 0; at < rows.length; at++) {
    const number = rows[at];
    target[at] = number < FIRST_INLINE ? ids[number] : number;
  }
}

export class Runs {
  private quads = 0;
  private runs = 0;
  private rows: Int32Array = new Int32Array(0);
  private filled = 0;
  private readonly sorting: { rows: Int32Array; sorted: Promise<SortedQuads> }[] = [];
  private readonly spares: Int32Array[] = [];

  constructor(
    private readonly change: Change,
    private readonly pool: Pool,
    private readonly budget: Budget,
  ) {}

  /** Copies the rows, with `ids[n]` for each term number n. It waits if all threads are sorting already. */
  async add(rows: Int32Array, ids: Int32Array): Promise<void> {
    this.quads += rows.length / 4;
    if (this.quads > this.budget.quadsWithoutThreads) this.pool.start();
    while (rows.length > 0) {
      const quads = FIRST_RUN_QUADS * RUN_GROWTH ** Math.floor(this.runs / RUNS_PER_SIZE);
      const capacity = 4 * Math.min(quads, this.budget.runQuads);
      const taken = rows.subarray(0, capacity - this.filled);
      rows = rows.subarray(taken.length);
      // Most loads are small and come in one piece.
      this.makeRoom(this.filled + this.runs === 0 ? taken.length : capacity);
      translate(taken, ids, this.rows.subarray(this.filled));
      this.filled += taken.length;
      if (this.filled === capacity) await this.sort();
    }
  }

  /** Hands the last runs to the change. */
  async finish(): Promise<void> {
    if (this.filled > 0) await this.sort();
    await this.collect(0);
  }

  private makeRoom(length: number): void {
    if (this.rows.length >= length) return;
    const larger =
      this.pool.size === 0
        ? new Int32Array(length)
        : new Int32Array(new SharedArrayBuffer(SHARED_BYTES_PER_QUAD * this.budget.runQuads));
    larger.set(this.rows.subarray(0, this.filled));
    this.rows = larger;
  }

  private async sort(): Promise<void> {
    this.runs++;
    const rows = this.rows.subarray(0, this.filled);
    this.filled = 0;
    if (this.pool.size === 0) return this.change.insertSorted(sortQuads(rows, rows.length / 4));
    await this.collect(this.pool.size - 1);
    this.sorting.push({ rows: this.rows, sorted: this.pool.sort(rows) });
    this.rows = this.spares.pop() ?? new Int32Array(0);
  }

  private async collect(leaving: number): Promise<void> {
    for (const { rows, sorted } of this.sorting.splice(0, this.sorting.length - leaving)) {
      this.change.insertSorted(await sorted);
      if (rows.buffer instanceof SharedArrayBuffer) this.spares.push(rows);
    }
  }
}
