// Trials of the kernels behind FILTER. Their times include copying to and from the kernels' memory.
import { type FilterKernels, filterKernels, type Interval } from '../../lib/kernels/filters.js';
import { randomIntegers, type Trial } from './trial.js';

const IDS = 2048;
const TEXT_BYTES = 16_384;
const ALL: Interval = [0, 1000];

const random = randomIntegers(3);
const [left, right] = [0, 1].map(() => Int32Array.from({ length: IDS }, () => random(ALL[1])));
const text = Buffer.from(Array.from({ length: TEXT_BYTES }, () => ' etaoinshrdlu'.charCodeAt(random(13))));
const part = Buffer.from('the');

function trial(
  name: string,
  unit: string,
  units: number,
  work: (kernels: FilterKernels, out: Int32Array) => number,
): Trial {
  return {
    name,
    unit,
    units,
    prepare(portable) {
      const [kernels, out] = [filterKernels(portable), new Int32Array(units)];
      return { work: () => work(kernels, out), output: (count) => out.subarray(0, count) };
    },
  };
}

export const FILTER_TRIALS = [
  trial('selectInterval', 'id', IDS, (kernels, out) => kernels.selectInterval(left, IDS, ALL, [200, 600], false, out)),
  trial('selectPairs', 'pair', IDS, (kernels, out) => kernels.selectPairs(left, right, IDS, ALL, [1, 0, 0], out)),
  trial('findAll', 'byte', TEXT_BYTES, (kernels, out) => kernels.findAll(text, part, out)),
];
