// YEAR, MONTH or DAY of a variable. An inline date's id is the number of its day.
import type { Batch } from '../../rdf/batch.js';
import { EPOCH_DATE, FIRST_DATE, FIRST_INTEGER, integerId } from '../../rdf/ids.js';
import { type CalendarDate, calendarDate } from '../../rdf/xsd/calendar.js';
import type { Expression } from '../../sparql/algebra.js';
import { Node, type Scope } from './node.js';

export class DateFieldNode extends Node {
  readonly #field: keyof CalendarDate;

  constructor(expression: Expression, scope: Scope, field: keyof CalendarDate) {
    super(expression, scope);
    this.#field = field;
  }

  protected override computeId(batch: Batch, row: number): number {
    const id = batch.columns[this.column][row];
    if (id < FIRST_DATE || id >= FIRST_INTEGER) return super.computeId(batch, row);
    const { year, month, day } = calendarDate(id - EPOCH_DATE);
    return integerId(this.#field === 'year' ? year : this.#field === 'month' ? month : day);
  }
}
