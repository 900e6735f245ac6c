// The loops that move ids between columns. Each is small and sees only Int32Arrays, so it compiles to tight code.
import { gather } from '../expr/vector/buffers.js';
import type { Batch } from '../rdf/batch.js';
import { UNBOUND } from '../rdf/ids.js';
import type { Variables } from '../plan/plan.js';
import { type Buffers, UNBOUND_COLUMN } from './buffers.js';

/** Like `gather`, but a negative row gives an unbound value. */
export function gatherOptional(source: Int32Array, rows: Int32Array, count: number, target: Int32Array): Int32Array {
  for (let i = 0; i < count; i++) {
    // Masks in place of a branch, which the processor could not predict.
    const present = ~(rows[i] >> 31);
    target[i] = source[rows[i] & present] & present;
  }
  return target;
}

/** Fills in the unbound values of `target` from `other`. */
export function fillUnbound(target: Int32Array, other: Int32Array, count: number): Int32Array {
  for (let i = 0; i < count; i++) if (target[i] === UNBOUND) target[i] = other[i];
  return target;
}

export function selectEqual(a: Int32Array, b: Int32Array, count: number, selection: Int32Array): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    selection[kept] = i;
    kept += Number(a[i] === b[i]);
  }
  return kept;
}

/** Takes some variables' columns from batches that have others. A variable that they lack is unbound. */
export class ColumnPicker {
  readonly #sources: readonly number[];
  readonly #buffers: Buffers;
  #copies: Int32Array[] | undefined;

  constructor(from: Variables, to: Variables, buffers: Buffers) {
    this.#sources = to.map((variable) => from.indexOf(variable));
    this.#buffers = buffers;
  }

  /** All rows, without copying. */
  all({ length, columns }: Batch): Batch {
    return { length, columns: this.#sources.map((source) => (source < 0 ? UNBOUND_COLUMN : columns[source])) };
  }

  /** The rows of an ascending selection. */
  selected(batch: Batch, selection: Int32Array, length: number): Batch {
    return length === batch.length ? this.all(batch) : this.gathered(batch, selection, length);
  }

  /** Any rows, in any order. */
  gathered({ columns }: Batch, rows: Int32Array, length: number): Batch {
    const copies = (this.#copies ??= this.#sources.map((source) =>
      source < 0 ? UNBOUND_COLUMN : this.#buffers.ids(),
    ));
    for (let c = 0; c < copies.length; c++)
      if (this.#sources[c] >= 0) gather(columns[this.#sources[c]], rows, length, copies[c]);
    return { length, columns: copies };
  }
}

/** The rows from `start` up to `end`, without copying. */
export function sliceOf(batch: Batch, start: number, end: number): Batch {
  return {
    length: end - start,
    columns: start === 0 ? batch.columns : batch.columns.map((column) => column.subarray(start, end)),
  };
}
