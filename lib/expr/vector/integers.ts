// Loops over columns of inline integers. Each sees only typed arrays, so it is compiled once and stays so.
import { FIRST_INTEGER, INTEGER_ZERO } from '../../rdf/ids.js';
import { INTEGER, type NumberColumn } from './numbers.js';

/** Reads the leading ids that are inline integers, and returns how many there are. */
export function readIntegers(ids: Int32Array, length: number, { tags, values }: NumberColumn): number {
  let row = 0;
  for (; row < length && ids[row] >= FIRST_INTEGER; row++) values[row] = ids[row] - INTEGER_ZERO;
  tags.fill(INTEGER, 0, row);
  return row;
}

/** Every id from the lowest to the highest, if all are inline integers and that makes no more than `most`. */
export function spannedIntegers(ids: Int32Array, length: number, most: number): Int32Array | undefined {
  let lowest = ids[0];
  let highest = lowest;
  for (let row = 0; row < length; row++) {
    const id = ids[row];
    if (id >= lowest && id <= highest) continue;
    if (id < lowest) lowest = id;
    else highest = id;
    if (highest - lowest >= most) return undefined;
  }
  if (lowest < FIRST_INTEGER) return undefined;
  const span = new Int32Array(highest - lowest + 1);
  for (let i = 0; i < span.length; i++) span[i] = lowest + i;
  return span;
}

/** Gives each row the number of its id, where `source` has those of the ids from `first` on. */
export function spread(
  source: NumberColumn,
  first: number,
  ids: Int32Array,
  length: number,
  target: NumberColumn,
): void {
  const { tags, values } = target;
  const { tags: sourceTags, values: sourceValues } = source;
  for (let row = 0; row < length; row++) {
    tags[row] = sourceTags[ids[row] - first];
    values[row] = sourceValues[ids[row] - first];
  }
}
