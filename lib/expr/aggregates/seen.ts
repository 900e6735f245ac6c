// Ways to find the rows that have not come before. Each lists them in `selection` and returns how many there are.
import { UNBOUND } from '../../rdf/ids.js';
import { IdTable } from '../../store/id-table.js';
import type { MemoryMeter } from '../../store/query-terms.js';
import { NO_INTEGERS, withRoom } from '../vector/buffers.js';

/** A bitmap may take this much for each row that has come, about what a hash table would if all were distinct. */
const BYTES_PER_ROW = 32;
/** One of this size is always worth trying, as the system backs only the parts that are touched. */
const SMALL_BITMAP = 8 << 20;
const LARGEST_BITMAP = 64 << 20;
const FIRST_REVIEW = 4096;

/** Rows of any width, by hashing. */
export class SeenRows {
  readonly table: IdTable;
  readonly #memory: MemoryMeter;
  #numbers = NO_INTEGERS;

  constructor(width: number, memory: MemoryMeter) {
    this.table = new IdTable(width, memory);
    this.#memory = memory;
  }

  select(columns: readonly Int32Array[], length: number, selection: Int32Array): number {
    const numbers = (this.#numbers = withRoom(this.#numbers, length, this.#memory));
    const before = this.table.size;
    this.table.insert(columns, length, numbers);
    let count = 0;
    for (let row = 0; row < length; row++) {
      selection[count] = row;
      count += +(numbers[row] === before + count);
    }
    return count;
  }
}

/** A row of bits for each group. The first stands for UNBOUND, and the others for the ids after `base`. */
class Bitmap {
  readonly words: Int32Array;
  readonly base: number;
  readonly stride: number;
  readonly groupCount: number;

  constructor(base: number, stride: number, groupCount: number) {
    this.base = base;
    this.stride = stride;
    this.groupCount = groupCount;
    this.words = new Int32Array(stride * groupCount);
  }

  /** Every id must be UNBOUND or have a bit. */
  select(ids: Int32Array, groups: Int32Array, length: number, selection: Int32Array): number {
    const { words, base, stride } = this;
    let count = 0;
    for (let row = 0; row < length; row++) {
      const bit = ids[row] === UNBOUND ? 0 : ids[row] - base;
      const word = Math.imul(groups[row], stride) + (bit >> 5);
      const bits = words[word];
      selection[count] = row;
      count += (~bits >>> bit) & 1;
      words[word] = bits | (1 << bit);
    }
    return count;
  }

  /** Writes the id and the group of each bit that is set. */
  list(ids: Int32Array, groups: Int32Array): void {
    const { words, base, stride } = this;
    for (let word = 0, count = 0; word < words.length; word++) {
      for (let bits = words[word]; bits !== 0; bits &= bits - 1) {
        const bit = 32 * (word % stride) + 31 - Math.clz32(bits & -bits);
        ids[count] = bit === 0 ? UNBOUND : base + bit;
        groups[count++] = word / stride;
      }
    }
  }
}

/** Pairs of an id and a group: in a bitmap while the groups are few and the ids close together, or else by hashing. */
export class SeenInGroups {
  readonly #memory: MemoryMeter;
  #seen: Bitmap | SeenRows;
  #size = 0;
  #rows = 0;
  #nextReview = FIRST_REVIEW;
  #lowest = 0x7fff_ffff;
  #highest = -0x8000_0000;

  constructor(memory: MemoryMeter) {
    this.#memory = memory;
    this.#seen = new SeenRows(2, memory);
  }

  select(ids: Int32Array, groups: Int32Array, groupCount: number, length: number, selection: Int32Array): number {
    this.#note(ids, length);
    const seen = this.#seen;
    const isDue =
      seen instanceof Bitmap
        ? groupCount > seen.groupCount || this.#lowest <= seen.base || this.#highest >= seen.base + 32 * seen.stride
        : this.#rows >= this.#nextReview;
    if (isDue) this.#review(groupCount);
    const count = this.#insert(ids, groups, length, selection);
    this.#size += count;
    return count;
  }

  #release(): void {
    if (this.#seen instanceof Bitmap) this.#memory.release(this.#seen.words.byteLength);
    else this.#seen.table.release();
  }

  #insert(ids: Int32Array, groups: Int32Array, length: number, selection: Int32Array): number {
    const seen = this.#seen;
    return seen instanceof Bitmap
      ? seen.select(ids, groups, length, selection)
      : seen.select([ids, groups], length, selection);
  }

  #note(ids: Int32Array, length: number): void {
    let lowest = this.#lowest | 0;
    let highest = this.#highest | 0;
    for (let row = 0; row < length; row++) {
      const id = ids[row];
      if (id < lowest && id !== UNBOUND) lowest = id;
      if (id > highest && id !== UNBOUND) highest = id;
    }
    this.#lowest = lowest;
    this.#highest = highest;
    this.#rows += length;
  }

  /** Moves the pairs to a bitmap with room to grow, or to a hash table if that bitmap would be too large. */
  #review(groupCount: number): void {
    const span = Math.max(this.#highest - this.#lowest, 0);
    const stride = Math.ceil((2 * span + 2) / 32);
    const bytes = 4 * stride * 2 * groupCount;
    const fits = bytes <= Math.min(SMALL_BITMAP + BYTES_PER_ROW * this.#rows, LARGEST_BITMAP);
    const old = this.#seen;
    this.#nextReview = 2 * this.#rows;
    if (!fits && old instanceof SeenRows) return;

    const [ids, groups] = old instanceof Bitmap ? [0, 1].map(() => new Int32Array(this.#size)) : old.table.keys;
    if (old instanceof Bitmap) old.list(ids, groups);
    this.#release();
    if (fits) this.#memory.charge(bytes);
    this.#seen = fits
      ? new Bitmap(this.#lowest - 1 - (span >> 1), stride, 2 * groupCount)
      : new SeenRows(2, this.#memory);
    this.#insert(ids, groups, this.#size, new Int32Array(this.#size));
  }
}
