// Trials of the kernels for sorted columns. Their times include copying to and from the kernels' memory.
import { type MergeSide, sortedKernels } from '../../lib/kernels/sorted.js';
import { randomIntegers, type Trial } from './trial.js';

const ROWS = 4096;
const RUN = 40;

const random = randomIntegers(5);

function randomSide(): MergeSide {
  const keys = Float64Array.from({ length: ROWS }, () => random(ROWS / RUN) * 2 ** 20 + random(100_000)).sort();
  return {
    majors: Int32Array.from(keys, (key) => key >> 20),
    minors: Int32Array.from(keys, (key) => key % 2 ** 20),
    length: ROWS,
    row: 0,
  };
}

const [left, right] = [randomSide(), randomSide()];

export const SORTED_TRIALS: Trial[] = [
  {
    name: 'findRuns',
    unit: 'id',
    units: ROWS,
    prepare(portable) {
      const [ids, starts] = [new Int32Array(ROWS), new Int32Array(ROWS)];
      function work(): number {
        ids.set(left.majors);
        return sortedKernels(portable).findRuns(ids, ROWS, starts);
      }
      return { work, output: (count) => starts.subarray(0, count) };
    },
  },
  {
    name: 'merge',
    unit: 'row',
    units: 2 * ROWS,
    prepare(portable) {
      const [starts, ends, picked] = [new Float64Array(ROWS), new Float64Array(ROWS), new Int32Array(ROWS)];
      function work(): number {
        left.row = right.row = 0;
        return sortedKernels(portable).merge({ left, right, more: false, groupStart: 0, starts, ends }, 0, picked);
      }
      return { work, output: (count) => picked.subarray(0, count) };
    },
  },
];
