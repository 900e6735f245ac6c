// Drops columns.
import type { Batch } from '../rdf/batch.js';
import { ColumnPicker } from './columns.js';
import { RowOperator } from './operator.js';

export class Project extends RowOperator<'project'> {
  readonly #picker = new ColumnPicker(this.input.plan.variables, this.plan.variables, this.buffers);

  protected transform(batch: Batch): Batch {
    return this.#picker.all(batch);
  }

  protected override countRows(): Promise<number> {
    return this.input.count();
  }
}
