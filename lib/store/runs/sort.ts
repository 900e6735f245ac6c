// Sorts quads into a run for each index. It needs no store, so any thread can do it. A stable sort by one column turns
// one order into the next, so all four cost little more than the first.
import { copyInto } from '../../kernels/copy.js';
import { borrowWorkspace, returnWorkspace } from '../../kernels/workspace.js';
import { TrefoilError } from '../../rdf/errors.js';
import { DEFAULT_GRAPH } from '../../rdf/ids.js';
import type { IndexName } from '../snapshot.js';
import { RowSorter, type Run } from './row-sorter.js';

/** `graphs` has a row for each named graph that the quads are in. */
export type RunName = IndexName | 'graphs';
export type SortedQuads = Readonly<Record<RunName, Run>>;

export const MAX_RUN_QUADS = 1 << 24;

const [S, P, O, G] = [0, 1, 2, 3];
/** For each of S, P, O and G, the column that it has in the index. */
const ORDERS = { spog: 0x0123, psog: 0x1023, posg: 0x2013, opsg: 0x2103, gspo: 0x1230 };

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

/** Copies runs out of their workspace. */
function keeperOf(room?: ArrayBufferLike): (run: Run) => Run {
  let used = 0;
  return ({ rows, leafSizes, bytes }) => {
    if (!room || used + bytes.length > room.byteLength) return { rows, leafSizes, bytes: bytes.slice() };
    copyInto(room, used, bytes);
    used += bytes.length;
    return { rows, leafSizes, bytes: new Uint8Array(room, used - bytes.length, bytes.length) };
  };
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

  const keep = keeperOf(room);
  const opsg = keep(sorter.sortBy(S, P, O).dropRepeats().pack(ORDERS.opsg));
  const posg = keep(sorter.sortBy(P).pack(ORDERS.posg));
  const spog = keep(sorter.sortBy(S).pack(ORDERS.spog));
  const psog = keep(sorter.sortBy(P).pack(ORDERS.psog));

  if (named) keepNamed(sorter, words);
  else sorter.count = 0;
  const gspo = keep(sorter.sortBy(S, G).pack(ORDERS.gspo));
  for (let row = sorter.rows >> 2, end = row + 4 * sorter.count; row < end; row += 4) {
    words[row + S] = words[row + P] = words[row + O] = 0;
  }
  const graphs = keep(sorter.dropRepeats().pack(ORDERS.gspo));
  returnWorkspace(workspace);
  return { spog, psog, posg, opsg, gspo, graphs };
}
