// DISTINCT: yields each row the first time that it comes, so the input's order is kept.
import type { Batch } from '../rdf/batch.js';
import { IdSet } from '../store/id-set.js';
import { IdTable } from '../store/id-table.js';
import { ColumnPicker } from './columns.js';
import { RowOperator } from './operator.js';
import { RowBuffer } from './row-buffer.js';

/** Writes the numbers of the rows not seen before to `selection`, and returns how many there are. */
type Newness = (batch: Batch, selection: Int32Array) => number;

/** Of the numbers that a table has just given, which had `known` rows before, selects each new one's first. */
export function selectFirsts(numbers: Int32Array, length: number, known: number, selection: Int32Array): number {
  let count = 0;
  for (let i = 0; i < length; i++) if (numbers[i] === known + count) selection[count++] = i;
  return count;
}

export class Distinct extends RowOperator<'distinct'> {
  readonly #picker = new ColumnPicker(this.plan.variables, this.plan.variables, this.buffers);
  readonly #selection = this.buffers.ids();
  #selectNew: Newness | undefined = undefined;

  protected transform(batch: Batch): Batch {
    const { step, variables } = this.plan;
    this.#selectNew ??=
      variables.length === 1
        ? this.#byBitmap()
        : step.run
          ? this.#byRuns(variables.indexOf(step.run))
          : this.#byTable();
    return this.#picker.selected(batch, this.#selection, this.#selectNew(batch, this.#selection));
  }

  #byBitmap(): Newness {
    const seen = this.hold(new IdSet(this.context.memory));
    return ({ columns, length }, selection) => seen.addAll(columns[0], length, selection);
  }

  #byTable(): Newness {
    const seen = this.hold(new IdTable(this.plan.variables.length, this.context.memory));
    const numbers = this.buffers.ids();
    return ({ columns, length }, selection) => {
      const known = seen.size;
      seen.insert(columns, length, numbers);
      return selectFirsts(numbers, length, known, selection);
    };
  }

  /** A row is new unless its other columns were last seen in the same run of the sorted one. */
  #byRuns(sorted: number): Newness {
    const rest = this.hold(new IdTable(this.plan.variables.length - 1, this.context.memory));
    const lastRuns = this.hold(new RowBuffer(1, this.context.memory));
    const numbers = this.buffers.ids();
    return ({ columns, length }, selection) => {
      rest.insert(columns.toSpliced(sorted, 1), length, numbers);
      lastRuns.grow(rest.size - lastRuns.length);
      return selectNewInRun(columns[sorted], numbers, length, lastRuns.columns[0], selection);
    };
  }
}

function selectNewInRun(
  runs: Int32Array,
  numbers: Int32Array,
  length: number,
  lastRuns: Int32Array,
  selection: Int32Array,
): number {
  let count = 0;
  for (let i = 0; i < length; i++) {
    selection[count] = i;
    count += Number(lastRuns[numbers[i]] !== runs[i]);
    lastRuns[numbers[i]] = runs[i];
  }
  return count;
}
