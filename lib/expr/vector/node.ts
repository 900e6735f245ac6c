// An expression over batches. It gives its values in whichever form its consumer wants: ids, numbers or chosen rows.
// This class evaluates any expression by the plain path, once per distinct id if it reads only one column. Subclasses
// take over what they can do faster, and call on it for the rest.
import type { Batch } from '../../rdf/batch.js';
import { FALSE, TRUE, UNBOUND } from '../../rdf/ids.js';
import type { Expression, Variable } from '../../sparql/algebra.js';
import type { QueryTerms } from '../../store/query-terms.js';
import { isDeterministic } from '../analysis.js';
import type { ExpressionContext } from '../context.js';
import { idOfValue, valueOfId } from '../id-values.js';
import { compileScalar, type Scalar } from '../scalar.js';
import { type Result, truthOf } from '../value.js';
import { NO_INTEGERS, withRoom } from './buffers.js';
import { IdMemo, truthCode, TruthMemo } from './memo.js';
import { NumberColumn } from './numbers.js';

export interface Scope {
  readonly variables: readonly Variable[];
  readonly context: ExpressionContext;
}

export const NO_COLUMN = -1;
const VALUES_PER_CHECKPOINT = 64;

/** The columns that an expression reads, each once. */
export function columnsOf(expression: Expression, variables: readonly Variable[], found: number[] = []): number[] {
  if (expression.type === 'call') for (const arg of expression.args) columnsOf(arg, variables, found);
  const column = expression.type === 'variable' ? variables.indexOf(expression.variable) : NO_COLUMN;
  if (column !== NO_COLUMN && !found.includes(column)) found.push(column);
  return found;
}

export function truthId(truth: boolean | undefined): number {
  return truth === undefined ? UNBOUND : truth ? TRUE : FALSE;
}

function termOfId(id: number, terms: QueryTerms): Result {
  return id === UNBOUND ? undefined : terms.term(id);
}

export class Node {
  protected readonly scope: Scope;
  /** The one column that the value depends on, or NO_COLUMN. */
  protected readonly column: number;
  readonly #expression: Expression;
  #scalar: Scalar | undefined;
  #evaluations = 0;
  #ids = NO_INTEGERS;
  #numbers: NumberColumn | undefined;
  #idMemo: IdMemo | undefined;
  #truthMemo: TruthMemo | undefined;
  #numberMemo: IdMemo | undefined;

  constructor(expression: Expression, scope: Scope) {
    const columns = columnsOf(expression, scope.variables);
    this.#expression = expression;
    this.scope = scope;
    this.column = columns.length === 1 && isDeterministic(expression) ? columns[0] : NO_COLUMN;
  }

