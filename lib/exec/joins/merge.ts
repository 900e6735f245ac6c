// The merge join: both inputs are sorted by one or two keys. It gallops over right rows that nothing matches, tells
// either input to skip ahead when the other has, and keeps only the right rows that match the current left batch.
import type { Batch } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import { ColumnPicker } from '../columns.js';
import { TableReader } from '../range-reader.js';
import { RowBuffer } from '../row-buffer.js';
import { Join } from './join.js';
import type { Pairs } from './pairs.js';

const NO_ROWS: Batch = { length: 0, columns: [] };

export class MergeJoin extends Join<'merge-join'> {
  readonly #right = this.attach(this.plan.inputs[1]);
  readonly #rest = this.toRead(this.#right.plan.variables, this.plan.step.keys);
  readonly #restPicker = new ColumnPicker(this.#right.plan.variables, this.#rest, this.buffers);
  /** The right rows that match the current left batch. */
  readonly #window = this.hold(new RowBuffer(this.#rest.length, this.context.memory));
  readonly #pairs = this.pairsFrom(new TableReader(this.#window, this.#rest, this.buffers), this.plan.step.keys);
  readonly #picked = this.buffers.ids();
  #rightBatch: Batch = NO_ROWS;
  #rightRow = 0;
  #rightDone = false;
  #leftRow = 0;
  /** The last left key, and where its matches start in the window. */
  #major = UNBOUND;
  #minor = UNBOUND;
  #groupStart = 0;

  protected override async nextLeft(): Promise<Batch | undefined> {
    const { kind } = this.rule;
    // Left rows with the last key may still come, so skipping is only safe when that key had no matches.
    if ((kind === 'inner' || kind === 'semi') && this.#groupStart === this.#window.length) {
      if (this.#rightDone) return undefined;
      if (this.#rightRow < this.#rightBatch.length)
        this.left.seek(this.#keyColumn(this.#right, this.#rightBatch, 0)[this.#rightRow]);
    }
    return this.left.next();
  }

  protected async match(batch: Batch): Promise<Pairs> {
    const window = this.#window;
    for (const column of window.columns) column.copyWithin(0, this.#groupStart, window.length);
    window.length -= this.#groupStart;
    this.#groupStart = this.#leftRow = 0;

    const majors = this.#keyColumn(this.left, batch, 0);
    const minors = this.#keyColumn(this.left, batch, -1);
    while (this.#leftRow < batch.length) {
      if (this.#rightRow === this.#rightBatch.length && !this.#rightDone) {
        this.#right.seek(majors[this.#leftRow]);
        this.#rightBatch = (await this.#right.next()) ?? NO_ROWS;
        this.#rightDone = this.#rightBatch === NO_ROWS;
        this.#rightRow = 0;
      }
      const count = this.#merge(majors, minors, batch.length);
      if (count > 0) window.append(this.#restPicker.selected(this.#rightBatch, this.#picked, count));
    }
    return this.#pairs;
  }

  /** With one key, the last key is the first. */
  #keyColumn({ plan }: { plan: { variables: readonly string[] } }, batch: Batch, key: 0 | -1): Int32Array {
    const { keys } = this.plan.step;
    return batch.columns[plan.variables.indexOf(keys[key === 0 ? 0 : keys.length - 1])];
  }

  /** Goes on until the left batch or the right one runs out. Lists the right rows that matched, and counts them. */
  #merge(majors: Int32Array, minors: Int32Array, length: number): number {
    const { starts, ends } = this;
    const picked = this.#picked;
    const more = !this.#rightDone;
    // Each is made an integer here, so that the loop does not check that it is one.
    const size = this.#rightBatch.length | 0;
    const base = this.#window.length | 0;
    let major = this.#major | 0;
    let minor = this.#minor | 0;
    let groupStart = this.#groupStart | 0;
    let i = this.#leftRow | 0;
    let j = this.#rightRow | 0;
    const rightMajors = more ? this.#keyColumn(this.#right, this.#rightBatch, 0) : majors;
    const rightMinors = more ? this.#keyColumn(this.#right, this.#rightBatch, -1) : minors;
    const oneKey = majors === minors && rightMajors === rightMinors;
    let count = 0;
    for (; oneKey && i < length; i++) {
      if (majors[i] !== major) {
        minor = major = majors[i];
        groupStart = base + count;
      }
      if (j < size && rightMajors[j] < major) j = gallop(rightMajors, j, size, major);
      while (j < size && rightMajors[j] === major) picked[count++] = j++;
      if (j === size && more) break;
      starts[i] = groupStart;
      ends[i] = base + count;
    }
    for (; !oneKey && i < length; i++) {
      if (majors[i] !== major || minors[i] !== minor) {
        major = majors[i];
        minor = minors[i];
        groupStart = base + count;
      }
      if (j < size && rightMajors[j] < major) j = gallop(rightMajors, j, size, major);
      while (j < size && rightMinors[j] < minor && rightMajors[j] === major) j++;
      while (j < size && rightMinors[j] === minor && rightMajors[j] === major) picked[count++] = j++;
      if (j === size && more) break;
      starts[i] = groupStart;
      ends[i] = base + count;
    }
    this.#major = major;
    this.#minor = minor;
    this.#groupStart = groupStart;
    this.#leftRow = i;
    this.#rightRow = j;
    return count;
  }
}

/** The first row after `from`, whose id is too low, with at least this id; `length` if there is none. */
function gallop(ids: Int32Array, from: number, length: number, id: number): number {
  let low = from;
  let step = 1;
  for (; low + step < length && ids[low + step] < id; step *= 2) low += step;
  for (step >>= 1; step > 0; step >>= 1) if (low + step < length && ids[low + step] < id) low += step;
  return low + 1;
}
