// A stream of sorted rows that lie in a workspace, a stretch at a time.
import { MAX_LEAF_BYTES, MAX_LEAF_ROWS, ROW_BYTES } from '../../kernels/page-kernels.js';
import { compareRows } from '../../kernels/portable/rows.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { TreePages } from './tree-pages.js';

/** The most that is merged in one step, which bounds the buffers that take the result. */
export const STRETCH_BYTES = MAX_LEAF_ROWS * ROW_BYTES;

/** Rows in strictly ascending order. Those at hand are from the address `at` up to `end`; a reader advances `at`. */
export interface RowSource {
  at: number;
  readonly end: number;
  /** Makes sure that some rows are at hand, or returns false at the end. It may overwrite those that were read. */
  fill(): boolean;
}

/** The rows that are already in place between two addresses. */
export class RowRange implements RowSource {
  at: number;
  readonly end: number;

  constructor(at: number, end: number) {
    this.at = at;
    this.end = end;
  }

  fill(): boolean {
    return this.at < this.end;
  }
}

/** What a `LeafSource` allocates. */
export const LEAF_SOURCE_BYTES = MAX_LEAF_BYTES + STRETCH_BYTES;

/** Is asked for each leaf in turn, and returns its address. It has MAX_LEAF_BYTES at `room` to itself. */
type FetchLeaf = (leaf: number, room: number) => number;

/** Fetches the leaves with these page ids. */
export function storedLeaves(workspace: Workspace, pages: TreePages, leaves: readonly number[]): FetchLeaf {
  return (leaf, room) => {
    workspace.bytes.set(pages.leafBody(leaves[leaf]), room);
    return room;
  };
}

/** The rows of `count` packed leaves. */
export class LeafSource implements RowSource {
  at: number;
  end: number;
  readonly #workspace: Workspace;
  readonly #count: number;
  readonly #fetch: FetchLeaf;
  readonly #packed: number;
  readonly #rows: number;
  #next = 0;

  constructor(workspace: Workspace, count: number, fetch: FetchLeaf) {
    this.#workspace = workspace;
    this.#count = count;
    this.#fetch = fetch;
    this.#packed = workspace.allocate(MAX_LEAF_BYTES);
    this.at = this.end = this.#rows = workspace.allocate(STRETCH_BYTES);
  }

  fill(): boolean {
    if (this.at < this.end) return true;
    if (this.#next === this.#count) return false;
    const leaf = this.#fetch(this.#next++, this.#packed);
    this.at = this.#rows;
    this.end = this.#rows + this.#workspace.kernels.unpackRows(leaf, this.#rows) * ROW_BYTES;
    return true;
  }
}

/**
 * The address of the first row from `from` up to `to` that is not below the row at `key[index]`, or, if `above` is 1,
 * is above it.
 */
export function findRow(
  words: Int32Array,
  from: number,
  to: number,
  key: Int32Array,
  index: number,
  above: number,
): number {
  while (from < to) {
    const middle = from + (((to - from) >> 1) & -ROW_BYTES);
    if (compareRows(words, middle >> 2, key, index, 4) < above) from = middle + ROW_BYTES;
    else to = middle;
  }
  return from;
}
