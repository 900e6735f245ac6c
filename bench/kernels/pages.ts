// Trials of the kernels that pack, search, sort and merge the rows of the store's pages.
import {
  ENDS,
  KEYS,
  MAX_LEAF_BYTES,
  MAX_LEAF_ROWS as ROWS,
  type PageKernels,
  ROW_BYTES,
  SAME_ORDER,
} from '../../lib/kernels/page-kernels.js';
import { Workspace } from '../../lib/kernels/workspace.js';
import { randomIntegers, type Trial } from './trial.js';

const SIZE = ROWS * ROW_BYTES;
const SEARCHES = 256;
/** Each subject has this many rows on average. */
const ROWS_PER_SUBJECT = 8;

/** The addresses of the inputs, and of the room for output. */
type Places = Record<'rows' | 'others' | 'leaf' | 'ids' | 'otherIds' | 'out' | 'spare', number>;
type Work = (kernels: PageKernels, at: Places, words: Int32Array) => number;

/** Sorted, distinct rows like those of an index by subject. */
function fillRows(words: Int32Array, address: number, seed: number): void {
  const random = randomIntegers(seed);
  for (let row = 0, subject = 1, predicate = 0; row < ROWS; row++) {
    if (random(ROWS_PER_SUBJECT) === 0) [subject, predicate] = [subject + 1, 0];
    words.set([subject, (predicate += 1 + random(4)), 1 + random(500_000), 0], address / 4 + 4 * row);
  }
}

function fillIds(words: Int32Array, address: number, seed: number): void {
  const random = randomIntegers(seed);
  for (let i = 0, id = 0; i < ROWS; i++) words[address / 4 + i] = id += 1 + random(8);
}

/** `written` gives the number of words at `out` from the result of the work. */
function trial(name: string, unit: string, units: number, work: Work, written?: (result: number) => number): Trial {
  return {
    name,
    unit,
    units,
    prepare(portable) {
      const workspace = new Workspace(16 * MAX_LEAF_BYTES, portable);
      const { kernels, words } = workspace;
      const [rows, others, leaf, ids, otherIds, out, spare] = Array.from({ length: 7 }, () =>
        workspace.allocate(2 * MAX_LEAF_BYTES),
      );
      const at = { rows, others, leaf, ids, otherIds, out, spare };
      [rows, others].forEach((address, seed) => fillRows(words, address, seed));
      [ids, otherIds].forEach((address, seed) => fillIds(words, address, seed));
      kernels.packLeaf(rows, ROWS, SAME_ORDER, 1, leaf);
      for (let key = 0; key < SEARCHES / 2; key++) words[KEYS / 4 + key] = 2 + key;
      return {
        work: () => work(kernels, at, words),
        output: (result) => words.subarray(out / 4, out / 4 + (written?.(result) ?? 0)),
      };
    },
  };
}

function sumOver(count: number, term: (index: number) => number): number {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += term(index);
  return sum;
}

/** For the kernels that work in place. The copy is part of both times. */
function copyRows(words: Int32Array, { rows, out }: Places): void {
  words.copyWithin(out / 4, rows / 4, (rows + SIZE) / 4);
}

const sortRows: Work = (kernels, at, words) => {
  copyRows(words, at);
  copyRows(words, { ...at, rows: kernels.sortRows(at.out, at.spare, ROWS, 2) });
  return ROWS;
};

const probeLeaf: Work = (kernels, { leaf }, words) => {
  const count = kernels.probeLeaf(leaf, 1, 0, SEARCHES / 2, 0);
  return new Float64Array(words.buffer, ENDS, count)[count - 1];
};

const wholeRows = (count: number): number => 4 * count;
const asMany = (count: number): number => count;
const inBytes = (count: number): number => count >> 2;

export const PAGE_TRIALS: Trial[] = [
  trial('packLeaf', 'row', ROWS, (k, at) => k.packLeaf(at.rows, ROWS, SAME_ORDER, 1, at.out), inBytes),
  trial('unpackColumn', 'id', ROWS, (k, at) => (k.unpackColumn(at.leaf, 2, 0, ROWS, at.out), ROWS), asMany),
  trial('unpackRows', 'row', ROWS, (k, at) => k.unpackRows(at.leaf, at.out), wholeRows),
  trial('valueAt', 'id', SEARCHES, (k, at) => sumOver(SEARCHES, (i) => k.valueAt(at.leaf, 2, 7 * i))),
  trial('countDistinct', 'row', ROWS, (k, at) => k.countDistinct(at.leaf, ROWS, 2)),
  trial('searchLeaf', 'key', SEARCHES, (k, at) => sumOver(SEARCHES, (i) => k.searchLeaf(at.leaf, 2, 0, i, 5, 0, 0))),
  trial('probeLeaf', 'key', SEARCHES / 2, probeLeaf),
  trial('sortRows', 'row', ROWS, sortRows, wholeRows),
  trial('uniqueRows', 'row', ROWS, (k, at, words) => (copyRows(words, at), k.uniqueRows(at.out, ROWS)), wholeRows),
  ...(['unionRows', 'subtractRows'] as const).map((name) =>
    trial(
      name,
      'row',
      2 * ROWS,
      (k, at) => k[name](at.rows, at.rows + SIZE, at.others, at.others + SIZE, at.out) - at.out,
      inBytes,
    ),
  ),
  trial('selectRange', 'id', 4 * ROWS, (k, at) => k.selectRange(at.rows, 4 * ROWS, 1000, 250_000, 0, at.out), asMany),
  trial(
    'intersectSorted',
    'id',
    2 * ROWS,
    (k, { ids, otherIds, out }) => k.intersectSorted(ids, ids + 4 * ROWS, otherIds, otherIds + 4 * ROWS, out),
    asMany,
  ),
];
