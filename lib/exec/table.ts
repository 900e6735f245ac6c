// The operators that have all of their rows in memory before they yield any, and the simplest of them.
import type { OperatorName } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import { TrefoilError } from '../rdf/errors.js';
import { UNBOUND } from '../rdf/ids.js';
import { sliceOf } from './columns.js';
import { Operator } from './operator.js';

export abstract class TableOperator<Name extends OperatorName> extends Operator<Name> {
  #table: Batch | undefined = undefined;
  #position = 0;

  /** All rows, however many. */
  protected abstract table(): Batch | Promise<Batch>;

  protected async produce(): Promise<Batch | undefined> {
    const table = (this.#table ??= await this.table());
    const start = this.#position;
    if (start >= table.length) return undefined;
    if (start > 0) this.context.checkpoint();
    this.#position = Math.min(table.length, start + this.context.batchSize);
    return sliceOf(table, start, this.#position);
  }
}

export class Values extends TableOperator<'values'> {
  protected table(): Batch {
    const { rows } = this.plan.step;
    const columns = this.plan.variables.map((_, column) => {
      const ids = new Int32Array(rows.length);
      for (let row = 0; row < rows.length; row++) {
        const term = rows[row][column];
        ids[row] = term === undefined ? UNBOUND : this.context.terms.id(term);
      }
      return ids;
    });
    return { length: rows.length, columns };
  }
}

export class Graphs extends TableOperator<'graphs'> {
  protected table(): Batch {
    const graphs = this.context.snapshot.graphs();
    return { length: graphs.length, columns: [graphs] };
  }
}

export class Seed extends TableOperator<'seed'> {
  protected table(): Batch {
    if (!this.supplies?.seed) throw new TrefoilError('INVALID_STATE', 'A seed has no bind join above it.');
    return this.supplies.seed;
  }
}
