// Sorts quads into a run for each index. It needs no store, so any thread can do it. A stable sort by one column turns
// one order into the next, so all four cost little more than the first.
import { MAX_LEAF_BYTES, MAX_LEAF_ROWS, ROW_BYTES } from '../../kernels/page-kernels.js';
import { borrowWorkspace, returnWorkspace, type Workspace } from '../../kernels/workspace.js';
import { TrefoilError } from '../../rdf/errors.js';
import { DEFAULT_GRAPH } from '../../rdf/ids.js';
import type { IndexName } from '../snapshot.js';

/** Distinct rows in ascending order, as packed leaves one after the other. */
export interface Run {
  readonly rows: number;
  readonly leafSizes: Int32Array;
  readonly bytes: Uint8Array;
}

/** `graphs` has a row for each named graph that the quads are in. */
export type RunName = IndexName | 'graphs';
export type SortedQuads = Readonly<Record<RunName, Run>>;

export const MAX_RUN_QUADS = 1 << 24;

const [S, P, O, G] = [0, 1, 2, 3];
/** For each of S, P, O and G, the column that it has in the index. */
const ORDERS = { spog: 0x0123, psog: 0x1023, posg: 0x2013, opsg: 0x2103, gspo: 0x1230 };

/** Rows in a workspace, with the room to sort them. */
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

/** Drops the rows of the default graph, and leaves the rest in order. */
function keepNamed(sorter: RowSorter, words: Int32Array): void {
  const first = sorter.rows >> 2;
  let kept = first;
  for (let row = first, end = first + 4 * sorter.count; row < end; row += 4) {
    if (words[row + G] === DEFAULT_GRAPH) continue;
    for (let column = 0; column < 4; column++) words[kept++] = words[row + column];
  }
  sorter.count = (kept - first) / 4;
}

/**
 * `rows` holds the subject, predicate, object and graph of each quad in turn. The runs are written to `room` for as
 * long as they fit, which may be the buffer of the rows.
 */
export function sortQuads(rows: Int32Array, count: number, room?: ArrayBufferLike): SortedQuads {
  if (count > MAX_RUN_QUADS) throw new TrefoilError('LIMIT_EXCEEDED', `A run holds at most ${MAX_RUN_QUADS} quads.`);
  const workspace = borrowWorkspace(RowSorter.bytesFor(count));
  const { words } = workspace;
  const sorter = new RowSorter(workspace, count);
  words.set(rows.subarray(0, 4 * count), sorter.rows >> 2);
  sorter.sortBy(G);
  const named = count > 0 && words[(sorter.rows >> 2) + 4 * (count - 1) + G] !== DEFAULT_GRAPH;

  let used = 0;
  function pack(order: number): Run {
    const run = sorter.pack(order);
    const { length, byteOffset } = run.bytes;
    // Shared memory is copied a word at a time only between addresses that are equally aligned.
    used += (byteOffset - used) & 7;
    const bytes = room && used + length <= room.byteLength ? new Uint8Array(room, used, length) : undefined;
    bytes?.set(run.bytes);
    used += length;
    return { ...run, bytes: bytes ?? run.bytes.slice() };
  }

  sorter.sortBy(S, P, O).dropRepeats();
  const opsg = pack(ORDERS.opsg);
  sorter.sortBy(P);
  const posg = pack(ORDERS.posg);
  sorter.sortBy(S);
  const spog = pack(ORDERS.spog);
  sorter.sortBy(P);
  const psog = pack(ORDERS.psog);

  if (named) keepNamed(sorter, words);
  else sorter.count = 0;
  sorter.sortBy(S, G);
  const gspo = pack(ORDERS.gspo);
  for (let row = sorter.rows >> 2, end = row + 4 * sorter.count; row < end; row += 4) {
    words[row + S] = words[row + P] = words[row + O] = 0;
  }
  sorter.dropRepeats();
  const graphs = pack(ORDERS.gspo);
  returnWorkspace(workspace);
  return { spog, psog, posg, opsg, gspo, graphs };
}
