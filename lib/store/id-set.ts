// A set of term ids as bitmaps. Each kind of term is numbered densely, so a few short windows cover any set.
import type { MemoryMeter } from './query-terms.js';

/** The ids that share their top eight bits share one window. */
const REGION_SHIFT = 24;
const WORD_SHIFT = 5;
const WORDS_PER_REGION = 1 << (REGION_SHIFT - WORD_SHIFT);
const SMALLEST_WINDOW = 16;

interface Window {
  /** The number of the first word, counted from id 0 with ids read as unsigned. */
  readonly first: number;
  readonly words: Int32Array;
}

const NO_WINDOW: Window = { first: 0, words: new Int32Array(0) };

export class IdSet {
  size = 0;
  readonly #windows = new Array<Window>(1 << (32 - REGION_SHIFT)).fill(NO_WINDOW);
  readonly #memory: MemoryMeter;
  #bytes = 0;

  constructor(memory: MemoryMeter) {
    this.#memory = memory;
  }

  has(id: number): boolean {
    const { first, words } = this.#windows[id >>> REGION_SHIFT];
    const word = (id >>> WORD_SHIFT) - first;
    return word >= 0 && word < words.length && ((words[word] >>> id) & 1) === 1;
  }

  /** Returns whether the id is new. */
  add(id: number): boolean {
    const { first, words } = this.#windowFor(id);
    const word = (id >>> WORD_SHIFT) - first;
    if ((words[word] >>> id) & 1) return false;
    words[word] |= 1 << id;
    this.size++;
    return true;
  }

  delete(id: number): void {
    if (!this.has(id)) return;
    const { first, words } = this.#windows[id >>> REGION_SHIFT];
    words[(id >>> WORD_SHIFT) - first] &= ~(1 << id);
    this.size--;
  }

  /** Adds ids, writes the positions of those that are new to `selection`, and returns how many are. */
  addAll(ids: Int32Array, length: number, selection: Int32Array): number {
    let { first, words } = NO_WINDOW;
    let count = 0;
    for (let i = 0; i < length; i++) {
      const id = ids[i];
      let word = (id >>> WORD_SHIFT) - first;
      if (word < 0 || word >= words.length) {
        ({ first, words } = this.#windowFor(id));
        word = (id >>> WORD_SHIFT) - first;
      }
      // No branch on the bit, which the processor could not predict.
      const bits = words[word];
      selection[count] = i;
      count += (~bits >>> id) & 1;
      words[word] = bits | (1 << id);
    }
    this.size += count;
    return count;
  }

  /** Writes to `selection` the positions of the ids that are in the set, or else are not, and returns how many. */
  select(ids: Int32Array, length: number, members: boolean, selection: Int32Array): number {
    const outside = members ? 0 : 1;
    let { first, words } = NO_WINDOW;
    let count = 0;
    for (let i = 0; i < length; i++) {
      const id = ids[i];
      let word = (id >>> WORD_SHIFT) - first;
      if (word < 0 || word >= words.length) {
        ({ first, words } = this.#windows[id >>> REGION_SHIFT]);
        word = (id >>> WORD_SHIFT) - first;
      }
      selection[count] = i;
      count += word >= 0 && word < words.length ? ((words[word] >>> id) & 1) ^ outside : outside;
    }
    return count;
  }

  /** Gives the set's memory back to the query's budget. The set is not used afterwards. */
  release(): void {
    this.#memory.release(this.#bytes);
    this.#bytes = 0;
  }

  #windowFor(id: number): Window {
    const window = this.#windows[id >>> REGION_SHIFT];
    const word = (id >>> WORD_SHIFT) - window.first;
    return word >= 0 && word < window.words.length ? window : this.#widen(id, window);
  }

  #widen(id: number, old: Window): Window {
    const region = id >>> REGION_SHIFT;
    const word = id >>> WORD_SHIFT;
    const margin = Math.max(old.words.length, SMALLEST_WINDOW - 1);
    let first = old === NO_WINDOW ? word : old.first;
    let end = first + old.words.length;
    if (word < first) first = Math.max(word - margin, region * WORDS_PER_REGION);
    else end = Math.min(word + 1 + margin, (region + 1) * WORDS_PER_REGION);

    const growth = 4 * (end - first - old.words.length);
    this.#memory.charge(growth);
    this.#bytes += growth;
    const words = this.#memory.ids(end - first);
    if (old !== NO_WINDOW) words.set(old.words, old.first - first);
    return (this.#windows[region] = { first: first | 0, words });
  }
}
