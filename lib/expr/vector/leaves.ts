// The nodes for a variable and for an expression that has the same value in every row.
import type { Batch } from '../../rdf/batch.js';
import { FALSE, FIRST_INTEGER, FIRST_TYPED, INTEGER_ZERO, TRUE } from '../../rdf/ids.js';
import { NO_INTEGERS, selectAll, withRoom } from './buffers.js';
import { readIntegers } from './integers.js';
import { Node } from './node.js';
import { INTEGER, type NumberColumn } from './numbers.js';
import { Numerals, OWN_VALUE } from './numerals.js';

export class VariableNode extends Node {
  override ids(batch: Batch): Int32Array {
    return batch.columns[this.column];
  }

  override numbers(batch: Batch): NumberColumn {
    const { length } = batch;
    const ids = batch.columns[this.column];
    const result = this.numberBuffer(length);
    const first = readIntegers(ids, length, result);
    if (first === length) return result;
    const { terms } = this.scope.context;
    const numerals = Numerals.of(terms);
    for (let row = first; row < length; row++) {
      const id = ids[row];
      if (id >= FIRST_INTEGER) result.set(row, INTEGER, id - INTEGER_ZERO);
      else if (id < FIRST_TYPED || !numerals.read(id, OWN_VALUE, terms, result, row)) this.numberAt(batch, row, result);
    }
    return result;
  }

  override computeNumber(batch: Batch, row: number, target: NumberColumn): void {
    const id = batch.columns[this.column][row];
    const { terms } = this.scope.context;
    if (id < FIRST_TYPED || !Numerals.of(terms).read(id, OWN_VALUE, terms, target, row))
      super.computeNumber(batch, row, target);
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    const { length } = batch;
    const ids = batch.columns[this.column];
    let count = 0;
    for (let row = 0; row < length; row++) {
      const id = ids[row];
      selection[count] = row;
      count += +(((id | (TRUE ^ FALSE)) === TRUE ? id : this.truthAt(batch, row)) === wanted);
    }
    return count;
  }
}

/** Evaluates nothing until there is a row, and fills its arrays only when they grow. */
export class ConstantNode extends Node {
  #id: number | undefined;
  #truth: number | undefined;
  #ids = NO_INTEGERS;
  #numbersFilled = 0;

  override ids(batch: Batch): Int32Array {
    if (batch.length <= this.#ids.length) return this.#ids;
    return (this.#ids = withRoom(this.#ids, batch.length, this.scope.context.memory).fill(
      (this.#id ??= this.computeId(batch, 0)),
    ));
  }

  override numbers(batch: Batch): NumberColumn {
    const result = this.numberBuffer(batch.length);
    if (batch.length > this.#numbersFilled) {
      if (this.#numbersFilled === 0) this.computeNumber(batch, 0, result);
      this.#numbersFilled = result.tags.fill(result.tags[0]).length;
      result.values.fill(result.values[0]);
    }
    return result;
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    if (batch.length === 0) return 0;
    return (this.#truth ??= this.computeTruth(batch, 0)) === wanted ? selectAll(batch.length, selection) : 0;
  }
}
