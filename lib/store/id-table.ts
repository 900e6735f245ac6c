// Numbers distinct rows of ids from 0, in order of first appearance: the hash table behind joins, groups and DISTINCT.
// Single ids that lie close together skip hashing and index a plain array.
import type { MemoryMeter } from './query-terms.js';

export const NOT_FOUND = -1;

/** A plain array may have this many cells for each row that went into it. */
const CELLS_PER_ROW = 32;
/** Up to this many cells, rows that were duplicates count toward that too. */
const SMALL_ARRAY = 1 << 21;
const GOLDEN = 0x9e3779b1 | 0;
const MIXER = 0x85ebca6b | 0;
const NONE = new Int32Array(0);

function mix(hash: number, id: number): number {
  return Math.imul(Math.imul(hash ^ (hash >>> 15), MIXER) ^ id, GOLDEN);
}

/** Hashes a column at a time, which keeps the loops tight. */
function hashRows(columns: readonly Int32Array[], width: number, length: number, hashes: Int32Array): void {
  hashes.fill(0, 0, length);
  for (let c = 0; c < width; c++) {
    const ids = columns[c];
    for (let i = 0; i < length; i++) hashes[i] = mix(hashes[i], ids[i]);
  }
}

function placeKeys(keys: Int32Array, count: number, cells: Int32Array, base: number): void {
  for (let number = 0; number < count; number++) cells[keys[number] - base] = number + 1;
}

export class IdTable {
  size = 0;
  /** The distinct rows by number, a column each. The arrays are replaced as the table grows. */
  readonly keys: Int32Array[];
  readonly #width: number;
  readonly #memory: MemoryMeter;
  // Sums start at -0, a double, so that V8 need not change the object's shape when they become one.
  #bytes = -0;
  #capacity = 0;
  /** When hashing, pairs of a hash and a number plus one. Otherwise a number plus one for each id from `#base` on. */
  #cells: Int32Array = NONE;
  #hashing = true;
  #shift = 32;
  #base = 0;
  #lowest = 0x7fff_ffff;
  #highest = -0x8000_0000;
  #rowsSeen = -0;

  constructor(width: number, memory: MemoryMeter) {
    this.#width = width;
    this.#memory = memory;
    this.keys = new Array<Int32Array>(width).fill(NONE);
  }

  /** Whether ids index a plain array, which is several times as fast as hashing them. */
  get dense(): boolean {
    return !this.#hashing;
  }

  /** Writes each row's number to `numbers`, which is none of the columns, giving the next free one to a row not seen before. */
  insert(columns: readonly Int32Array[], length: number, numbers: Int32Array): void {
    if (length === 0) return;
    this.#reserveKeys(this.size + length);
    if (this.#width === 1 && this.#fitArray(columns[0], length)) {
      this.#insertDirect(columns[0], length, numbers);
      return;
    }
    if (!this.#hashing || this.#cells.length < 4 * (this.size + length)) this.#rehash(this.size + length);
    this.#lookUp(columns, length, numbers, true);
  }

  /** Writes each row's number to `numbers`, or NOT_FOUND. */
  find(columns: readonly Int32Array[], length: number, numbers: Int32Array): void {
    if (this.size === 0) numbers.fill(NOT_FOUND, 0, length);
    else if (this.#hashing) this.#lookUp(columns, length, numbers, false);
    else this.#findDirect(columns[0], length, numbers);
  }

  /** Gives the table's memory back to the query's budget. The table is not used afterwards. */
  release(): void {
    this.#account(-this.#bytes);
  }

  #insertDirect(ids: Int32Array, length: number, numbers: Int32Array): void {
    const cells = this.#cells;
    const base = this.#base;
    const keys = this.keys[0];
    let size = this.size;
    for (let i = 0; i < length; i++) {
      const cell = ids[i] - base;
      if (cells[cell] === 0) {
        keys[size] = ids[i];
        cells[cell] = ++size;
      }
      numbers[i] = cells[cell] - 1;
    }
    this.size = size;
  }

  #findDirect(ids: Int32Array, length: number, numbers: Int32Array): void {
    const cells = this.#cells;
    const base = this.#base;
    for (let i = 0; i < length; i++) {
      const cell = (ids[i] - base) | 0;
      numbers[i] = cell >= 0 && cell < cells.length ? cells[cell] - 1 : NOT_FOUND;
    }
  }

