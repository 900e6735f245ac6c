// Sorts byte strings by radix, three bytes at a time, going deeper only into the runs that still tie.
import type { MemoryMeter } from '../../store/query-terms.js';
import type { ExpressionContext } from '../context.js';

/** Text `i` is in `buffers[i]` from `starts[i]` up to `ends[i]`. */
export interface Texts {
  readonly buffers: readonly Uint8Array[];
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** A symbol is a byte plus one, or zero past the end of the text. */
const SYMBOL_BITS = 9;
const SYMBOL_MASK = (1 << SYMBOL_BITS) - 1;
const SYMBOLS_PER_KEY = 3;
const SHORTEST_RADIX_RUN = 96;

const symbolCounts = new Int32Array(SYMBOL_MASK + 1);

class TextSorter {
  readonly order: Int32Array;
  readonly #texts: Texts;
  readonly #keys: Int32Array;
  readonly #spareOrder: Int32Array;
  readonly #spareKeys: Int32Array;

  constructor(texts: Texts, memory: MemoryMeter) {
    const count = texts.buffers.length;
    this.#texts = texts;
    this.order = memory.ids(count);
    for (let i = 0; i < count; i++) this.order[i] = i;
    this.#keys = memory.ids(count);
    this.#spareOrder = memory.ids(count);
    this.#spareKeys = memory.ids(count);
  }

  sort(onTie: (order: Int32Array, from: number, to: number) => void, context: ExpressionContext): void {
    const keys = this.#keys;
    const pending = [0, this.order.length, 0];
    while (pending.length > 0) {
      let depth = pending.pop() ?? 0;
      const to = pending.pop() ?? 0;
      const from = pending.pop() ?? 0;
      depth += this.#sharedLength(from, to, depth);
      this.#loadKeys(from, to, depth);
      if (to - from < SHORTEST_RADIX_RUN) this.#insertionSort(from, to);
      else {
        context.checkpoint();
        for (let symbol = 0; symbol < SYMBOLS_PER_KEY; symbol++) this.#distribute(from, to, symbol * SYMBOL_BITS);
      }
      for (let start = from, end = from + 1; start < to; start = end++) {
        while (end < to && keys[end] === keys[start]) end++;
        if (end - start === 1) continue;
        if ((keys[start] & SYMBOL_MASK) === 0) onTie(this.order, start, end);
        else pending.push(start, end, depth + SYMBOLS_PER_KEY);
      }
    }
  }

  /** How many bytes from `depth` on all texts of a run have in common. IRIs often share dozens. */
  #sharedLength(from: number, to: number, depth: number): number {
    const { buffers, starts, ends } = this.#texts;
    const first = this.order[from];
    const model = buffers[first];
    const modelStart = starts[first] + depth;
    let shared = ends[first] - modelStart;
    for (let i = to - 1; i > from && shared > 0; i--) {
      const text = this.order[i];
      const bytes = buffers[text];
      const start = starts[text] + depth;
      const limit = Math.min(shared, ends[text] - start);
      shared = 0;
      while (shared < limit && bytes[start + shared] === model[modelStart + shared]) shared++;
    }
    return shared;
  }

  #loadKeys(from: number, to: number, depth: number): void {
    const { buffers, starts, ends } = this.#texts;
    for (let i = from; i < to; i++) {
      const text = this.order[i];
      const bytes = buffers[text];
      const start = starts[text] + depth;
      const end = ends[text];
      let key = 0;
      for (let at = start; at < start + SYMBOLS_PER_KEY; at++)
        key = (key << SYMBOL_BITS) | (at < end ? bytes[at] + 1 : 0);
      this.#keys[i] = key;
    }
  }

  #insertionSort(from: number, to: number): void {
    const keys = this.#keys;
    const order = this.order;
    for (let i = from + 1; i < to; i++) {
      const key = keys[i];
      const text = order[i];
      let j = i;
      for (; j > from && keys[j - 1] > key; j--) {
        keys[j] = keys[j - 1];
        order[j] = order[j - 1];
      }
      keys[j] = key;
      order[j] = text;
    }
  }

  /** One stable pass of a counting sort, by the symbol at `shift`. */
  #distribute(from: number, to: number, shift: number): void {
    const keys = this.#keys;
    const order = this.order;
    const spareKeys = this.#spareKeys;
    const spareOrder = this.#spareOrder;
    const counts = symbolCounts.fill(0);
    for (let i = from; i < to; i++) {
      spareKeys[i] = keys[i];
      spareOrder[i] = order[i];
      counts[(keys[i] >> shift) & SYMBOL_MASK]++;
    }
    for (let symbol = 0, position = from; symbol <= 0x100; symbol++) {
      position += counts[symbol];
      counts[symbol] = position - counts[symbol];
    }
    for (let i = from; i < to; i++) {
      const position = counts[(spareKeys[i] >> shift) & SYMBOL_MASK]++;
      keys[position] = spareKeys[i];
      order[position] = spareOrder[i];
    }
  }
}

/** The numbers of the texts in sorted order. `onTie` may rearrange each run of texts that are the same. */
export function sortTexts(
  texts: Texts,
  onTie: (order: Int32Array, from: number, to: number) => void,
  context: ExpressionContext,
): Int32Array {
  const sorter = new TextSorter(texts, context.memory);
  if (texts.buffers.length > 1) sorter.sort(onTie, context);
  return sorter.order;
}
