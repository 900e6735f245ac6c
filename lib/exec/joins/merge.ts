// The merge join: both inputs are sorted by one or two keys. It tells either input to skip ahead when the other has,
// and keeps only the right rows that match the current left batch.
import { type Merge, type MergeSide, sortedKernels } from '../../kernels/sorted.js';
import type { Plan } from '../../plan/plan.js';
import type { Batch } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import { UNBOUND_COLUMN } from '../buffers.js';
import { ColumnPicker } from '../columns.js';
import { TableReader } from '../range-reader.js';
import { RowBuffer } from '../row-buffer.js';
import { Join } from './join.js';
import type { Pairs } from './pairs.js';

const NO_ROWS: Batch = { length: 0, columns: [] };

const emptySide = (): MergeSide => ({ majors: UNBOUND_COLUMN, minors: UNBOUND_COLUMN, length: 0, row: 0 });

export class MergeJoin extends Join<'merge-join'> {
  readonly #right = this.attach(this.plan.inputs[1]);
  readonly #rest = this.toRead(this.#right.plan.variables, this.plan.step.keys);
  readonly #restPicker = new ColumnPicker(this.#right.plan.variables, this.#rest, this.buffers);
  /** The right rows that match the current left batch. */
  readonly #window = this.hold(new RowBuffer(this.#rest.length, this.context.memory));
  readonly #pairs = this.pairsFrom(new TableReader(this.#window, this.#rest, this.buffers), this.plan.step.keys);
  readonly #picked = this.buffers.ids();
  readonly #merge: Merge = {
    left: emptySide(),
    right: emptySide(),
    more: true,
    groupStart: 0,
    starts: this.starts,
    ends: this.ends,
  };
  #rightBatch: Batch = NO_ROWS;
  /** The keys of the last left row. */
  #major = UNBOUND;
  #minor = UNBOUND;

  protected override async nextLeft(): Promise<Batch | undefined> {
    const { kind } = this.rule;
    const { right, more, groupStart } = this.#merge;
    // Left rows with the last key may still come, so skipping is only safe when that key had no matches.
    if ((kind === 'inner' || kind === 'semi') && groupStart === this.#window.length) {
      if (!more) return undefined;
      if (right.row < right.length) this.left.seek(right.majors[right.row]);
    }
    return this.left.next();
  }

  protected async match(batch: Batch): Promise<Pairs> {
    const merge = this.#merge;
    const { left, right } = merge;
    this.#begin(left, this.left.plan, batch);
    this.#keepLastGroup(left);
    while (left.row < left.length) {
      if (right.row === right.length && merge.more) {
        this.#right.seek(left.majors[left.row]);
        this.#rightBatch = (await this.#right.next()) ?? NO_ROWS;
        merge.more = this.#rightBatch !== NO_ROWS;
        if (merge.more) this.#begin(right, this.#right.plan, this.#rightBatch);
      }
      const count = sortedKernels().merge(merge, this.#window.length, this.#picked);
      if (count > 0) this.#window.append(this.#restPicker.selected(this.#rightBatch, this.#picked, count));
    }
    return this.#pairs;
  }

  #begin(side: MergeSide, { variables }: Plan, { length, columns }: Batch): void {
    const { keys } = this.plan.step;
    side.majors = columns[variables.indexOf(keys[0])];
    side.minors = columns[variables.indexOf(keys[keys.length - 1])];
    side.length = length;
    side.row = 0;
  }

  /** Empties the window, but for the matches of the last left row if the new batch goes on with its keys. */
  #keepLastGroup({ majors, minors, length }: MergeSide): void {
    const window = this.#window;
    const from = majors[0] === this.#major && minors[0] === this.#minor ? this.#merge.groupStart : window.length;
    for (const column of window.columns) column.copyWithin(0, from, window.length);
    window.length -= from;
    this.#merge.groupStart = 0;
    this.#major = majors[length - 1];
    this.#minor = minors[length - 1];
  }
}