  /** Finds or adds each row. Until then its place in `numbers` holds its hash. */
  #lookUp(columns: readonly Int32Array[], length: number, numbers: Int32Array, adding: boolean): void {
    const cells = this.#cells;
    const width = this.#width;
    const shift = this.#shift;
    const mask = cells.length - 1;
    // Each step of the hash can be undone, so equal hashes and equal earlier columns leave the last one equal too.
    const firstKeys = this.keys[0] ?? NONE;
    const firstIds = columns[0] ?? NONE;
    hashRows(columns, width, length, numbers);
    for (let i = 0; i < length; i++) {
      const hash = numbers[i];
      let cell = (hash >>> shift) << 1;
      let number = cells[cell + 1] - 1;
      while (number !== NOT_FOUND) {
        const alike = cells[cell] === hash && (width < 2 || firstKeys[number] === firstIds[i]);
        if (alike && (width < 3 || this.#middleAgrees(number, columns, i))) break;
        cell = (cell + 2) & mask;
        number = cells[cell + 1] - 1;
      }
      if (number === NOT_FOUND && adding) {
        number = this.size++;
        for (let c = 0; c < width; c++) this.keys[c][number] = columns[c][i];
        cells[cell] = hash;
        cells[cell + 1] = number + 1;
      }
      numbers[i] = number;
    }
  }

  #middleAgrees(number: number, columns: readonly Int32Array[], row: number): boolean {
    for (let c = this.#width - 2; c > 0; c--) if (this.keys[c][number] !== columns[c][row]) return false;
    return true;
  }

  #rehash(rows: number): void {
    const bits = 32 - Math.clz32(Math.max(2 * rows - 1, 7));
    const cells = this.#replaceCells(2 << bits);
    const mask = cells.length - 1;
    this.#hashing = true;
    this.#shift = 32 - bits;
    for (let number = 0; number < this.size; number++) {
      let hash = 0;
      for (let c = 0; c < this.#width; c++) hash = mix(hash, this.keys[c][number]);
      let cell = (hash >>> this.#shift) << 1;
      while (cells[cell + 1] !== 0) cell = (cell + 2) & mask;
      cells[cell] = hash;
      cells[cell + 1] = number + 1;
    }
  }

  /** Makes the plain array cover these ids too, unless it would be too sparse. */
  #fitArray(ids: Int32Array, length: number): boolean {
    this.#widenRange(ids, length);
    const lowest = this.#lowest;
    const highest = this.#highest;
    this.#rowsSeen += length;
    if (!this.#hashing && lowest >= this.#base && highest < this.#base + this.#cells.length) return true;

    const span = highest - lowest + 1;
    if (span > CELLS_PER_ROW * (span <= SMALL_ARRAY ? this.#rowsSeen : (this.size + length) / 4)) return false;
    const margin = (span >> 1) * Math.sign(this.size);
    const base = Math.max(lowest - margin, -0x8000_0000);
    const cells = this.#replaceCells((Math.min(highest + margin, 0x7fff_ffff) + 1 - base) | 0);
    this.#hashing = false;
    this.#base = base | 0;
    placeKeys(this.keys[0], this.size, cells, this.#base);
    return true;
  }

  #widenRange(ids: Int32Array, length: number): void {
    let lowest = this.#lowest | 0;
    let highest = this.#highest | 0;
    for (let i = 0; i < length; i++) {
      const id = ids[i];
      if (id < lowest) lowest = id;
      if (id > highest) highest = id;
    }
    this.#lowest = lowest;
    this.#highest = highest;
  }

  #reserveKeys(rows: number): void {
    if (rows <= this.#capacity) return;
    const capacity = Math.max(rows, 2 * this.#capacity);
    this.#account(4 * this.#width * (capacity - this.#capacity));
    this.#capacity = capacity | 0;
    for (let c = 0; c < this.#width; c++) {
      const grown = this.#memory.ids(capacity);
      grown.set(this.keys[c]);
      this.keys[c] = grown;
    }
  }

  #replaceCells(length: number): Int32Array {
    this.#account(4 * (length - this.#cells.length));
    return (this.#cells = this.#memory.ids(length));
  }

  #account(bytes: number): void {
    if (bytes > 0) this.#memory.charge(bytes);
    else this.#memory.release(-bytes);
    this.#bytes += bytes;
  }
}
