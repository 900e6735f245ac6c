// The bind join: takes a lot of left rows, runs the right side for their distinct keys only, and hash-joins the two.
// Lots grow, so the first rows come early and a large left side still runs the right side only a few times.
import type { Batch } from '../../rdf/batch.js';
import { IdTable } from '../../store/id-table.js';
import { ColumnPicker, sliceOf } from '../columns.js';
import { RowBuffer } from '../row-buffer.js';
import { HashJoin } from './hash.js';

const FIRST_LOT = 3;
const GROWTH = 8;
const MOST_BATCHES_IN_A_LOT = 64;

export class BindJoin extends HashJoin<'bind-join'> {
  readonly #lot = this.hold(new RowBuffer(this.left.plan.variables.length, this.context.memory));
  #position = 0;
  #batchesInLot = FIRST_LOT;

  protected override async nextLeft(): Promise<Batch | undefined> {
    const lot = this.#lot;
    if (this.#position === lot.length) {
      this.#position = lot.length = 0;
      for (let taken = 0; taken < this.#batchesInLot; taken++) {
        const batch = await this.left.next();
        if (!batch) break;
        lot.append(batch);
      }
      if (lot.length === 0) return undefined;
      this.#batchesInLot = Math.min(GROWTH * this.#batchesInLot, MOST_BATCHES_IN_A_LOT);
      await this.#buildForLot();
    }
    const start = this.#position;
    this.#position = Math.min(lot.length, start + this.context.batchSize);
    return sliceOf(lot, start, this.#position);
  }

  async #buildForLot(): Promise<void> {
    const { keys } = this.plan.step;
    const { columns, length } = new ColumnPicker(this.left.plan.variables, keys, this.buffers).all(this.#lot);
    const distinct = new IdTable(keys.length, this.context.memory);
    distinct.insert(columns, length, this.context.memory.ids(length));
    // Lookups are much faster in order, and plans count on a single key being sorted.
    const seed = keys.length === 1 ? [distinct.keys[0].subarray(0, distinct.size).sort()] : distinct.keys;
    await this.build({ seed: { length: distinct.size, columns: seed } });
    distinct.release();
  }
}
