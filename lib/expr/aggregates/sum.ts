// SUM and AVG. A group's total is kept in a double for as long as that is exact.
import type { Batch } from '../../rdf/batch.js';
import { integerId } from '../../rdf/ids.js';
import { calculate, integer, type Numeric } from '../../rdf/xsd/numeric.js';
import type { Aggregator, ExpressionContext } from '../context.js';
import { idOfValue } from '../id-values.js';
import { isNumeric } from '../value.js';
import type { Node } from '../vector/node.js';
import { DOUBLE, FLOAT, INTEGER, NumberColumn, NumberIds, numericOf, OTHER } from '../vector/numbers.js';
import { BYTES_PER_VALUE, forGroups, GROUPS_PER_CHECKPOINT, NO_DOUBLES } from './group-state.js';

const BYTES_PER_TOTAL = 9;
const MAX_REMEMBERED = 1 << 14;
const SMALL_GROUP = 1024;

function countByGroup(groups: Int32Array, length: number, counts: Float64Array): void {
  for (let row = 0; row < length; row++) counts[groups[row]]++;
}

export class Sum implements Aggregator {
  readonly #argument: Node;
  readonly #context: ExpressionContext;
  readonly #averages: boolean;
  readonly #totals = new NumberColumn();
  /** The totals that are tagged OTHER, by group. */
  readonly #largeTotals = new Map<number, Numeric>();
  /** The ids of averages by their total and count, of which small groups share a few. */
  readonly #smallAverages = new Map<number, number>();
  #counts = NO_DOUBLES;

  constructor(argument: Node, context: ExpressionContext, averages: boolean) {
    this.#argument = argument;
    this.#context = context;
    this.#averages = averages;
  }

  add(batch: Batch, groups: Int32Array | undefined, groupCount: number): void {
    const { length } = batch;
    this.#reserve(groups ? groupCount : 1);
    const numbers = this.#argument.numbers(batch);
    this.#addRows(batch, numbers, groups, groups ? 0 : this.#addLeadingIntegers(numbers, length));
    if (!this.#averages) return;
    if (groups) countByGroup(groups, length, this.#counts);
    else this.#counts[0] += length;
  }

  #addRows(batch: Batch, numbers: NumberColumn, groups: Int32Array | undefined, first: number): void {
    const { length } = batch;
    const { tags, values } = numbers;
    const { tags: totalTags, values: totals } = this.#totals;
    for (let row = first; row < length; row++) {
      const group = groups ? groups[row] : 0;
      const tag = tags[row];
      const total = totals[group] + values[row];
      if (tag !== totalTags[group]) this.#addRow(batch, row, numbers, group);
      else if (tag === FLOAT) totals[group] = Math.fround(total);
      else if (tag === DOUBLE || (tag < FLOAT && Math.abs(total) <= Number.MAX_SAFE_INTEGER)) totals[group] = total;
      else this.#addRow(batch, row, numbers, group);
    }
  }

  finish(groupCount: number): Int32Array {
    this.#reserve(groupCount);
    const { terms, memory } = this.#context;
    const numberIds = new NumberIds(terms);
    const quotient = new NumberColumn().reserve(1, memory);
    const result = memory.ids(groupCount);
    for (let group = 0; group < groupCount; group++) {
      if (group % GROUPS_PER_CHECKPOINT === 0 && group > 0) this.#context.checkpoint();
      result[group] = this.#averages ? this.#averageId(group, quotient, numberIds) : this.#totalId(group, numberIds);
    }
    return result;
  }

  #totalId(group: number, numberIds: NumberIds): number {
    const { tags, values } = this.#totals;
    return tags[group] === OTHER
      ? idOfValue(this.#total(group), this.#context.terms)
      : numberIds.id(tags[group], values[group]);
  }

  #averageId(group: number, quotient: NumberColumn, numberIds: NumberIds): number {
    const tag = this.#totals.tags[group];
    const total = this.#totals.values[group];
    const count = this.#counts[group];
    if (count === 0) return integerId(0);
    const small = tag === INTEGER && count < SMALL_GROUP && Math.abs(total) < 2 ** 40;
    const key = total * SMALL_GROUP + count;
    const known = small ? this.#smallAverages.get(key) : undefined;
    if (known !== undefined) return known;
    quotient.calculate(0, '/', tag, total, INTEGER, count);
    const id =
      quotient.tags[0] === OTHER
        ? idOfValue(calculate('/', this.#total(group), integer(count)), this.#context.terms)
        : numberIds.id(quotient.tags[0], quotient.values[0]);
    if (small && this.#smallAverages.size < MAX_REMEMBERED) this.#smallAverages.set(key, id);
    return id;
  }

  #reserve(groupCount: number): void {
    const { memory } = this.#context;
    const before = this.#totals.tags.length;
    if (groupCount <= before) return;
    memory.charge(BYTES_PER_TOTAL * (this.#totals.reserve(groupCount, memory).tags.length - before));
    if (this.#averages) this.#counts = forGroups(this.#counts, this.#totals.tags.length, memory);
  }

  /** Adds rows to the only group, in a register, while all is integer and exact. Returns the first row left over. */
  #addLeadingIntegers({ tags, values }: NumberColumn, length: number): number {
    if (this.#totals.tags[0] !== INTEGER) return 0;
    let total = this.#totals.values[0];
    let row = 0;
    while (row < length && tags[row] === INTEGER && Math.abs(total + values[row]) <= Number.MAX_SAFE_INTEGER) {
      total += values[row++];
    }
    this.#totals.values[0] = total;
    return row;
  }

  #total(group: number): Numeric {
    const { tags, values } = this.#totals;
    return (tags[group] === OTHER && this.#largeTotals.get(group)) || numericOf(tags[group], values[group]);
  }

  #addRow(batch: Batch, row: number, { tags, values }: NumberColumn, group: number): void {
    const totals = this.#totals;
    const tag = totals.tags[group];
    const total = totals.values[group];
    totals.calculate(group, '+', tag, total, tags[row], values[row]);
    if (totals.tags[group] !== OTHER) return;

    totals.set(group, tag, total);
    const value = tags[row] === OTHER ? this.#argument.value(batch, row) : numericOf(tags[row], values[row]);
    const sum = isNumeric(value) ? calculate('+', this.#total(group), value) : undefined;
    totals.setValue(group, sum);
    if (!sum || totals.tags[group] !== OTHER) return;
    if (!this.#largeTotals.has(group)) this.#context.memory.charge(BYTES_PER_VALUE);
    this.#largeTotals.set(group, sum);
  }
}
