// A bitmap semi-join: drops the rows that a hash join further up would drop, before anything else works on them.
import type { Variables } from '../plan/plan.js';
import type { Batch } from '../rdf/batch.js';
import type { Variable } from '../sparql/algebra.js';
import type { IdSet } from '../store/id-set.js';
import type { Buffers } from './buffers.js';
import { ColumnPicker } from './columns.js';

/** After this many rows, a sieve that has let most of them through stops looking. */
const TRIAL_ROWS = 8192;
const USELESS_SHARE = 0.7;

export class Sieve {
  readonly #ids: IdSet;
  readonly #column: number;
  readonly #picker: ColumnPicker;
  readonly #selection: Int32Array;
  #seen = 0;
  #passed = 0;

  constructor(variables: Variables, variable: Variable, ids: IdSet, buffers: Buffers) {
    this.#ids = ids;
    this.#column = variables.indexOf(variable);
    this.#picker = new ColumnPicker(variables, variables, buffers);
    this.#selection = buffers.ids();
  }

  apply(batch: Batch): Batch {
    if (this.#seen >= TRIAL_ROWS && this.#passed > USELESS_SHARE * this.#seen) return batch;
    const count = this.#ids.select(batch.columns[this.#column], batch.length, true, this.#selection);
    this.#seen += batch.length;
    this.#passed += count;
    return this.#picker.selected(batch, this.#selection, count);
  }
}
