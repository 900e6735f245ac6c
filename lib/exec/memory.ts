// The memory of one query: its budget, and the slab that its tables are cut from. Touching fresh memory costs more
// than filling a hash table, so a thread keeps one slab and lends it to one query after another.
import { touchMemory } from '../kernels/module.js';
import { TrefoilError } from '../rdf/errors.js';
import type { MemoryMeter } from '../store/query-terms.js';

const SLAB_BYTES = 24 * 2 ** 20;
/** V8 makes typed arrays of up to this many ids on its own heap, which is cheaper still. */
const TINY = 16;

let idleSlab: ArrayBuffer | undefined = new ArrayBuffer(SLAB_BYTES);

export function touchSlab(): void {
  if (idleSlab) touchMemory(idleSlab);
}

export class QueryMemory implements MemoryMeter {
  /** A double from the start: V8 throws away all code that reads this class when a field first becomes one. */
  #used = -0;
  readonly #limit: number;
  #slab: ArrayBuffer | undefined = undefined;
  #slabUsed = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  charge(bytes: number): void {
    this.#used += bytes;
    if (this.#used <= this.#limit) return;
    const limit = this.#limit < 2 ** 20 ? `${this.#limit} bytes` : `${Math.round(this.#limit / 2 ** 20)} MB`;
    throw new TrefoilError(
      'MEMORY_LIMIT',
      `The query needs more than its memory budget of ${limit} for sorting, grouping, joining and computed terms. ` +
        'Narrow the query, or raise the budget.',
    );
  }

  release(bytes: number): void {
    this.#used -= bytes;
  }

  ids(length: number): Int32Array {
    if (length <= TINY || this.#slabUsed + 4 * length > SLAB_BYTES) return new Int32Array(length);
    if (!this.#slab) [this.#slab, idleSlab] = [idleSlab ?? new ArrayBuffer(SLAB_BYTES), undefined];
    const array = new Int32Array(this.#slab, this.#slabUsed, length).fill(0);
    // Whole multiples of eight bytes let an array be viewed as doubles.
    this.#slabUsed = (this.#slabUsed + 4 * length + 7) & ~7;
    return array;
  }

  /** Every array from `ids` is invalid from here on. */
  close(): void {
    idleSlab ??= this.#slab;
    this.#slab = undefined;
    this.#slabUsed = SLAB_BYTES;
  }
}
