// The nested-loop join: holds the right side in memory, and tries all of it for each left row.
import type { Batch } from '../../rdf/batch.js';
import { ColumnPicker } from '../columns.js';
import { TableReader } from '../range-reader.js';
import { RowBuffer } from '../row-buffer.js';
import { Join } from './join.js';
import type { Pairs } from './pairs.js';

export class NestedLoopJoin extends Join<'nested-loop-join'> {
  #right: { rows: RowBuffer; pairs: Pairs } | undefined = undefined;

  protected async match(batch: Batch): Promise<Pairs> {
    const { rows, pairs } = (this.#right ??= await this.#readRight());
    this.starts.fill(0, 0, batch.length);
    this.ends.fill(rows.length, 0, batch.length);
    return pairs;
  }

  async #readRight(): Promise<{ rows: RowBuffer; pairs: Pairs }> {
    const right = this.attach(this.plan.inputs[1]);
    const variables = this.toRead(right.plan.variables, []);
    const picker = new ColumnPicker(right.plan.variables, variables, this.buffers);
    const rows = this.hold(new RowBuffer(variables.length, this.context.memory));
    for (let batch = await right.next(); batch; batch = await right.next()) rows.append(picker.all(batch));
    this.detach(right);
    return { rows, pairs: this.pairsFrom(new TableReader(rows, variables, this.buffers), []) };
  }
}
