// The hash join: reads the right side into a table, then finds each left row's key in it.
import type { Variables } from '../../plan/plan.js';
import type { Batch } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import { IdSet } from '../../store/id-set.js';
import { NOT_FOUND } from '../../store/id-table.js';
import { BATCH_CAPACITY, Buffers } from '../buffers.js';
import { ColumnPicker } from '../columns.js';
import type { Supplies } from '../context.js';
import { TableReader } from '../range-reader.js';
import { RowBuffer } from '../row-buffer.js';
import { JoinTable } from './hash-table.js';
import { Join } from './join.js';
import { Merger, type Pairs } from './pairs.js';

/** The bind join is a hash join that builds a new table for each lot of left rows. */
export class HashJoin<Name extends 'hash-join' | 'bind-join' = 'hash-join'> extends Join<Name> {
  readonly #numbers = this.buffers.ids();
  readonly #selection = this.buffers.ids();
  /** Finds a left batch's ranges in the current table. */
  #probe: ((batch: Batch) => Pairs) | undefined = undefined;
  #rightRows: number | undefined = undefined;
  #held: { release(): void }[] = [];

  override close(): void {
    this.#dropTable();
    super.close();
  }

  protected override async nextLeft(): Promise<Batch | undefined> {
    this.#rightRows ??= await this.build(this.supplies);
    const hopeless = this.#rightRows === 0 && (this.rule.kind === 'inner' || this.rule.kind === 'semi');
    return hopeless ? undefined : this.left.next();
  }

  protected match(batch: Batch): Pairs {
    if (!this.#probe) throw new Error('A hash join was probed before it was built.');
    return this.#probe(batch);
  }

  /** Runs the right side, makes it the current table, and returns how many rows it had. */
  protected async build(supplies: Supplies | undefined): Promise<number> {
    this.#dropTable();
    const right = this.attach(this.plan.inputs[1], supplies);
    const { variables, loose } = right.plan;
    const rows = this.#keep(new RowBuffer(variables.length, this.context.memory));
    for (let batch = await right.next(); batch; batch = await right.next()) rows.append(batch);
    this.detach(right);

    // A variable can be a key only if every right row binds it. One that every left row binds too is better.
    const left = this.left.plan;
    const columnOf = (variable: Variables[number]): Int32Array => rows.columns[variables.indexOf(variable)];
    const usable = variables.filter(
      (v) =>
        left.variables.includes(v) && !(loose.includes(v) && columnOf(v).subarray(0, rows.length).includes(UNBOUND)),
    );
    const held = usable.filter((variable) => !left.loose.includes(variable));
    const keys = held.length > 0 ? held : usable;
    const rest = this.toRead(variables, held);
    const { kind, conditions, overlap } = this.rule;
    const keysDecide =
      held.length > 0 && conditions.length === 0 && !overlap && !rest.some((v) => left.variables.includes(v));

    const step: { operator: string; bitmap?: boolean } = this.plan.step;
    const pushed = step.bitmap ? held.filter((variable) => this.left.passesOn(variable)) : [];
    for (const variable of pushed) this.left.restrict(variable, this.#bitmapOf(columnOf(variable), rows.length));

    if (
      keysDecide &&
      keys.length === 1 &&
      rest.length === 0 &&
      (kind === 'semi' || kind === 'anti' || kind === 'inner')
    ) {
      const members = this.#bitmapOf(columnOf(keys[0]), rows.length);
      if (kind !== 'inner' || members.size === rows.length) {
        this.#testMembership(members, left.variables.indexOf(keys[0]));
        return rows.length;
      }
    }
    const table = this.#keep(new JoinTable(keys.map(columnOf), rest.map(columnOf), rows.length, this.context.memory));
    // A bitmap turns a row away much faster than a table that has to hash it.
    if (step.bitmap && pushed.length === 0 && held.length > 0 && !table.keys.dense) {
      this.left.restrict(held[0], this.#bitmapOf(columnOf(held[0]), rows.length));
    }
    const keyPicker = new ColumnPicker(left.variables, keys, this.buffers);
    if (keysDecide && table.unique && rows.length > 0 && (kind === 'inner' || kind === 'left'))
      this.#findOneRow(table, keyPicker, rest);
    else this.#findRanges(table, keyPicker, rest, held);
    return rows.length;
  }

  /** The right side only says which keys exist. */
  #testMembership(members: IdSet, column: number): void {
    const wanted = this.rule.kind !== 'anti';
    this.shortcut = (batch) =>
      this.leftRows(
        batch,
        this.#selection,
        members.select(batch.columns[column], batch.length, wanted, this.#selection),
      );
  }

  /** Each key has one right row. */
  #findOneRow(table: JoinTable, keyPicker: ColumnPicker, rest: Variables): void {
    const [numbers, selection] = [this.#numbers, this.#selection];
    const merger = new Merger(this.plan.variables, this.left.plan, rest, this.#keep(new Buffers(this.context.memory)));
    this.shortcut = (batch) => {
      table.keys.find(keyPicker.all(batch).columns, batch.length, numbers);
      const count = this.rule.kind === 'left' ? batch.length : keepFound(numbers, batch.length, selection);
      return merger.merge(batch, count === batch.length ? undefined : selection, table.columns, numbers, count);
    };
  }

  #findRanges(table: JoinTable, keyPicker: ColumnPicker, rest: Variables, held: Variables): void {
    const pairs = this.pairsFrom(new TableReader(table, rest, this.#keep(new Buffers(this.context.memory))), held);
    this.#probe = (batch) => {
      const { columns, length } = keyPicker.all(batch);
      table.keys.find(columns, length, this.#numbers);
      table.ranges(this.#numbers, length, this.starts, this.ends);
      if (held.length === 0) for (const key of columns) table.widenUnbound(key, length, this.starts, this.ends);
      return pairs;
    };
  }

  #bitmapOf(ids: Int32Array, length: number): IdSet {
    const set = this.#keep(new IdSet(this.context.memory));
    for (let start = 0; start < length; start += BATCH_CAPACITY) {
      set.addAll(start === 0 ? ids : ids.subarray(start), Math.min(BATCH_CAPACITY, length - start), this.#selection);
    }
    return set;
  }

  #keep<T extends { release(): void }>(held: T): T {
    this.#held.push(held);
    return held;
  }

  #dropTable(): void {
    for (const held of this.#held) held.release();
    this.#held = [];
    this.shortcut = this.#probe = undefined;
  }
}

/** Moves the numbers that were found to the front, notes their rows in `selection`, and returns how many there are. */
function keepFound(numbers: Int32Array, length: number, selection: Int32Array): number {
  let count = 0;
  for (let i = 0; i < length; i++) {
    const number = numbers[i];
    numbers[count] = number;
    selection[count] = i;
    count += Number(number !== NOT_FOUND);
  }
  return count;
}
