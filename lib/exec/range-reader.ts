// Reads the rows that lie in a list of ranges, a batch at a time. Scans and all joins rest on it: a join method only
// has to say, for each left row, which range of the right side's rows matches.
import type { Variables } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import type { Buffers } from './buffers.js';

const NO_POSITIONS = new Float64Array(0);
/** From this many on, `fill` beats a loop. */
const MANY = 24;

export abstract class RangeReader {
  readonly variables: Variables;
  /** The rows last read, a column for each variable. The reader's user may overwrite them. */
  abstract readonly columns: readonly Int32Array[];
  /** Whether every row in a range counts. */
  abstract readonly exact: boolean;
  /** For each row last read, the number of its range. */
  readonly owners: Int32Array;
  /** The first range that has not been read to its end. */
  range = 0;
  #starts: Float64Array = NO_POSITIONS;
  #ends: Float64Array = NO_POSITIONS;
  #count = 0;
  #position = 0;

  constructor(variables: Variables, buffers: Buffers) {
    this.variables = variables;
    this.owners = buffers.ids();
  }

  get done(): boolean {
    return this.range >= this.#count;
  }

  begin(starts: Float64Array, ends: Float64Array, count: number): void {
    this.#starts = starts;
    this.#ends = ends;
    this.#count = count;
    this.range = 0;
    this.#position = count > 0 ? starts[0] : 0;
  }

  /** Leaves the rest of the current range unread. */
  skipRange(): void {
    if (++this.range < this.#count) this.#position = this.#starts[this.range];
  }

  /** For ascending ranges: leaves everything before a position unread. Returns how many rows that passes over. */
  skipTo(position: number): number {
    let passed = 0;
    for (; !this.done && position > this.#position; this.skipRange()) {
      const end = this.#ends[this.range];
      passed += Math.min(position, end) - this.#position;
      if (position >= end) continue;
      this.#position = position;
      break;
    }
    return passed;
  }

  /** Looks at up to `limit` more rows, and returns how many of them count. */
  read(limit: number): number {
    const starts = this.#starts;
    const ends = this.#ends;
    const count = this.#count;
    const { owners } = this;
    let range = this.range;
    let position = this.#position;
    let rows = 0;
    // Neighbouring ranges are copied as one.
    let from = 0;
    let to = 0;
    while (range < count && rows < limit) {
      const end = ends[range];
      const taken = (end - position < limit - rows ? end - position : limit - rows) | 0;
      if (taken > 0) {
        if (position !== to) {
          if (to > from) this.copy(from, to, (rows - (to - from)) | 0);
          from = position;
        }
        if (taken >= MANY) owners.fill(range, rows, rows + taken);
        else for (let i = 0; i < taken; i++) owners[rows + i] = range;
        rows += taken;
        to = position += taken;
      }
      if (position >= end && ++range < count) position = starts[range];
    }
    if (to > from) this.copy(from, to, (rows - (to - from)) | 0);
    this.range = range;
    this.#position = position;
    return rows;
  }

  /** Copies the rows from `start` up to `end` to the columns, from `offset` on. */
  protected abstract copy(start: number, end: number, offset: number): void;
}

/** Reads rows that are held in memory. */
export class TableReader extends RangeReader {
  readonly columns: readonly Int32Array[];
  readonly exact = true;
  table: Batch;

  constructor(table: Batch, variables: Variables, buffers: Buffers) {
    super(variables, buffers);
    this.table = table;
    this.columns = variables.map(() => buffers.ids());
  }

  protected copy(start: number, end: number, offset: number): void {
    const first = start | 0;
    const count = (end - start) | 0;
    for (let c = 0; c < this.columns.length; c++) {
      const source = this.table.columns[c];
      const target = this.columns[c];
      for (let i = 0; i < count; i++) target[offset + i] = source[first + i];
    }
  }
}
