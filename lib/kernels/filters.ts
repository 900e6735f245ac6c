// The kernels behind FILTER, on ordinary arrays: tests on columns of ids, and the search for bytes in a page of text.
import {
  END_OF_MEMORY,
  LANE_LISTS,
  LEFT,
  MAX_IDS,
  MAX_TEXT_BYTES,
  NOT_DECIDED,
  OUT,
  RIGHT,
} from './assembly/filters/layout.js';
import { instantiateKernels, PORTABLE_KERNELS, WASM_PAGE_BYTES } from './module.js';

export { NOT_DECIDED };

export type Interval = readonly [from: number, to: number];
/** Whether a pair is chosen if its first id is less, equal or greater, each as 0 or 1. */
export type Verdicts = readonly [less: number, equal: number, greater: number];

/** A selection lists the chosen rows and returns their number, or NOT_DECIDED if any id is outside `decided`. */
export interface FilterKernels {
  selectInterval(
    ids: Int32Array,
    length: number,
    decided: Interval,
    interval: Interval,
    outside: boolean,
    selection: Int32Array,
  ): number;
  selectPairs(
    a: Int32Array,
    b: Int32Array,
    length: number,
    decided: Interval,
    verdicts: Verdicts,
    selection: Int32Array,
  ): number;
  /** Lists where `part`, which is not empty, starts in the text, and returns how often. `positions` must fit the text. */
  findAll(text: Buffer, part: Buffer, positions: Int32Array): number;
}

interface Exports {
  selectInterval(
    count: number,
    decidedFrom: number,
    decidedTo: number,
    from: number,
    to: number,
    outside: number,
  ): number;
  selectPairs(count: number, from: number, to: number, less: number, equal: number, greater: number): number;
  findAll(textLength: number, partLength: number): number;
}

/** Below this many ids, a loop is quicker than copying them in and out. */
const FEW = 64;

const twins: FilterKernels = {
  selectInterval(ids, length, decided, interval, outside, selection) {
    let count = 0;
    for (let row = 0; row < length; row++) {
      const id = ids[row];
      if (id < decided[0] || id >= decided[1]) return NOT_DECIDED;
      if ((id >= interval[0] && id < interval[1]) !== outside) selection[count++] = row;
    }
    return count;
  },

  selectPairs(a, b, length, decided, verdicts, selection) {
    let count = 0;
    for (let row = 0; row < length; row++) {
      if (Math.min(a[row], b[row]) < decided[0] || Math.max(a[row], b[row]) >= decided[1]) return NOT_DECIDED;
      if (verdicts[a[row] < b[row] ? 0 : a[row] === b[row] ? 1 : 2] === 1) selection[count++] = row;
    }
    return count;
  },

  findAll(text, part, positions) {
    let count = 0;
    for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) positions[count++] = at;
    return count;
  },
};

function instantiate(): FilterKernels {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(END_OF_MEMORY / WASM_PAGE_BYTES) });
  const kernels = instantiateKernels<Exports>('filters', memory);
  const bytes = new Uint8Array(memory.buffer);
  const words = new Int32Array(memory.buffer);
  for (let lanes = 0; lanes < 16; lanes++) {
    words.set(
      [0, 1, 2, 3].filter((lane) => (lanes >> lane) & 1),
      (LANE_LISTS >> 2) + 4 * lanes,
    );
  }

  function copyIn(ids: Int32Array, length: number, address: number): void {
    words.set(ids.length === length ? ids : ids.subarray(0, length), address >> 2);
  }

  function copyOut(count: number, target: Int32Array): number {
    if (count >= FEW) target.set(words.subarray(OUT >> 2, (OUT >> 2) + count));
    else for (let i = 0; i < count; i++) target[i] = words[(OUT >> 2) + i];
    return count;
  }

  return {
    selectInterval(ids, length, decided, interval, outside, selection) {
      if (length < FEW || length > MAX_IDS)
        return twins.selectInterval(ids, length, decided, interval, outside, selection);
      copyIn(ids, length, LEFT);
      return copyOut(
        kernels.selectInterval(length, decided[0], decided[1], interval[0], interval[1], +outside),
        selection,
      );
    },

    selectPairs(a, b, length, decided, verdicts, selection) {
      if (length < FEW || length > MAX_IDS) return twins.selectPairs(a, b, length, decided, verdicts, selection);
      copyIn(a, length, LEFT);
      copyIn(b, length, RIGHT);
      return copyOut(
        kernels.selectPairs(length, decided[0], decided[1], verdicts[0], verdicts[1], verdicts[2]),
        selection,
      );
    },

    findAll(text, part, positions) {
      if (Math.max(text.length, part.length) > MAX_TEXT_BYTES) return twins.findAll(text, part, positions);
      bytes.set(text, LEFT);
      bytes.set(part, RIGHT);
      return copyOut(kernels.findAll(text.length, part.length), positions);
    },
  };
}

let instance: FilterKernels | undefined;

export function filterKernels(portable: boolean = PORTABLE_KERNELS): FilterKernels {
  return portable ? twins : (instance ??= instantiate());
}
