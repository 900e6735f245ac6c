// The kernels for sorted columns of ids, on ordinary arrays: the step of a merge join, and the search for runs.
import {
  COLUMN_BYTES,
  END_OF_MEMORY,
  ENDS,
  LEFT,
  MAX_ROWS,
  PLACE,
  RIGHT,
  ROWS,
  STARTS,
} from './assembly/sorted/layout.js';
import { instantiateKernels, PORTABLE_KERNELS, WASM_PAGE_BYTES } from './module.js';

/** Rows that are sorted by two keys, or by one if both columns are the same array. A merge moves `row` on. */
export interface MergeSide {
  majors: Int32Array;
  minors: Int32Array;
  length: number;
  row: number;
}

/** The right rows that match are numbered in their order, and a left row's matches are a range of those numbers. */
export interface Merge {
  readonly left: MergeSide;
  readonly right: MergeSide;
  /** Whether right rows may follow these, so that a left row is not done when they run out. */
  more: boolean;
  /** The number of the first match of the left row that is next, or of the last row if none is. */
  groupStart: number;
  /** The ranges, by left row. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
}

export interface SortedKernels {
  /** Moves the first id of each run to the front, lists where each run began, and returns how many there are. */
  findRuns(ids: Int32Array, length: number, starts: Int32Array): number;
  /** Goes on until a side runs out. Lists the right rows that matched, numbered from `base` on, and counts them. */
  merge(merge: Merge, base: number, picked: Int32Array): number;
}

interface Exports {
  findRuns(length: number): number;
  merge(
    keys: number,
    length: number,
    size: number,
    firstRight: number,
    more: number,
    groupStart: number,
    base: number,
  ): number;
}

/** Below this many rows, a loop is quicker than copying them in and out. */
const FEW = 64;

const twins: SortedKernels = {
  findRuns(ids, length, starts) {
    let runs = 0;
    for (let row = 0; row < length; row++) {
      if (runs > 0 && ids[row] === ids[runs - 1]) continue;
      ids[runs] = ids[row];
      starts[runs++] = row;
    }
    return runs;
  },

  merge(merge, base, picked) {
    const { left, right, starts, ends } = merge;
    const { majors, minors, length } = right;
    let count = 0;
    let i = left.row;
    let j = right.row;
    for (; i < left.length; i++) {
      const major = left.majors[i];
      const minor = left.minors[i];
      if (i > left.row && (major !== left.majors[i - 1] || minor !== left.minors[i - 1]))
        merge.groupStart = base + count;
      while (j < length && (majors[j] < major || (majors[j] === major && minors[j] < minor))) j++;
      while (j < length && majors[j] === major && minors[j] === minor) picked[count++] = j++;
      if (j === length && merge.more) break;
      starts[i] = merge.groupStart;
      ends[i] = base + count;
    }
    left.row = i;
    right.row = j;
    return count;
  },
};

function instantiate(): SortedKernels {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(END_OF_MEMORY / WASM_PAGE_BYTES) });
  const kernels = instantiateKernels<Exports>('sorted', memory);
  const words = new Int32Array(memory.buffer);
  const floats = new Float64Array(memory.buffer);

  function copyIn({ majors, minors, row, length }: MergeSide, keys: number, address: number): void {
    words.set(majors.subarray(row, length), address >> 2);
    if (keys === 2) words.set(minors.subarray(row, length), (address + COLUMN_BYTES) >> 2);
  }

  function copyOut(address: number, count: number, target: Int32Array): number {
    if (count > 0) target.set(words.subarray(address >> 2, (address >> 2) + count));
    return count;
  }

  return {
    findRuns(ids, length, starts) {
      if (length < FEW || length > MAX_ROWS) return twins.findRuns(ids, length, starts);
      words.set(ids.subarray(0, length), LEFT >> 2);
      return copyOut(ROWS, copyOut(RIGHT, kernels.findRuns(length), ids), starts);
    },

    merge(merge, base, picked) {
      const { left, right } = merge;
      const length = left.length - left.row;
      const size = right.length - right.row;
      if (length === 0 || length + size < 2 * FEW || Math.max(length, size) > MAX_ROWS)
        return twins.merge(merge, base, picked);
      const keys = left.majors === left.minors && right.majors === right.minors ? 1 : 2;
      copyIn(left, keys, LEFT);
      copyIn(right, keys, RIGHT);
      const count = kernels.merge(keys, length, size, right.row, +merge.more, merge.groupStart, base);
      const done = words[PLACE >> 2];
      merge.starts.set(floats.subarray(STARTS >> 3, (STARTS >> 3) + done), left.row);
      merge.ends.set(floats.subarray(ENDS >> 3, (ENDS >> 3) + done), left.row);
      left.row += done;
      right.row += words[(PLACE >> 2) + 1];
      merge.groupStart = words[(PLACE >> 2) + 2];
      return copyOut(ROWS, count, picked);
    },
  };
}

let instance: SortedKernels | undefined;

export function sortedKernels(portable: boolean = PORTABLE_KERNELS): SortedKernels {
  return portable ? twins : (instance ??= instantiate());
}
