// UNION: the rows of each input in turn. Only one input is open at a time, so thousands cost no more memory than two.
import type { Batch } from '../rdf/batch.js';
import { ColumnPicker } from './columns.js';
import { Operator } from './operator.js';

export class Union extends Operator<'union'> {
  #next = 0;
  #current: { input: Operator; picker: ColumnPicker } | undefined = undefined;

  protected async produce(): Promise<Batch | undefined> {
    const { inputs, variables } = this.plan;
    while (this.#current || this.#next < inputs.length) {
      if (!this.#current) {
        const plan = inputs[this.#next++];
        this.#current = { input: this.attach(plan), picker: new ColumnPicker(plan.variables, variables, this.buffers) };
      }
      const batch = await this.#current.input.next();
      if (batch) return this.#current.picker.all(batch);
      this.detach(this.#current.input);
      this.#current = undefined;
      this.context.checkpoint();
    }
    return undefined;
  }

  protected override async countRows(): Promise<number> {
    let rows = 0;
    for (const plan of this.plan.inputs) {
      const input = this.attach(plan);
      rows += await input.count();
      this.detach(input);
    }
    return rows;
  }
}
