// What all join methods share. A method says which range of right rows matches each left row; this makes the result
// of each kind of join from those ranges. Rows always come out in the order of the left input.
import { selectRange } from '../../kernels/select.js';
import type { JoinRule, OperatorName, Variables } from '../../plan/plan.js';
import type { Batch } from '../../rdf/batch.js';
import { FALSE, TRUE } from '../../rdf/ids.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { ColumnPicker } from '../columns.js';
import { Operator } from '../operator.js';
import type { RangeReader } from '../range-reader.js';
import { Merger, Pairs } from './pairs.js';

const INNER: JoinRule = { kind: 'inner', conditions: [] };
const NO_MATCH = -1;

export abstract class Join<Name extends OperatorName> extends Operator<Name> {
  protected readonly rule: JoinRule = 'rule' in this.plan.step ? (this.plan.step.rule as JoinRule) : INNER;
  protected readonly left = this.attach(this.plan.inputs[0]);
  protected override source = this.left;
  /** Left row i matches the right rows from `starts[i]` up to `ends[i]`. */
  protected readonly starts = this.buffers.positions();
  protected readonly ends = this.buffers.positions();
  /** A method that knows a quicker way to a left batch's whole result sets this, and `match` is then not called. */
  protected shortcut: ((batch: Batch) => Batch) | undefined = undefined;
  #pairs: Pairs | undefined = undefined;
  #merger: Merger | undefined = undefined;
  #picker: ColumnPicker | undefined = undefined;
  #leftRows: Int32Array | undefined = undefined;
  #rightRows: Int32Array | undefined = undefined;
  /** The left batch whose result is not yet all out. */
  #batch: Batch | undefined = undefined;
  /** For a left join: the first left row that nothing has been yielded for, and the matches read but not yet yielded. */
  #nextRow = 0;
  #nextPair = 0;
  #pairCount = 0;

  /** Sets `starts` and `ends` for a left batch, and gives the pairs to read them with. */
  protected abstract match(batch: Batch): Pairs | Promise<Pairs>;

  protected nextLeft(): Promise<Batch | undefined> {
    return this.left.next();
  }

  /** Of the right side's variables, those that have to be read, given that the ranges agree on `held`. */
  protected toRead(variables: Variables, held: Variables): Variables {
    const tested = variablesOf(this.rule.conditions);
    return variables.filter(
      (v) =>
        !held.includes(v) &&
        (this.left.plan.variables.includes(v) || this.plan.variables.includes(v) || tested.includes(v)),
    );
  }

  protected pairsFrom(reader: RangeReader, held: Variables): Pairs {
    return new Pairs(reader, this.left.plan, held, this.rule, this.context, this.buffers);
  }

  /** The result's columns for some left rows, when nothing comes from the right. */
  protected leftRows(batch: Batch, selection: Int32Array, count: number): Batch {
    this.#picker ??= new ColumnPicker(this.left.plan.variables, this.plan.variables, this.buffers);
    return this.#picker.selected(batch, selection, count);
  }

  protected async produce(): Promise<Batch | undefined> {
    for (;;) {
      if (!this.#batch || !this.#pairs) {
        const batch = await this.nextLeft();
        if (!batch) return undefined;
        if (this.shortcut) {
          const result = this.shortcut(batch);
          if (result.length > 0) return result;
          continue;
        }
        const pairs = this.match(batch);
        this.#begin(batch, pairs instanceof Pairs ? pairs : await pairs);
        continue;
      }
      const result = this.#advance(this.#batch, this.#pairs);
      if (result.length > 0) return result;
    }
  }

