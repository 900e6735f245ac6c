// The arrays that batches live in. Allocating a typed array costs more than a small query's real work, so operators
// borrow theirs from a pool and give them back when they close.
import type { MemoryMeter } from '../store/query-terms.js';

/** The length of every pooled array, and so the most rows in a batch. */
export const BATCH_CAPACITY = 4096;
const MOST_POOLED = 512;
/** Each join of a long chain has an array for each column before it, so what an owner has beyond these is charged. */
const UNCHARGED = 32;
const BYTES_PER_ARRAY = BATCH_CAPACITY * Int32Array.BYTES_PER_ELEMENT;

const freeIds: Int32Array[] = [];
const freePositions: Float64Array[] = [];

/** The arrays that one owner has borrowed. Their contents start out arbitrary. */
export class Buffers {
  #ids: Int32Array[] = [];
  #positions: Float64Array[] = [];
  readonly #memory: MemoryMeter | undefined;

  constructor(memory?: MemoryMeter) {
    this.#memory = memory;
  }

  ids(): Int32Array {
    const array = freeIds.pop() ?? new Int32Array(BATCH_CAPACITY);
    if (this.#ids.push(array) > UNCHARGED) this.#memory?.charge(BYTES_PER_ARRAY);
    return array;
  }

  /** For positions in an index, which can be past 2³¹. */
  positions(): Float64Array {
    const array = freePositions.pop() ?? new Float64Array(BATCH_CAPACITY);
    this.#positions.push(array);
    return array;
  }

  release(): void {
    if (this.#ids.length > UNCHARGED) this.#memory?.release((this.#ids.length - UNCHARGED) * BYTES_PER_ARRAY);
    for (const array of this.#ids) if (freeIds.length < MOST_POOLED) freeIds.push(array);
    for (const array of this.#positions) if (freePositions.length < MOST_POOLED) freePositions.push(array);
    this.#ids = [];
    this.#positions = [];
  }
}

/** A column in which every row is unbound. Nothing writes to it. */
export const UNBOUND_COLUMN = new Int32Array(BATCH_CAPACITY);
