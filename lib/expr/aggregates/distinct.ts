// DISTINCT inside an aggregate: hands on only the rows whose values are new to their group.
import type { Batch } from '../../rdf/batch.js';
import { IdSet } from '../../store/id-set.js';
import type { MemoryMeter } from '../../store/query-terms.js';
import type { Aggregator } from '../context.js';
import { gather, NO_INTEGERS, withRoom } from '../vector/buffers.js';
import type { Node } from '../vector/node.js';
import { SeenInGroups, SeenRows } from './seen.js';

/** The rows are those of the `keys` side by side. The inner aggregator gets the first key as its only column. */
export class Distinct implements Aggregator {
  readonly #keys: readonly Node[];
  readonly #inner: Aggregator;
  readonly #memory: MemoryMeter;
  #seenIds: IdSet | undefined;
  #seenInGroups: SeenInGroups | undefined;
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
    const selection = (this.#selection = withRoom(this.#selection, batch.length, this.#memory));
    const count = this.#selectNew(columns, groups, groupCount, batch.length);
    this.#values = gather(columns[0], selection, count, withRoom(this.#values, count, this.#memory));
    if (groups) this.#groups = gather(groups, selection, count, withRoom(this.#groups, count, this.#memory));
    this.#inner.add({ length: count, columns: [this.#values] }, groups && this.#groups, groupCount);
  }

  finish(groupCount: number): Int32Array {
    return this.#inner.finish(groupCount);
  }

  /** Either every batch comes with groups or none does. */
  #selectNew(columns: Int32Array[], groups: Int32Array | undefined, groupCount: number, length: number): number {
    const memory = this.#memory;
    const selection = this.#selection;
    if (columns.length > 1) {
      const rows = groups ? [...columns, groups] : columns;
      return (this.#seenRows ??= new SeenRows(rows.length, memory)).select(rows, length, selection);
    }
    if (!groups) return (this.#seenIds ??= new IdSet(memory)).addAll(columns[0], length, selection);
    return (this.#seenInGroups ??= new SeenInGroups(memory)).select(columns[0], groups, groupCount, length, selection);
  }
}
