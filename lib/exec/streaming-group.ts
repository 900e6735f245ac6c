// GROUP BY over input that is sorted by its one key. A group ends where the key changes, so no table is needed, and
// groups are yielded a batch at a time.
import { createAggregator } from '../expr/aggregates/index.js';
import type { Batch } from '../rdf/batch.js';
import { UNBOUND } from '../rdf/ids.js';
import { ColumnPicker, sliceOf } from './columns.js';
import { Operator } from './operator.js';

export class StreamingGroup extends Operator<'streaming-group'> {
  readonly #input = this.attach(this.plan.inputs[0]);
  readonly #keys = this.buffers.ids();
  readonly #groups = this.buffers.ids();
  readonly #picker = new ColumnPicker(
    [...this.plan.step.keys, ...this.plan.step.aggregates.map(({ variable }) => variable)],
    this.plan.variables,
    this.buffers,
  );
  /** The rows that start the next batch of groups. */
  #rest: Batch | undefined = undefined;
  #count = 0;

  protected async produce(): Promise<Batch | undefined> {
    const { keys, aggregates } = this.plan.step;
    const { variables } = this.#input.plan;
    let batch = this.#rest ?? (await this.#input.next());
    if (!batch) return undefined;
    const aggregators = aggregates.map((aggregate) => createAggregator(aggregate, variables, this.context));
    this.#rest = undefined;
    this.#count = 0;
    while (batch) {
      const taken = this.#number(batch.columns[variables.indexOf(keys[0])], batch.length);
      if (taken > 0)
        for (const aggregator of aggregators) aggregator.add(sliceOf(batch, 0, taken), this.#groups, this.#count);
      if (taken < batch.length) this.#rest = sliceOf(batch, taken, batch.length);
      batch = this.#rest ? undefined : await this.#input.next();
    }
    const length = this.#count;
    return this.#picker.all({
      length,
      columns: [this.#keys, ...aggregators.map((aggregator) => aggregator.finish(length))],
    });
  }

  /** Numbers rows by their group until there is no room for another group, and returns how many it numbered. */
  #number(ids: Int32Array, length: number): number {
    const keys = this.#keys;
    const groups = this.#groups;
    const room = this.context.batchSize;
    let count = this.#count;
    let previous = count > 0 ? keys[count - 1] : UNBOUND;
    let row = 0;
    for (; row < length; row++) {
      if (ids[row] !== previous) {
        if (count === room) break;
        keys[count++] = previous = ids[row];
      }
      groups[row] = count - 1;
    }
    this.#count = count;
    return row;
  }
}
