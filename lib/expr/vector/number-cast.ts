// A cast of a variable, or of its text, to a number. It reads inline integers and short numerals itself.
import type { Batch } from '../../rdf/batch.js';
import { FIRST_INTEGER, INTEGER_ZERO } from '../../rdf/ids.js';
import type { Expression } from '../../sparql/algebra.js';
import { Node, type Scope } from './node.js';
import { FLOAT, type NumberColumn } from './numbers.js';
import { castReading, Numerals, type Reading } from './numerals.js';
import type { TextAccess } from './text.js';

export class NumberCastNode extends Node {
  readonly #tag: number;
  readonly #reading: Reading;
  readonly #numerals: Numerals;

  constructor(expression: Expression, scope: Scope, access: TextAccess, tag: number) {
    super(expression, scope);
    this.#tag = tag;
    this.#reading = castReading(tag, access);
    this.#numerals = Numerals.of(scope.context.terms);
  }

  override numbers(batch: Batch): NumberColumn {
    const { length } = batch;
    const ids = batch.columns[this.column];
    const result = this.numberBuffer(length);
    for (let row = 0; row < length; row++) if (!this.#read(ids[row], result, row)) this.numberAt(batch, row, result);
    return result;
  }

  override computeNumber(batch: Batch, row: number, target: NumberColumn): void {
    if (!this.#read(batch.columns[this.column][row], target, row)) super.computeNumber(batch, row, target);
  }

  #read(id: number, target: NumberColumn, row: number): boolean {
    if (id < FIRST_INTEGER) return this.#numerals.read(id, this.#reading, this.scope.context.terms, target, row);
    target.set(row, this.#tag, this.#tag === FLOAT ? Math.fround(id - INTEGER_ZERO) : id - INTEGER_ZERO);
    return true;
  }
}
