// Reads the rows that lie in a list of ranges, a batch at a time. Scans and all joins rest on it: a join method only
// has to say, for each left row, which range of the right side's rows matches.
import { gather } from '../expr/vector/buffers.js';
import type { Variables } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import type { Buffers } from './buffers.js';

const NO_POSITIONS = new Float64Array(0);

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
  protected starts: Float64Array = NO_POSITIONS;
  protected ends: Float64Array = NO_POSITIONS;
  protected count = 0;
  protected position = 0;

  constructor(variables: Variables, buffers: Buffers) {
    this.variables = variables;
    this.owners = buffers.ids();
  }

  get done(): boolean {
    return this.range >= this.count;
  }

  begin(starts: Float64Array, ends: Float64Array, count: number): void {
    this.starts = starts;
    this.ends = ends;
    this.count = count;
    this.range = 0;
    this.position = count > 0 ? starts[0] : 0;
  }

  /** Leaves the rest of the current range unread. */
  skipRange(): void {
    if (++this.range < this.count) this.position = this.starts[this.range];
  }

  /** For ascending ranges: leaves everything before a position unread. Returns how many rows that passes over. */
  skipTo(position: number): number {
    let passed = 0;
    for (; !this.done && position > this.position; this.skipRange()) {
      const end = this.ends[this.range];
      passed += Math.min(position, end) - this.position;
      if (position >= end) continue;
      this.position = position;
      break;
    }
    return passed;
  }

  /** Looks at up to `limit` more rows, and returns how many of them count. */
  abstract read(limit: number): number;
}

/** Reads rows that are held in memory. */
export class TableReader extends RangeReader {
  readonly columns: readonly Int32Array[];
  readonly exact = true;
  table: Batch;
  readonly #places: Int32Array;

  constructor(table: Batch, variables: Variables, buffers: Buffers) {
    super(variables, buffers);
    this.table = table;
    this.columns = variables.map(() => buffers.ids());
    this.#places = buffers.ids();
  }

  read(limit: number): number {
    const rows = this.#list(limit);
    for (let c = 0; c < this.columns.length; c++) gather(this.table.columns[c], this.#places, rows, this.columns[c]);
    return rows;
  }

  /** Lists each row's place in the table. Most ranges have a row or two, so nothing is set up for each. */
  #list(limit: number): number {
    const { starts, ends, count, owners } = this;
    const places = this.#places;
    let range = this.range | 0;
    let position = this.position | 0;
    let rows = 0;
    while (range < count) {
      const end = ends[range] | 0;
      for (; position < end && rows < limit; rows++) {
        owners[rows] = range;
        places[rows] = position++;
      }
      if (position < end) break;
      if (++range < count) position = starts[range] | 0;
    }
    this.range = range;
    this.position = position;
    return rows;
  }
}
