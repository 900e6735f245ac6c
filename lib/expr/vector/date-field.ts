// YEAR, MONTH, DAY, HOURS or MINUTES of a variable. It reads inline dates and stored timestamps itself.
import type { Batch } from '../../rdf/batch.js';
import { EPOCH_DATE, FIRST_DATE, FIRST_INTEGER, INTEGER_ZERO } from '../../rdf/ids.js';
import { calendarDate, SECONDS_PER_DAY } from '../../rdf/xsd/calendar.js';
import type { Expression } from '../../sparql/algebra.js';
import { Timestamps } from '../timestamps.js';
import { Node, type Scope } from './node.js';
import { INTEGER, type NumberColumn } from './numbers.js';

export const DATE_FIELDS = ['year', 'month', 'day', 'hours', 'minutes'] as const;
type Field = (typeof DATE_FIELDS)[number];

export class DateFieldNode extends Node {
  readonly #field: Field;
  readonly #timestamps = Timestamps.of(this.scope.context.terms);

  constructor(expression: Expression, scope: Scope, field: Field) {
    super(expression, scope);
    this.#field = field;
  }

  override computeNumber(batch: Batch, row: number, target: NumberColumn): void {
    const value = this.#read(batch.columns[this.column][row]);
    if (Number.isNaN(value)) super.computeNumber(batch, row, target);
    else target.set(row, INTEGER, value);
  }

  protected override computeId(batch: Batch, row: number): number {
    const value = this.#read(batch.columns[this.column][row]);
    return Number.isNaN(value) ? super.computeId(batch, row) : (INTEGER_ZERO + value) | 0;
  }

  /** NaN if it is left to the plain path. */
  #read(id: number): number {
    const field = this.#field;
    let days = id - EPOCH_DATE;
    let minuteOfDay = NaN;
    if (id < FIRST_DATE || id >= FIRST_INTEGER) {
      const instant = this.#timestamps.instantOf(id, this.scope.context.terms);
      if (Number.isNaN(instant)) return NaN;
      const seconds = Math.floor(instant) + 60 * this.#timestamps.zone;
      days = Math.floor(seconds / SECONDS_PER_DAY);
      minuteOfDay = Math.floor((seconds - days * SECONDS_PER_DAY) / 60);
    }
    if (field === 'hours' || field === 'minutes') {
      const hours = Math.floor(minuteOfDay / 60);
      return field === 'hours' ? hours : minuteOfDay - 60 * hours;
    }
    const { year, month, day } = calendarDate(days);
    return field === 'year' ? year : field === 'month' ? month : day;
  }
}
