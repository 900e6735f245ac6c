// Sorts rows in a workspace a column at a time, and packs them as a run.
import { MAX_LEAF_BYTES, MAX_LEAF_ROWS, ROW_BYTES } from '../../kernels/page-kernels.js';
import type { Workspace } from '../../kernels/workspace.js';

/** Distinct rows in ascending order, as packed leaves one after the other. */
export interface Run {
  readonly rows: number;
  readonly leafSizes: Int32Array;
  readonly bytes: Uint8Array;
}

export class RowSorter {
  rows: number;
  count: number;
  #spare: number;
  readonly #workspace: Workspace;

  static bytesFor(count: number): number {
    return 2 * RowSorter.#bufferBytes(count);
  }

  /** The spare buffer also takes the packed rows, which at worst are a little larger. */
  static #bufferBytes(count: number): number {
    return Math.ceil(count / MAX_LEAF_ROWS) * MAX_LEAF_BYTES;
  }

  constructor(workspace: Workspace, count: number) {
    this.#workspace = workspace;
    this.count = count;
    this.rows = workspace.allocate(RowSorter.#bufferBytes(count));
    this.#spare = workspace.allocate(RowSorter.#bufferBytes(count));
  }

  /** Sorts stably by each column in turn, so that the last counts most. */
  sortBy(...columns: number[]): this {
    for (const column of columns) {
      const sorted = this.#workspace.kernels.sortRows(this.rows, this.#spare, this.count, column);
      if (sorted !== this.rows) [this.rows, this.#spare] = [sorted, this.rows];
    }
    return this;
  }

  dropRepeats(): this {
    this.count = this.#workspace.kernels.uniqueRows(this.rows, this.count);
    return this;
  }

  /** The run's bytes lie in the workspace, and are good until the next call. */
  pack(order: number): Run {
    const { kernels, bytes } = this.#workspace;
    const leafSizes = new Int32Array(Math.ceil(this.count / MAX_LEAF_ROWS));
    let end = this.#spare;
    for (let leaf = 0, row = 0; row < this.count; leaf++, row += MAX_LEAF_ROWS) {
      const count = Math.min(MAX_LEAF_ROWS, this.count - row);
      end += leafSizes[leaf] = kernels.packLeaf(this.rows + row * ROW_BYTES, count, order, 0, end);
    }
    return { rows: this.count, leafSizes, bytes: bytes.subarray(this.#spare, end) };
  }
}
