// Remembers what an expression of one variable gave for each id. An id has one place, given by its low bits, and takes
// it from whatever was there. Ids are dense, so they stop colliding once the table is as long as their range.
import type { MemoryMeter } from '../../store/query-terms.js';

/** The most that V8 allocates quickly. */
const FIRST_SIZE = 8;
const MAX_SIZE = 1 << 20;
const GROWTH = 8;
/** Computing a value costs about as much as this many slots do. */
const SLOTS_PER_MISS = 16;
const NO_NUMBERS: Float64Array = new Float64Array(0);

export class IdMemo {
  /** Pairs of an id and its result. */
  cells: Int32Array;
  /** A second result for each slot, if the memo was made with them. */
  numbers: Float64Array;
  mask = FIRST_SIZE - 1;
  readonly #memory: MemoryMeter;
  #lowest = 0x7fff_ffff;
  #highest = -0x8000_0000;
  #misses = 0;

  constructor(memory: MemoryMeter, withNumbers = false) {
    this.#memory = memory;
    this.cells = emptyCells(FIRST_SIZE);
    this.numbers = withNumbers ? new Float64Array(FIRST_SIZE) : NO_NUMBERS;
  }

  /** May replace the arrays and the mask. */
  store(id: number, result: number, number = 0): void {
    // No table would have had an id beyond all earlier ones, so sorted input never makes it grow.
    if (id >= this.#lowest && id <= this.#highest) {
      if (++this.#misses * SLOTS_PER_MISS > this.mask + FIRST_SIZE * SLOTS_PER_MISS) this.#grow();
    } else {
      this.#lowest = Math.min(this.#lowest, id);
      this.#highest = Math.max(this.#highest, id);
    }
    this.#put(id, result, number);
  }

  #put(id: number, result: number, number: number): void {
    const slot = id & this.mask;
    this.cells[2 * slot] = id;
    this.cells[2 * slot + 1] = result;
    if (this.numbers.length > 0) this.numbers[slot] = number;
  }

  #grow(): void {
    const { cells, numbers, mask } = this;
    const size = Math.min(GROWTH * (mask + 1), MAX_SIZE);
    this.#misses = 0;
    if (size === mask + 1 || this.#highest - this.#lowest <= mask) return;
    this.#memory.charge((size - mask - 1) * (numbers.length > 0 ? 16 : 8));
    this.cells = emptyCells(size);
    if (numbers.length > 0) this.numbers = new Float64Array(size);
    this.mask = size - 1;
    for (let slot = 0; slot <= mask; slot++) {
      const id = cells[2 * slot];
      if ((id & mask) === slot) this.#put(id, cells[2 * slot + 1], numbers.length > 0 ? numbers[slot] : 0);
    }
  }
}

/** An empty slot holds an id that belongs elsewhere: 0, or in the slot of 0 itself, 1. */
function emptyCells(size: number): Int32Array {
  const cells = new Int32Array(2 * size);
  cells[0] = 1;
  return cells;
}
