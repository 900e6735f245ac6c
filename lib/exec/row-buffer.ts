// Any number of rows held in memory, column by column, and charged to the query's budget.
import type { Batch } from '../rdf/batch.js';
import { TrefoilError } from '../rdf/errors.js';
import type { MemoryMeter } from '../store/query-terms.js';
import { gather } from '../expr/vector/buffers.js';

const NONE = new Int32Array(0);
/** V8 makes typed arrays of up to this many ids on its own heap, which is several times cheaper. */
const SMALLEST = 16;
const MOST_ROWS = 2 ** 30;

function tooManyRows(): TrefoilError {
  return new TrefoilError('LIMIT_EXCEEDED', 'A join or a sort would hold more than a billion rows. Narrow the query.');
}

export class RowBuffer implements Batch {
  length = 0;
  /** Replaced as the buffer grows. */
  readonly columns: Int32Array[];
  readonly #memory: MemoryMeter;
  #capacity = 0;

  constructor(width: number, memory: MemoryMeter) {
    this.columns = new Array<Int32Array>(width).fill(NONE);
    this.#memory = memory;
  }

  append({ length, columns }: Batch): void {
    const offset = this.grow(length);
    for (let c = 0; c < this.columns.length; c++) {
      const source = columns[c];
      const target = this.columns[c];
      if (length > SMALLEST) target.set(source.subarray(0, length), offset);
      else for (let i = 0; i < length; i++) target[offset + i] = source[i];
    }
  }

  /** Adds rows for the caller to fill in, and returns the number of the first. */
  grow(rows: number): number {
    const offset = this.length;
    // Rows without columns take no memory, so the budget does not limit them.
    if (offset + rows > MOST_ROWS) throw tooManyRows();
    this.length = (offset + rows) | 0;
    if (this.length <= this.#capacity) return offset;
    const capacity = Math.min(Math.max(this.length, 2 * this.#capacity, SMALLEST), MOST_ROWS);
    this.#memory.charge(4 * this.columns.length * (capacity - this.#capacity));
    this.#capacity = capacity | 0;
    for (let c = 0; c < this.columns.length; c++) {
      const grown = this.#memory.ids(capacity);
      if (offset > 0) grown.set(this.columns[c].subarray(0, offset));
      this.columns[c] = grown;
    }
    return offset;
  }

  /** Keeps only these rows, in this order. */
  reorder(rows: Int32Array, count: number): void {
    for (let c = 0; c < this.columns.length; c++)
      this.columns[c] = gather(this.columns[c], rows, count, this.#memory.ids(count));
    this.#memory.release(4 * this.columns.length * (this.#capacity - count));
    this.length = this.#capacity = count | 0;
  }

  release(): void {
    this.#memory.release(4 * this.columns.length * this.#capacity);
    this.columns.fill(NONE);
    this.length = this.#capacity = 0;
  }
}
