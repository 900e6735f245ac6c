// The right side of a hash join: its rows, regrouped so that those with the same key are neighbours.
import type { Batch } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import { IdTable, NOT_FOUND } from '../../store/id-table.js';
import type { MemoryMeter } from '../../store/query-terms.js';

export class JoinTable implements Batch {
  readonly length: number;
  /** The columns other than the keys. */
  readonly columns: readonly Int32Array[];
  readonly keys: IdTable;
  /** Key number k has the rows from `offsets[k + 1]` up to `offsets[k + 2]`, so that NOT_FOUND has none. Unique keys need no offsets. */
  readonly #offsets: Int32Array | undefined;
  readonly #memory: MemoryMeter;
  readonly #bytes: number;

  constructor(keys: readonly Int32Array[], rest: readonly Int32Array[], length: number, memory: MemoryMeter) {
    this.#memory = memory;
    this.#bytes = 4 * length * (2 + rest.length);
    memory.charge(this.#bytes);
    this.length = length;
    this.keys = new IdTable(keys.length, memory);
    const numbers = memory.ids(length);
    this.keys.insert(keys, length, numbers);
    this.#offsets = this.unique ? undefined : placeRows(numbers, memory.ids(this.keys.size + 3));
    this.columns = this.unique ? rest : rest.map((column) => scatter(column, numbers, memory.ids(length)));
  }

  /** Whether each key has one row, which is then the row with the key's number. */
  get unique(): boolean {
    return this.keys.size === this.length;
  }

  ranges(numbers: Int32Array, count: number, starts: Float64Array, ends: Float64Array): void {
    const offsets = this.#offsets;
    if (!offsets) {
      for (let i = 0; i < count; i++) {
        starts[i] = numbers[i] & ~(numbers[i] >> 31);
        ends[i] = numbers[i] + 1;
      }
      return;
    }
    for (let i = 0; i < count; i++) {
      starts[i] = offsets[numbers[i] - NOT_FOUND];
      ends[i] = offsets[numbers[i] - NOT_FOUND + 1];
    }
  }

  /** An unbound key is compatible with every row. */
  widenUnbound(key: Int32Array, count: number, starts: Float64Array, ends: Float64Array): void {
    for (let i = 0; i < count; i++) {
      if (key[i] !== UNBOUND) continue;
      starts[i] = 0;
      ends[i] = this.length;
    }
  }

  release(): void {
    this.keys.release();
    this.#memory.release(this.#bytes);
  }
}

/** Replaces each row's key number by the row's new place, and fills in the offsets. */
function placeRows(numbers: Int32Array, offsets: Int32Array): Int32Array {
  for (let i = 0; i < numbers.length; i++) offsets[numbers[i] + 3]++;
  for (let k = 3; k < offsets.length; k++) offsets[k] += offsets[k - 1];
  for (let i = 0; i < numbers.length; i++) numbers[i] = offsets[numbers[i] + 2]++;
  return offsets;
}

function scatter(column: Int32Array, places: Int32Array, result: Int32Array): Int32Array {
  for (let i = 0; i < places.length; i++) result[places[i]] = column[i];
  return result;
}
