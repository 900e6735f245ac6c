// Finds, for each row of a batch, the range of an index that an access looks up with that row's values.
import type { Access, Variables } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import { UNBOUND } from '../rdf/ids.js';
import type { Cursor } from '../store/snapshot.js';
import type { Buffers } from './buffers.js';

const KEY = new Int32Array(4);

/** The key of the ids that start these places, and then one more id if given. It is valid until the next call. */
export function keyOf({ places, prefix }: Access, next = 0): Int32Array {
  for (let column = 0; column < prefix; column++) KEY[column] = Number(places[column]);
  if (prefix < KEY.length) KEY[prefix] = next;
  return KEY;
}

export class Lookup {
  readonly cursor: Cursor;
  /** The columns of the keys last looked up. */
  readonly keys: Int32Array[];
  readonly #access: Access;
  /** For each column of the key, the batch's column that supplies it, or -1 for an id. */
  readonly #sources: readonly number[];
  #filled = 0;

  constructor(cursor: Cursor, access: Access, variables: Variables, buffers: Buffers) {
    this.cursor = cursor;
    this.#access = access;
    this.#sources = access.places
      .slice(0, access.prefix)
      .map((place) => (typeof place === 'string' ? variables.indexOf(place) : -1));
    this.keys = this.#sources.map(() => buffers.ids());
  }

  find({ length, columns }: Batch, starts: Float64Array, ends: Float64Array): void {
    const { keys } = this;
    for (let c = 0; c < keys.length; c++) {
      const place = this.#access.places[c];
      if (typeof place !== 'number') keys[c] = columns[this.#sources[c]];
      else if (length > this.#filled) keys[c].fill(place, this.#filled, length);
    }
    this.#filled = Math.max(this.#filled, length);
    if (keys.length > 0) {
      this.cursor.probe(keys, length, starts, ends);
    } else {
      starts.fill(0, 0, length);
      ends.fill(this.cursor.upperBound(KEY, 0), 0, length);
    }
  }

  /** An unbound key matches anything, so such a row gets the range of the columns before it. */
  widenUnbound(length: number, starts: Float64Array, ends: Float64Array): void {
    const { keys, cursor } = this;
    for (let row = 0; row < length; row++) {
      let known = 0;
      for (; known < keys.length && (this.#sources[known] < 0 || keys[known][row] !== UNBOUND); known++)
        KEY[known] = keys[known][row];
      if (known === keys.length) continue;
      starts[row] = cursor.lowerBound(KEY, known);
      ends[row] = cursor.upperBound(KEY, known);
    }
  }
}
