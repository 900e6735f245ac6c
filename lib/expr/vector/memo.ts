// Remembers what an expression of one variable gave for each id. An id has one place, given by its low bits, and takes
// it from whatever was there. Ids are dense, so they stop colliding once the table is as long as their range.
import { FALSE, TRUE, UNBOUND } from '../../rdf/ids.js';
import type { MemoryMeter } from '../../store/query-terms.js';
import { doublesOf } from './buffers.js';

/** The most that V8 allocates quickly. */
const FIRST_SIZE = 8;
const MAX_SIZE = 1 << 20;
const GROWTH = 8;
/** The table grows after a miss for every so many slots, by when the misses have cost more than growing will. */
const SLOTS_PER_MISS = 4;
/** Up to this many misses pass before it grows at all. */
const FREE_MISSES = 24;
/** A table of this size no longer fits the processor's nearest cache. */
const LARGE_SIZE = 4096;
const SAMPLE_BITS = 5;
const GOLDEN = 0x9e3779b1 | 0;
const NO_NUMBERS: Float64Array = new Float64Array(0);

export class IdMemo {
  /** Pairs of an id and its result. */
  cells: Int32Array;
  /** A second result for each slot, if the memo was made with them. */
  numbers: Float64Array;
  mask = FIRST_SIZE - 1;
  protected readonly memory: MemoryMeter;
  protected lowest = 0x7fff_ffff;
  protected highest = -0x8000_0000;
  #misses = 0;
  #sample: Set<number> | undefined;

  constructor(memory: MemoryMeter, withNumbers = false) {
    this.memory = memory;
    this.cells = emptyCells(FIRST_SIZE, memory);
    this.numbers = withNumbers ? new Float64Array(FIRST_SIZE) : NO_NUMBERS;
  }

  /** May replace the arrays and the mask. */
  store(id: number, result: number, number = 0): void {
    // No table would have had an id beyond all earlier ones, so sorted input never makes it grow.
    if (id === UNBOUND || (id >= this.lowest && id <= this.highest)) this.#countMiss(id);
    else {
      this.lowest = Math.min(this.lowest, id);
      this.highest = Math.max(this.highest, id);
    }
    this.#put(id, result, number);
  }

  /** A large table grows only for ids that come again, and follows a sample of the ids to learn whether they do. */
  #countMiss(id: number): void {
    if (this.mask + 1 < LARGE_SIZE) this.#misses++;
    else if (Math.imul(id, GOLDEN) >>> (32 - SAMPLE_BITS) === 0) {
      const sample = (this.#sample ??= new Set());
      if (sample.has(id)) this.#misses += 1 << SAMPLE_BITS;
      else if (sample.size < MAX_SIZE >> SAMPLE_BITS) sample.add(id);
    }
    if (this.#misses <= FREE_MISSES + this.mask / SLOTS_PER_MISS) return;
    this.#misses = 0;
    this.makeRoom();
  }

  #put(id: number, result: number, number: number): void {
    const slot = id & this.mask;
    this.cells[2 * slot] = id;
    this.cells[2 * slot + 1] = result;
    if (this.numbers.length > 0) this.numbers[slot] = number;
  }

  protected makeRoom(): void {
    const { cells, numbers, mask } = this;
    const size = Math.min(GROWTH * (mask + 1), MAX_SIZE);
    if (size === mask + 1 || this.highest - this.lowest <= mask) return;
    // A memo is charged only once it is larger than a batch's buffers, which are not charged either.
    if (size > LARGE_SIZE) this.memory.charge((size - mask - 1) * (numbers.length > 0 ? 16 : 8));
    this.cells = emptyCells(size, this.memory);
    if (numbers.length > 0) this.numbers = doublesOf(size, this.memory);
    this.mask = size - 1;
    for (let slot = 0; slot <= mask; slot++) {
      const id = cells[2 * slot];
      if ((id & mask) === slot) this.#put(id, cells[2 * slot + 1], numbers.length > 0 ? numbers[slot] : 0);
    }
  }
}

/** An empty slot holds an id that belongs elsewhere: 0, or in the slot of 0 itself, 1. */
function emptyCells(size: number, memory: MemoryMeter): Int32Array {
  const cells = memory.ids(2 * size);
  cells[0] = 1;
  return cells;
}

const WINDOW_BYTES_PER_SLOT = 256;
const LARGEST_WINDOW = 16 << 20;
const NO_WINDOW: Uint8Array = new Uint8Array(0);

/** By their code in a window, where zero means that the id has not come yet. */
const TRUTHS = [undefined, FALSE, TRUE, UNBOUND];

export function truthCode(truth: number): number {
  return truth === UNBOUND ? 3 : truth - FALSE + 1;
}

/** For TRUE, FALSE and UNBOUND. Instead of growing large, it takes a byte for each id if their range is short. */
export class TruthMemo extends IdMemo {
  /** The code for each id from `base` on. */
  window = NO_WINDOW;
  base = 0;

  inWindow(id: number): number | undefined {
    const offset = id - this.base;
    return offset >= 0 && offset < this.window.length ? TRUTHS[this.window[offset]] : undefined;
  }

  override store(id: number, truth: number): void {
    const offset = id - this.base;
    if (offset >= 0 && offset < this.window.length) this.window[offset] = truthCode(truth);
    else super.store(id, truth);
  }

  protected override makeRoom(): void {
    const { window, base, cells, mask } = this;
    const margin = Math.max(Math.floor((this.highest - this.lowest) / 2), 0);
    const from = Math.min(this.lowest - margin, window.length > 0 ? base : Infinity);
    const to = Math.max(this.highest + margin + 1, window.length > 0 ? base + window.length : -Infinity);
    if (mask + 1 < LARGE_SIZE || to - from > Math.min(WINDOW_BYTES_PER_SLOT * (mask + 1), LARGEST_WINDOW)) {
      super.makeRoom();
      return;
    }
    if (to - from === window.length) return;
    this.memory.charge(to - from - window.length);
    this.window = new Uint8Array(to - from);
    this.base = from | 0;
    if (window.length > 0) this.window.set(window, base - from);
    for (let slot = 0; slot <= mask; slot++) {
      const id = cells[2 * slot];
      if ((id & mask) === slot && id >= from && id < to) this.window[id - from] = truthCode(cells[2 * slot + 1]);
    }
  }
}
