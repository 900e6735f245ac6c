// DISTINCT inside an aggregate: hands on only the rows whose values are new to their group.
import type { Batch } from '../../rdf/batch.js';
import { IdSet } from '../../store/id-set.js';
import { IdTable } from '../../store/id-table.js';
import type { MemoryMeter } from '../../store/query-terms.js';
import type { Aggregator } from '../context.js';
import { gather, NO_INTEGERS, withRoom } from '../vector/buffers.js';
import type { Node } from '../vector/node.js';
import { forGroups } from './group-state.js';

/** As many as a word has bits. */
const FEW_GROUPS = 32;

/** Finds the first occurrences of rows of ids by hashing. */
class SeenRows {
  readonly table: IdTable;
  #numbers = NO_INTEGERS;

  constructor(width: number, memory: MemoryMeter) {
    this.table = new IdTable(width, memory);
  }

  select(columns: readonly Int32Array[], length: number, selection: Int32Array): number {
    const numbers = (this.#numbers = withRoom(this.#numbers, length));
    const before = this.table.size;
    this.table.insert(columns, length, numbers);
    let count = 0;
    for (let row = 0; row < length; row++) {
      selection[count] = row;
      count += +(numbers[row] === before + count);
    }
    return count;
  }
}

/** Finds the first occurrences of an id in each of a few groups, with a bit for each id and group. */
class SeenInFewGroups {
  readonly table: IdTable;
  readonly #memory: MemoryMeter;
  #masks = NO_INTEGERS;
  #numbers = NO_INTEGERS;

  constructor(memory: MemoryMeter) {
    this.table = new IdTable(1, memory);
    this.#memory = memory;
  }

  select(ids: Int32Array, groups: Int32Array, length: number, selection: Int32Array): number {
    const numbers = (this.#numbers = withRoom(this.#numbers, length));
    this.table.insert([ids], length, numbers);
    const masks = (this.#masks = forGroups(this.#masks, this.table.size, this.#memory));
    let count = 0;
    for (let row = 0; row < length; row++) {
      const mask = masks[numbers[row]];
      selection[count] = row;
      count += (~mask >>> groups[row]) & 1;
      masks[numbers[row]] = mask | (1 << groups[row]);
    }
    return count;
  }

  /** Enters all that it has seen in a table of pairs of an id and a group. */
  moveTo(pairs: SeenRows): void {
    const { size, keys } = this.table;
    const [ids, groups, selection] = [0, 1, 2].map(() => new Int32Array(size));
    for (let group = 0; group < FEW_GROUPS; group++) {
      let count = 0;
      for (let number = 0; number < size; number++)
        if ((this.#masks[number] >>> group) & 1) ids[count++] = keys[0][number];
      pairs.select([ids, groups.fill(group, 0, count)], count, selection);
    }
    this.release();
  }

  release(): void {
    this.table.release();
    this.#memory.release(this.#masks.byteLength);
    this.#masks = NO_INTEGERS;
  }
}

/** The rows are those of the `keys` side by side. The inner aggregator gets the first key as its only column. */
export class Distinct implements Aggregator {
  readonly #keys: readonly Node[];
  readonly #inner: Aggregator;
  readonly #memory: MemoryMeter;
  #seenIds: IdSet | undefined;
  #seenInFewGroups: SeenInFewGroups | undefined;
  #seenRows: SeenRows | undefined;
  #selection = NO_INTEGERS;
  #values = NO_INTEGERS;
  #groups = NO_INTEGERS;

  constructor(keys: readonly Node[], inner: Aggregator, memory: MemoryMeter) {
    this.#keys = keys;
    this.#inner = inner;
    this.#memory = memory;
  }

  add(batch: Batch, groups: Int32Array | undefined, groupCount: number): void {
    const columns = this.#keys.map((key) => key.ids(batch));
    const selection = (this.#selection = withRoom(this.#selection, batch.length));
    const count = this.#selectNew(columns, groups, groupCount, batch.length);
    this.#values = gather(columns[0], selection, count, withRoom(this.#values, count));
    if (groups) this.#groups = gather(groups, selection, count, withRoom(this.#groups, count));
    this.#inner.add({ length: count, columns: [this.#values] }, groups && this.#groups, groupCount);
  }

  finish(groupCount: number): Int32Array {
    this.#seenIds?.release();
    this.#seenInFewGroups?.release();
    this.#seenRows?.table.release();
    return this.#inner.finish(groupCount);
  }

  /** Either every batch comes with groups or none does. */
  #selectNew(columns: Int32Array[], groups: Int32Array | undefined, groupCount: number, length: number): number {
    const memory = this.#memory;
    if (columns.length === 1 && !groups)
      return (this.#seenIds ??= new IdSet(memory)).addAll(columns[0], length, this.#selection);
    if (columns.length === 1 && groups && groupCount <= FEW_GROUPS && !this.#seenRows) {
      return (this.#seenInFewGroups ??= new SeenInFewGroups(memory)).select(
        columns[0],
        groups,
        length,
        this.#selection,
      );
    }
    const rows = groups ? [...columns, groups] : columns;
    this.#seenRows ??= new SeenRows(rows.length, memory);
    this.#seenInFewGroups?.moveTo(this.#seenRows);
    this.#seenInFewGroups = undefined;
    return this.#seenRows.select(rows, length, this.#selection);
  }
}
