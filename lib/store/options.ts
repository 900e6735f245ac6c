// The options of a store. None is part of the format: pages of any of these sizes can be read.
import { tmpdir } from 'node:os';
import { MAX_LEAF_ROWS } from '../kernels/page-kernels.js';
import { TrefoilError } from '../rdf/errors.js';
import { MAX_TERM_PAGE_BYTES } from './dictionary/term-page.js';
import type { ReaderOptions } from './reader.js';
import { MAX_RUN_QUADS } from './runs/sort.js';

/** Tests make these tiny, so that a few quads split pages and spill runs. */
const SIZES = {
  /** The most rows in a leaf. */
  leafRows: { usual: MAX_LEAF_ROWS, least: 2, most: MAX_LEAF_ROWS },
  /** The most children of an inner node. */
  fanout: { usual: 32, least: 3, most: 4096 },
  termPageBytes: { usual: 8192, least: 1, most: MAX_TERM_PAGE_BYTES },
  /** How many new terms are collected before they are merged into the dictionary's trees. */
  maxNewTerms: { usual: 3_000_000, least: 1, most: 1 << 24 },
  /** How many bytes of new pages are written at a time. */
  batchBytes: { usual: 4 << 20, least: 1, most: 1 << 30 },
  /** The defaults of a change's `runQuads` and `memory`. */
  runQuads: { usual: 1 << 21, least: 1, most: MAX_RUN_QUADS },
  runMemory: { usual: 64 << 20, least: 0, most: Number.MAX_SAFE_INTEGER },
};

type Sizes = { readonly [Name in keyof typeof SIZES]: number };

export interface StoreOptions extends ReaderOptions, Partial<Sizes> {
  /** How many versions before the latest stay readable. The next commit records it; until one does, it is 0. */
  readonly keepVersions?: number;
}

export interface Tuning extends Sizes {
  readonly scratchFolder: string;
}

function checked(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new TrefoilError('INVALID_ARGUMENT', `${name} must be a whole number from ${least} to ${most}, not ${value}.`);
}

export function tuningOf(options: StoreOptions, scratchFolder: string = tmpdir()): Tuning {
  checked('keepVersions', options.keepVersions ?? 0, 0, Number.MAX_SAFE_INTEGER);
  checked('cacheSize', options.cacheSize ?? 0, 0, Number.MAX_SAFE_INTEGER);
  const sizes = Object.entries(SIZES).map(([name, { usual, least, most }]) => [
    name,
    checked(name, options[name as keyof Sizes] ?? usual, least, most),
  ]);
  return { ...(Object.fromEntries(sizes) as Sizes), scratchFolder };
}
