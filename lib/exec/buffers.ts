// The arrays that batches live in. Allocating a typed array costs more than a small query's real work, so operators
// borrow theirs from a pool and give them back when they close.

/** The length of every pooled array, and so the most rows in a batch. */
export const BATCH_CAPACITY = 4096;
const MOST_POOLED = 512;

const freeIds: Int32Array[] = [];
const freePositions: Float64Array[] = [];

/** The arrays that one owner has borrowed. Their contents start out arbitrary. */
export class Buffers {
  #ids: Int32Array[] = [];
  #positions: Float64Array[] = [];

  ids(): Int32Array {
    const array = freeIds.pop() ?? new Int32Array(BATCH_CAPACITY);
    this.#ids.push(array);
    return array;
  }

  /** For positions in an index, which can be past 2³¹. */
  positions(): Float64Array {
    const array = freePositions.pop() ?? new Float64Array(BATCH_CAPACITY);
    this.#positions.push(array);
    return array;
  }

  release(): void {
    for (const array of this.#ids) if (freeIds.length < MOST_POOLED) freeIds.push(array);
    for (const array of this.#positions) if (freePositions.length < MOST_POOLED) freePositions.push(array);
    this.#ids = [];
    this.#positions = [];
  }
}

/** A column in which every row is unbound. Nothing writes to it. */
export const UNBOUND_COLUMN = new Int32Array(BATCH_CAPACITY);
