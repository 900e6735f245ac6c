// GROUP BY with a table that numbers the keys. One key whose ids lie close together indexes a plain array.
import { createAggregator } from '../expr/aggregates/index.js';
import type { Batch } from '../rdf/batch.js';
import { IdTable } from '../store/id-table.js';
import { ColumnPicker } from './columns.js';
import { TableOperator } from './table.js';

export class HashGroup extends TableOperator<'hash-group'> {
  readonly #input = this.attach(this.plan.inputs[0]);

  protected async table(): Promise<Batch> {
    const { keys, aggregates, total } = this.plan.step;
    const { variables } = this.#input.plan;
    const aggregators = aggregates.map((aggregate) => createAggregator(aggregate, variables, this.context));
    const keyPicker = new ColumnPicker(variables, keys, this.buffers);
    const table = this.hold(new IdTable(keys.length, this.context.memory));
    const groups = keys.length > 0 ? this.buffers.ids() : undefined;
    let length = total ? 1 : 0;
    for (let batch = await this.#input.next(); batch; batch = await this.#input.next()) {
      if (groups) table.insert(keyPicker.all(batch).columns, batch.length, groups);
      length = groups ? table.size : 1;
      for (const aggregator of aggregators) aggregator.add(batch, groups, length);
    }
    const columns = [...table.keys, ...aggregators.map((aggregator) => aggregator.finish(length))];
    const names = [...keys, ...aggregates.map(({ variable }) => variable)];
    return new ColumnPicker(names, this.plan.variables, this.buffers).all({ length, columns });
  }
}
