// Runs a map step here and on the idle workers, and yields the rows of all of them for the reduce step above.
// Parts that a worker claimed but did not deliver are run here afterwards, so every part counts exactly once.
import type { Batch } from '../rdf/batch.js';
import { ABANDONED, claimFrom, type MapResult, type MapTask, NEXT_PART, PARTS, type PartSource } from './map-task.js';
import { RowBuffer } from './row-buffer.js';
import { TableOperator } from './table.js';

export class Gather extends TableOperator<'gather'> {
  readonly #rows = this.hold(new RowBuffer(this.plan.variables.length, this.context.memory));
  readonly #task: MapTask = {
    plan: this.plan.inputs[0],
    now: this.context.now,
    progress: new Int32Array(new SharedArrayBuffer(8)),
  };

  override close(): void {
    Atomics.store(this.#task.progress, ABANDONED, 1);
    super.close();
  }

  protected async table(): Promise<Batch> {
    const helpers = this.context.helpers?.(this.#task);
    const done: number[] = [];
    await this.#run(claimFrom(this.#task, done));
    // A run that ends before the last part has found that no later part can yield a row.
    const claimed = Math.min(Atomics.exchange(this.#task.progress, NEXT_PART, PARTS), PARTS);
    for (const result of (done.length < claimed && (await helpers)) || []) {
      this.#adopt(result);
      done.push(...result.parts);
    }
    const missing = Array.from({ length: claimed }, (_, part) => part).filter((part) => !done.includes(part));
    if (missing.length > 0) await this.#run(() => missing.shift());
    return this.#rows;
  }

  async #run(parts: PartSource): Promise<void> {
    const input = this.attach(this.#task.plan, { parts });
    for (let batch = await input.next(); batch; batch = await input.next()) this.#rows.append(batch);
    this.detach(input);
  }

  #adopt(result: MapResult): void {
    for (const column of result.madeUp.size > 0 ? result.columns : []) {
      for (let row = 0; row < result.length; row++) {
        const term = column[row] < 0 ? result.madeUp.get(column[row]) : undefined;
        if (term !== undefined) column[row] = this.context.terms.id(term);
      }
    }
    this.#rows.append(result);
  }
}
