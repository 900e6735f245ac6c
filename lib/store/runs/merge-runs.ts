// Merges any number of sorted runs into one stream without duplicates, through a balanced tree of two-way merges.
import { MAX_LEAF_BYTES, MAX_LEAF_ROWS, ROW_BYTES } from '../../kernels/page-kernels.js';
import type { Workspace } from '../../kernels/workspace.js';
import { findRow, LeafSource, RowRange, type RowSource, STRETCH_BYTES } from '../tree/row-source.js';

/** A run, wherever it is kept. */
export interface StoredRun {
  readonly rows: number;
  readonly leafSizes: Int32Array;
  copy(position: number, length: number, target: Uint8Array, offset: number): void;
}

/** What `mergeRuns` allocates for each run, at most. */
export const BYTES_PER_RUN = 5 * STRETCH_BYTES;

/** Copies as many leaves at a time as fit in the room for the largest, since each copy may be a call to the system. */
function readRun(workspace: Workspace, run: StoredRun, onRows: (count: number) => void): RowSource {
  const { rows, leafSizes } = run;
  let [position, next, end] = [0, 0, 0];
  return new LeafSource(workspace, leafSizes.length, (leaf, room) => {
    if (next === end) {
      let length = 0;
      for (let last = leaf; last < leafSizes.length && length + leafSizes[last] <= MAX_LEAF_BYTES; last++) {
        length += leafSizes[last];
      }
      run.copy(position, length, workspace.bytes, room);
      position += length;
      [next, end] = [room, room + length];
    }
    onRows(Math.min(MAX_LEAF_ROWS, rows - leaf * MAX_LEAF_ROWS));
    const address = next;
    next += leafSizes[leaf];
    return address;
  });
}

class Union implements RowSource {
  at = 0;
  end = 0;
  readonly #workspace: Workspace;
  readonly #left: RowSource;
  readonly #right: RowSource;
  readonly #rows: number;

  constructor(workspace: Workspace, left: RowSource, right: RowSource) {
    this.#workspace = workspace;
    this.#left = left;
    this.#right = right;
    this.#rows = workspace.allocate(2 * STRETCH_BYTES);
  }

  fill(): boolean {
    if (this.at < this.end) return true;
    const left = this.#left;
    const right = this.#right;
    if (!left.fill()) return right.fill() && this.#borrow(right, right.end);
    if (!right.fill()) return this.#borrow(left, left.end);

    // Neither side may go past the other's last row at hand, since what follows that is not known yet.
    const { words, kernels } = this.#workspace;
    let leftEnd = Math.min(left.end, left.at + STRETCH_BYTES);
    const rightLimit = Math.min(right.end, right.at + STRETCH_BYTES);
    const rightEnd = findRow(words, right.at, rightLimit, words, (leftEnd - ROW_BYTES) >> 2, 1);
    if (rightEnd === right.at) return this.#borrow(left, leftEnd);
    if (rightEnd === rightLimit) leftEnd = findRow(words, left.at, leftEnd, words, (rightEnd - ROW_BYTES) >> 2, 1);
    if (leftEnd === left.at) return this.#borrow(right, rightEnd);

    this.at = this.#rows;
    this.end = kernels.unionRows(left.at, leftEnd, right.at, rightEnd, this.#rows);
    left.at = leftEnd;
    right.at = rightEnd;
    return true;
  }

  /** Passes on rows of one side where they lie. */
  #borrow(side: RowSource, end: number): true {
    this.at = side.at;
    this.end = side.at = end;
    return true;
  }
}

/** `onRows` is told of the rows as they are read from the runs. */
export function mergeRuns(
  workspace: Workspace,
  runs: readonly StoredRun[],
  onRows: (count: number) => void,
): RowSource {
  if (runs.length === 0) return new RowRange(0, 0);
  if (runs.length === 1) return readRun(workspace, runs[0], onRows);
  const half = runs.length >> 1;
  const left = mergeRuns(workspace, runs.slice(0, half), onRows);
  return new Union(workspace, left, mergeRuns(workspace, runs.slice(half), onRows));
}
