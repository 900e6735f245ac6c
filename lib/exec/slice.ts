// OFFSET and LIMIT. An offset into a plain scan is a jump, not a read.
import type { Batch } from '../rdf/batch.js';
import { sliceOf } from './columns.js';
import { Operator } from './operator.js';

export class Slice extends Operator<'slice'> {
  readonly #input = this.attach(this.plan.inputs[0]);
  #toSkip = this.plan.step.offset;
  #toYield = this.plan.step.limit;

  override open(): void {
    super.open();
    if (this.#toSkip > 0) this.#toSkip -= this.#input.skip?.(this.#toSkip) ?? 0;
  }

  protected async produce(): Promise<Batch | undefined> {
    while (this.#toYield > 0) {
      const batch = await this.#input.next();
      if (!batch) break;
      const start = Math.min(this.#toSkip, batch.length);
      const length = Math.min(this.#toYield, batch.length - start);
      this.#toSkip -= start;
      this.#toYield -= length;
      if (length > 0) return sliceOf(batch, start, start + length);
    }
    return undefined;
  }
}
