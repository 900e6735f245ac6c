// The lateral join: plans and runs a pattern for each distinct row, with the row's values in place of its variables.
// It is what EXISTS means, and the way out for the few patterns that no other join can compute.
import type { Batch } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import type { Term } from '../../rdf/terms.js';
import type { Variable } from '../../sparql/algebra.js';
import { ColumnPicker } from '../columns.js';
import { TableReader } from '../range-reader.js';
import { RowBuffer } from '../row-buffer.js';
import { Join } from './join.js';
import type { Pairs } from './pairs.js';

/** Between left batches, solutions are forgotten once there are this many of them or of rows. */
const MOST_REMEMBERED = 100_000;

export class LateralJoin extends Join<'lateral-join'> {
  readonly #solutions = this.hold(new RowBuffer(this.plan.step.yields.length, this.context.memory));
  readonly #pairs = this.pairsFrom(new TableReader(this.#solutions, this.plan.step.yields, this.buffers), []);
  readonly #passed = new ColumnPicker(this.left.plan.variables, this.plan.step.passed, this.buffers);
  readonly #ranges = new Map<string, readonly [start: number, end: number]>();

  protected async match(batch: Batch): Promise<Pairs> {
    if (Math.max(this.#ranges.size, this.#solutions.length) > MOST_REMEMBERED) {
      this.#ranges.clear();
      this.#solutions.length = 0;
    }
    const { columns } = this.#passed.all(batch);
    for (let row = 0; row < batch.length; row++) {
      const ids = columns.map((column) => column[row]);
      const key = ids.join();
      const range = this.#ranges.get(key) ?? (await this.#run(ids));
      if (!this.plan.step.everyRow) this.#ranges.set(key, range);
      [this.starts[row], this.ends[row]] = range;
    }
    return this.#pairs;
  }

  async #run(ids: readonly number[]): Promise<[start: number, end: number]> {
    const { pattern, passed, yields, rule } = this.plan.step;
    const { context } = this;
    context.checkpoint();
    const row = new Map<Variable, Term>();
    for (const [column, id] of ids.entries()) if (id !== UNBOUND) row.set(passed[column], context.terms.term(id));

    const input = this.attach(context.planLateral(pattern, row, yields, rule.kind === 'mark'));
    const picker = new ColumnPicker(input.plan.variables, yields, this.buffers);
    const start = this.#solutions.length;
    for (let batch = await input.next(); batch; batch = await input.next()) this.#solutions.append(picker.all(batch));
    this.detach(input);
    return [start, this.#solutions.length];
  }
}
