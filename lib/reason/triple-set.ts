// Triples of ids in a store of their own, in memory. It is indexed as a database is, so the planner can read it, and it
// takes any id in any position.
import { MemoryPageStore } from '../store/pages/memory.js';
import type { HeldSnapshot } from '../store/reader.js';
import type { Index, Snapshot } from '../store/snapshot.js';
import { Store } from '../store/store.js';
import type { Change } from '../store/transaction.js';

const BATCH_ROWS = 4096;

/** The four columns of some rows at a time. They are overwritten by the next. */
export function* batchesOf(index: Index, start = 0, end = index.size): Generator<Int32Array[]> {
  const cursor = index.cursor();
  const columns = [0, 1, 2, 3].map(() => new Int32Array(Math.min(BATCH_ROWS, end - start)));
  for (let from = start; from < end; from += BATCH_ROWS) {
    const to = Math.min(end, from + BATCH_ROWS);
    columns.forEach((ids, column) => cursor.read(column, from, to, ids, 0));
    yield columns.map((ids) => ids.subarray(0, to - from));
  }
}

/** The positions of the rows that start with these ids. */
export function rangeOf(index: Index, ids: readonly number[]): [start: number, end: number] {
  if (ids.length === 0) return [0, index.size];
  const [cursor, key] = [index.cursor(), Int32Array.from(ids)];
  return [cursor.lowerBound(key, key.length), cursor.upperBound(key, key.length)];
}

export class TripleSet {
  readonly #store: Store;
  readonly #checkpoint: () => void;
  #snapshot: HeldSnapshot;

  private constructor(store: Store, checkpoint: () => void) {
    this.#store = store;
    this.#checkpoint = checkpoint;
    this.#snapshot = store.snapshot();
  }

  static async open(checkpoint: () => void): Promise<TripleSet> {
    // Sorted runs would otherwise go to a file, though their pages stay in memory.
    return new TripleSet(await Store.open(new MemoryPageStore(), { runMemory: Number.MAX_SAFE_INTEGER }), checkpoint);
  }

  /** They are good until the next edit. */
  get indexes(): Snapshot['indexes'] {
    return this.#snapshot.indexes;
  }

  /** `fill` names quads of the default graph. */
  async edit(fill: (change: Change) => void): Promise<void> {
    await this.#store.transact((tx) => {
      const change = tx.change();
      fill(change);
      return change.apply({ onProgress: this.#checkpoint });
    });
    this.#snapshot.release();
    this.#snapshot = this.#store.snapshot();
  }

  close(): Promise<void> {
    this.#snapshot.release();
    return this.#store.close();
  }
}
