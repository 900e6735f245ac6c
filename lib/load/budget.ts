// Divides the memory that a load may use among its parts.
import { availableParallelism } from 'node:os';
import { MAX_CHUNK_BYTES } from '../kernels/tokenise/tokeniser.js';
import { TrefoilError } from '../rdf/errors.js';
import type { StoreOptions } from '../store/options.js';

const MB = 1 << 20;
const DEFAULT_MEMORY = 1024 * MB;
/** What a load takes whatever its budget: Node.js, garbage that is not yet collected, and LevelDB's buffers and files. */
const OVERHEAD = 400 * MB;
/** A thread is not worth its own heap and table of terms with less than this. */
const MEMORY_PER_THREAD = 256 * MB;
/** A quad in a run that is being filled, and in one that is being sorted and packed. */
const BYTES_PER_FILLED_QUAD = 16;
const BYTES_PER_SORTED_QUAD = 80;
/** A new term in the dictionary's table, while that table grows. */
const BYTES_PER_NEW_TERM = 32;

export interface Budget {
  /** How many worker threads a large input gets. */
  readonly threads: number;
  /** How many bytes of lines are read, and how many quads collected, before the threads are started. */
  readonly bytesWithoutThreads: number;
  readonly quadsWithoutThreads: number;
  readonly chunkBytes: number;
  /** A tokeniser forgets its terms when they take more than this. */
  readonly tableBytes: number;
  /** The most memory for the terms that go to the dictionary together, and the rows that wait for their ids. */
  readonly batchBytes: number;
  /** The most quads that are sorted at a time. */
  readonly runQuads: number;
  /** How many bytes of sorted runs stay in memory. The rest are spilled. */
  readonly sortedBytes: number;
}

function within(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.floor(value)));
}

/** What there is to divide. A budget that hardly covers the overhead still has to make headway. */
function spareOf(memory: number): number {
  return Math.max(memory - OVERHEAD, memory / 4);
}

export function budgetFor(memory: number = DEFAULT_MEMORY): Budget {
  if (!(memory > 0)) throw new TrefoilError('INVALID_ARGUMENT', `The memory must be a number of bytes, not ${memory}.`);
  const threads = within(memory / MEMORY_PER_THREAD, 0, availableParallelism());
  const spare = spareOf(memory);
  const sharers = Math.max(1, threads);
  return {
    threads,
    bytesWithoutThreads: 16 * MB,
    quadsWithoutThreads: 4_000_000,
    chunkBytes: MAX_CHUNK_BYTES,
    tableBytes: within(spare / 10 / sharers, MB, 256 * MB),
    batchBytes: within(0.3 * spare, MB, 1024 * MB),
    runQuads: within(spare / 6.5 / (BYTES_PER_FILLED_QUAD + sharers * BYTES_PER_SORTED_QUAD), 1 << 14, 1 << 22),
    sortedBytes: Math.floor(spare / 40),
  };
}

/** The store's share, for a process that does nothing but load. */
export function storeOptionsFor(memory: number = DEFAULT_MEMORY): StoreOptions {
  return {
    cacheSize: within(spareOf(memory) / 16, 4 * MB, 1024 * MB),
    maxNewTerms: within(spareOf(memory) / 6 / BYTES_PER_NEW_TERM, 1 << 16, 1 << 24),
  };
}