  protected override async countRows(): Promise<number> {
    const { kind } = this.rule;
    let rows = 0;
    for (let batch = await this.nextLeft(); batch; batch = await this.nextLeft()) {
      if (this.shortcut) {
        rows += this.shortcut(batch).length;
        continue;
      }
      const pairs = await this.match(batch);
      if (pairs.plain && (kind === 'inner' || kind === 'left')) {
        rows += sumOfRanges(this.starts, this.ends, batch.length);
        if (kind === 'left') rows += this.#selectByRange(batch.length, false);
        continue;
      }
      for (this.#begin(batch, pairs); this.#batch;) rows += this.#advance(batch, pairs).length;
    }
    return rows;
  }

  #begin(batch: Batch, pairs: Pairs): void {
    if (pairs !== this.#pairs) this.#merger = undefined;
    this.#batch = batch;
    this.#pairs = pairs;
    this.#nextRow = this.#nextPair = this.#pairCount = 0;
    pairs.reader.begin(this.starts, this.ends, batch.length);
  }

  /** The next part of the left batch's result, perhaps empty. Lets go of the batch with its last part. */
  #advance(batch: Batch, pairs: Pairs): Batch {
    const { reader } = pairs;
    const { kind } = this.rule;
    if (kind !== 'inner' && kind !== 'left') {
      this.#batch = undefined;
      return this.#tested(batch, pairs);
    }
    const merger = (this.#merger ??= new Merger(this.plan.variables, this.left.plan, reader.variables, this.buffers));
    if (kind === 'inner') {
      const count = pairs.read(batch);
      if (reader.done) this.#batch = undefined;
      return merger.merge(batch, reader.owners, reader.columns, undefined, count);
    }
    if (this.#nextPair === this.#pairCount && this.#nextRow >= reader.range) {
      this.#pairCount = pairs.read(batch);
      this.#nextPair = 0;
    }
    const leftRows = (this.#leftRows ??= this.buffers.ids());
    const rightRows = (this.#rightRows ??= this.buffers.ids());
    const count = this.#interleave(reader, leftRows, rightRows);
    if (reader.done && this.#nextPair === this.#pairCount && this.#nextRow >= batch.length) this.#batch = undefined;
    return merger.merge(batch, leftRows, reader.columns, rightRows, count);
  }

  /** Lists the matches that were read, with each left row that turned out to have none in its place among them. */
  #interleave({ owners, range }: RangeReader, leftRows: Int32Array, rightRows: Int32Array): number {
    const pairCount = this.#pairCount;
    const room = this.context.batchSize;
    let row = this.#nextRow;
    let pair = this.#nextPair;
    let count = 0;
    for (; count < room && (pair < pairCount || row < range); count++) {
      if (pair < pairCount && owners[pair] <= row) {
        leftRows[count] = owners[pair];
        row = owners[pair] + 1;
        rightRows[count] = pair++;
      } else {
        leftRows[count] = row++;
        rightRows[count] = NO_MATCH;
      }
    }
    this.#nextRow = row;
    this.#nextPair = pair;
    return count;
  }

  /** The result of a semi, anti or mark join, which only asks whether a left row has a match. */
  #tested(batch: Batch, pairs: Pairs): Batch {
    const { length } = batch;
    const { reader } = pairs;
    const { kind, marker } = this.rule;
    const selection = (this.#leftRows ??= this.buffers.ids());
    if (pairs.plain && !marker) return this.leftRows(batch, selection, this.#selectByRange(length, kind === 'semi'));
    const marks = (this.#rightRows ??= this.buffers.ids());
    if (pairs.plain) {
      markRanges(this.starts, this.ends, length, marks);
    } else {
      marks.fill(FALSE, 0, length);
      while (!reader.done) {
        const count = pairs.read(batch);
        for (let i = 0; i < count; i++) marks[reader.owners[i]] = TRUE;
        if (!reader.done && marks[reader.range] === TRUE) reader.skipRange();
      }
    }
    if (marker) {
      this.#picker ??= new ColumnPicker([...this.left.plan.variables, marker], this.plan.variables, this.buffers);
      return this.#picker.all({ length, columns: [...batch.columns, marks] });
    }
    const wanted = kind === 'semi' ? TRUE : FALSE;
    return this.leftRows(batch, selection, selectRange(marks, length, wanted, wanted + 1, selection));
  }

  /** Lists in `#leftRows` those whose range has rows, or else has none, and returns how many there are. */
  #selectByRange(length: number, matched: boolean): number {
    const { starts, ends } = this;
    const selection = (this.#leftRows ??= this.buffers.ids());
    const flip = matched ? 0 : 1;
    let count = 0;
    for (let i = 0; i < length; i++) {
      selection[count] = i;
      count += Number(ends[i] > starts[i]) ^ flip;
    }
    return count;
  }
}

function markRanges(starts: Float64Array, ends: Float64Array, length: number, marks: Int32Array): void {
  for (let i = 0; i < length; i++) marks[i] = FALSE + Number(ends[i] > starts[i]);
}

function sumOfRanges(starts: Float64Array, ends: Float64Array, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += ends[i] - starts[i];
  return sum;
}
