// The nodes that a walk has reached: a bitmap to tell whether one is new, and a list in order of discovery.
import { IdSet } from '../../store/id-set.js';
import type { MemoryMeter } from '../../store/query-terms.js';
import { BATCH_CAPACITY } from '../buffers.js';
import { RowBuffer } from '../row-buffer.js';

const SELECTION = new Int32Array(BATCH_CAPACITY);

export class NodeSet {
  readonly #members: IdSet;
  readonly #list: RowBuffer;

  constructor(memory: MemoryMeter) {
    this.#members = new IdSet(memory);
    this.#list = new RowBuffer(1, memory);
  }

  get size(): number {
    return this.#list.length;
  }

  has(id: number): boolean {
    return this.#members.has(id);
  }

  add(ids: Int32Array, length: number): void {
    for (let start = 0; start < length; start += BATCH_CAPACITY) {
      const part = start === 0 ? ids : ids.subarray(start);
      const count = this.#members.addAll(part, Math.min(BATCH_CAPACITY, length - start), SELECTION);
      const offset = this.#list.grow(count);
      const [list] = this.#list.columns;
      for (let i = 0; i < count; i++) list[offset + i] = part[SELECTION[i]];
    }
  }

  /** The nodes that were added after the first `size`. They may be reordered, and stay valid until `clear`. */
  since(size: number): Int32Array {
    return this.#list.columns[0].subarray(size, this.size);
  }

  /** Takes time by the number of nodes, not by the size of the bitmap. */
  clear(): void {
    const [list] = this.#list.columns;
    for (let i = 0; i < this.size; i++) this.#members.delete(list[i]);
    this.#list.length = 0;
  }

  release(): void {
    this.#members.release();
    this.#list.release();
  }
}