  /** Each row's value, UNBOUND for an error. Valid until the next call. */
  ids(batch: Batch): Int32Array {
    const { length } = batch;
    const result = this.idBuffer(length);
    if (this.column === NO_COLUMN) {
      for (let row = 0; row < length; row++) result[row] = this.computeId(batch, row);
      return result;
    }
    const ids = batch.columns[this.column];
    const memo = (this.#idMemo ??= new IdMemo(this.scope.context.memory));
    let { cells, mask } = memo;
    for (let row = 0; row < length; row++) {
      const cell = (ids[row] & mask) << 1;
      if (cells[cell] === ids[row]) result[row] = cells[cell + 1];
      else {
        result[row] = this.idAt(batch, row);
        ({ cells, mask } = memo);
      }
    }
    return result;
  }

  /** Each row's value as a number. Valid until the next call. */
  numbers(batch: Batch): NumberColumn {
    const { length } = batch;
    const result = this.numberBuffer(length);
    if (this.column === NO_COLUMN) {
      for (let row = 0; row < length; row++) this.computeNumber(batch, row, result);
      return result;
    }
    const { tags, values } = result;
    const ids = batch.columns[this.column];
    const memo = (this.#numberMemo ??= new IdMemo(this.scope.context.memory, true));
    let { cells, numbers, mask } = memo;
    for (let row = 0; row < length; row++) {
      const slot = ids[row] & mask;
      if (cells[slot << 1] === ids[row]) {
        tags[row] = cells[(slot << 1) + 1];
        values[row] = numbers[slot];
      } else {
        this.computeNumber(batch, row, result);
        memo.store(ids[row], tags[row], values[row]);
        ({ cells, numbers, mask } = memo);
      }
    }
    return result;
  }

  /** Writes the rows whose effective boolean value is `wanted`, TRUE or FALSE, and returns how many there are. */
  select(batch: Batch, wanted: number, selection: Int32Array): number {
    const { length } = batch;
    let count = 0;
    if (this.column === NO_COLUMN) {
      for (let row = 0; row < length; row++) if (this.computeTruth(batch, row) === wanted) selection[count++] = row;
      return count;
    }
    const ids = batch.columns[this.column];
    const memo = (this.#truthMemo ??= new TruthMemo(this.scope.context.memory));
    const wantedCode = truthCode(wanted);
    let { window, base, cells, mask } = memo;
    for (let row = 0; row < length; row++) {
      const id = ids[row];
      const offset = (id - base) | 0;
      const code = offset >= 0 && offset < window.length ? window[offset] : 0;
      const cell = (id & mask) << 1;
      // No branch on the answer, which the processor could not predict.
      selection[count] = row;
      if (code !== 0) count += +(code === wantedCode);
      else if (cells[cell] === id) count += +(cells[cell + 1] === wanted);
      else {
        const truth = this.computeTruth(batch, row);
        count += +(truth === wanted);
        memo.store(id, truth);
        ({ window, base, cells, mask } = memo);
      }
    }
    return count;
  }

  /** One row's value by the plain path. */
  value(batch: Batch, row: number): Result {
    if (++this.#evaluations % VALUES_PER_CHECKPOINT === 0) this.scope.context.checkpoint();
    return (this.#scalar ??= this.#compile())(batch, row);
  }

  /** Sets `row` of the target to this row's number. */
  numberAt(batch: Batch, row: number, target: NumberColumn): void {
    if (this.column === NO_COLUMN) {
      this.computeNumber(batch, row, target);
      return;
    }
    const id = batch.columns[this.column][row];
    const memo = (this.#numberMemo ??= new IdMemo(this.scope.context.memory, true));
    const slot = id & memo.mask;
    if (memo.cells[slot << 1] === id) target.set(row, memo.cells[(slot << 1) + 1], memo.numbers[slot]);
    else {
      this.computeNumber(batch, row, target);
      memo.store(id, target.tags[row], target.values[row]);
    }
  }

  protected idAt(batch: Batch, row: number): number {
    if (this.column === NO_COLUMN) return this.computeId(batch, row);
    const id = batch.columns[this.column][row];
    const memo = (this.#idMemo ??= new IdMemo(this.scope.context.memory));
    const cell = (id & memo.mask) << 1;
    if (memo.cells[cell] === id) return memo.cells[cell + 1];
    const result = this.computeId(batch, row);
    memo.store(id, result);
    return result;
  }

  /** TRUE, FALSE or UNBOUND. */
  protected truthAt(batch: Batch, row: number): number {
    if (this.column === NO_COLUMN) return this.computeTruth(batch, row);
    const id = batch.columns[this.column][row];
    const memo = (this.#truthMemo ??= new TruthMemo(this.scope.context.memory));
    const cell = (id & memo.mask) << 1;
    const known = memo.cells[cell] === id ? memo.cells[cell + 1] : memo.inWindow(id);
    if (known !== undefined) return known;
    const truth = this.computeTruth(batch, row);
    memo.store(id, truth);
    return truth;
  }

  protected computeId(batch: Batch, row: number): number {
    return idOfValue(this.value(batch, row), this.scope.context.terms);
  }

  protected computeTruth(batch: Batch, row: number): number {
    return truthId(truthOf(this.value(batch, row)));
  }

  /** The same as `numberAt`, without the memo. */
  computeNumber(batch: Batch, row: number, target: NumberColumn): void {
    target.setComparable(row, this.value(batch, row));
  }

  protected idBuffer(length: number): Int32Array {
    return (this.#ids = withRoom(this.#ids, length, this.scope.context.memory));
  }

  protected numberBuffer(length: number): NumberColumn {
    return (this.#numbers ??= new NumberColumn()).reserve(length, this.scope.context.memory);
  }

  #compile(): Scalar {
    const { terms, now } = this.scope.context;
    const reading = (variable: Variable, read: (id: number, terms: QueryTerms) => Result): Scalar => {
      const column = this.scope.variables.indexOf(variable);
      return column === NO_COLUMN ? () => undefined : (batch, row) => read(batch.columns[column][row], terms);
    };
    return compileScalar(this.#expression, {
      now,
      variable: (variable) => reading(variable, valueOfId),
      unparsed: (variable) => reading(variable, termOfId),
    });
  }
}

/** A node whose value is a boolean, and which has a quick way to choose rows. Its ids come from choosing twice. */
export class TestNode extends Node {
  #selection = NO_INTEGERS;

  override ids(batch: Batch): Int32Array {
    const result = this.idBuffer(batch.length).fill(UNBOUND, 0, batch.length);
    const selection = (this.#selection = withRoom(this.#selection, batch.length, this.scope.context.memory));
    for (let truth = FALSE; truth <= TRUE; truth++) {
      const count = this.select(batch, truth, selection);
      for (let i = 0; i < count; i++) result[selection[i]] = truth;
    }
    return result;
  }
}
