// Arrays that start empty and grow with the batches, so that a query over a few rows allocates next to nothing.
import type { MemoryMeter } from '../../store/query-terms.js';

export const NO_INTEGERS: Int32Array = new Int32Array(0);

const FULL_BATCH = 4096;
/** V8 keeps this many on its own heap, and asking for their buffer would move them out. */
const TINY_DOUBLES = 8;
/** Batches that have grown past this size are likely to reach the full one. */
const LONG_BATCH = 512;

/** How long to make an array that has to grow. */
export function grownLength(needed: number, present: number): number {
  return Math.max(needed, 2 * present, present > 0 && needed > LONG_BATCH ? FULL_BATCH : 0);
}

/** Zeroed doubles in the query's own memory. */
export function doublesOf(length: number, memory: MemoryMeter): Float64Array {
  if (length <= TINY_DOUBLES) return new Float64Array(length);
  const { buffer, byteOffset } = memory.ids(2 * length);
  return new Float64Array(buffer, byteOffset, length);
}

/** Zeroed bytes in the query's own memory. */
export function bytesOf(length: number, memory: MemoryMeter): Uint8Array {
  if (length <= 8 * TINY_DOUBLES) return new Uint8Array(length);
  const { buffer, byteOffset } = memory.ids((length + 3) >> 2);
  return new Uint8Array(buffer, byteOffset, length);
}

/** The array itself if it has room, or else a new one. The contents are not kept. */
export function withRoom(array: Int32Array, length: number, memory: MemoryMeter): Int32Array {
  return array.length >= length ? array : memory.ids(grownLength(length, array.length));
}

/** Copies the chosen rows to the start of `target`, which may be `source` itself if `rows` ascend. */
export function gather(source: Int32Array, rows: Int32Array, count: number, target: Int32Array): Int32Array {
  for (let i = 0; i < count; i++) target[i] = source[rows[i]];
  return target;
}

export function selectAll(length: number, selection: Int32Array): number {
  for (let row = 0; row < length; row++) selection[row] = row;
  return length;
}
