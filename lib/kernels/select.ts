// Filters and intersections on ordinary arrays of ids, which pass through the kernels' memory a piece at a time.
import { Workspace } from './workspace.js';

const PIECE = 4096;
/** Below this many ids, a loop is quicker than copying them in and out. */
const FEW = 32;
/** When one array is this many times as long as the other, searching it beats reading it. */
const LOPSIDED = 32;

const workspace = new Workspace(3 * 4 * PIECE);
const { kernels, words } = workspace;
const [LEFT, RIGHT, OUT] = [0, 1, 2].map(() => workspace.allocate(4 * PIECE));

function copyOut(count: number, target: Int32Array, offset: number): number {
  if (count > 0) target.set(words.subarray(OUT >> 2, (OUT >> 2) + count), offset);
  return count;
}

/** Lists in `selection` each index below `length` whose id is from `from` up to `to`. Returns how many there are. */
export function selectRange(
  column: Int32Array,
  length: number,
  from: number,
  to: number,
  selection: Int32Array,
): number {
  let found = 0;
  if (length < FEW) {
    for (let i = 0; i < length; i++) if (column[i] >= from && column[i] < to) selection[found++] = i;
    return found;
  }
  for (let start = 0; start < length; start += PIECE) {
    const count = Math.min(PIECE, length - start);
    words.set(column.subarray(start, start + count), LEFT >> 2);
    found += copyOut(kernels.selectRange(LEFT, count, from, to, start, OUT), selection, found);
  }
  return found;
}

/** The first index from `from` up to `to` whose id is above `id`, found by doubling steps. */
function gallopPast(ids: Int32Array, from: number, to: number, id: number): number {
  let step = 1;
  for (; from + step <= to && ids[from + step - 1] <= id; step *= 2) from += step;
  for (step >>= 1; step > 0; step >>= 1) if (from + step <= to && ids[from + step - 1] <= id) from += step;
  return from;
}

function intersectBySearch(
  few: Int32Array,
  fewLength: number,
  many: Int32Array,
  manyLength: number,
  out: Int32Array,
): number {
  let found = 0;
  for (let i = 0, at = 0; i < fewLength && at < manyLength; i++) {
    const past = gallopPast(many, at, manyLength, few[i]);
    if (past > at && many[past - 1] === few[i]) out[found++] = few[i];
    at = past;
  }
  return found;
}

/** Writes the ids that two strictly ascending arrays share to `out`, which may be either. Returns how many there are. */
export function intersectSorted(
  a: Int32Array,
  aLength: number,
  b: Int32Array,
  bLength: number,
  out: Int32Array,
): number {
  if (aLength > bLength) return intersectSorted(b, bLength, a, aLength, out);
  if (bLength < FEW || aLength * LOPSIDED < bLength) return intersectBySearch(a, aLength, b, bLength, out);
  let found = 0;
  for (let aStart = 0, bStart = 0; aStart < aLength && bStart < bLength;) {
    // Both pieces stop at the same id, so that no match lies across their ends.
    const aLimit = Math.min(aLength, aStart + PIECE);
    const bLimit = Math.min(bLength, bStart + PIECE);
    const last = Math.min(a[aLimit - 1], b[bLimit - 1]);
    const aEnd = gallopPast(a, aStart, aLimit, last);
    const bEnd = gallopPast(b, bStart, bLimit, last);
    words.set(a.subarray(aStart, aEnd), LEFT >> 2);
    words.set(b.subarray(bStart, bEnd), RIGHT >> 2);
    const count = kernels.intersectSorted(LEFT, LEFT + 4 * (aEnd - aStart), RIGHT, RIGHT + 4 * (bEnd - bStart), OUT);
    found += copyOut(count, out, found);
    aStart = aEnd;
    bStart = bEnd;
  }
  return found;
}
