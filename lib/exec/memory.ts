// The memory budget of one query.
import { TrefoilError } from '../rdf/errors.js';
import type { MemoryMeter } from '../store/query-terms.js';

export const DEFAULT_MEMORY_LIMIT = 512 * 2 ** 20;

export class MemoryBudget implements MemoryMeter {
  #used = 0;
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  charge(bytes: number): void {
    this.#used += bytes;
    if (this.#used <= this.#limit) return;
    const limit = this.#limit < 2 ** 20 ? `${this.#limit} bytes` : `${Math.round(this.#limit / 2 ** 20)} MB`;
    throw new TrefoilError(
      'MEMORY_LIMIT',
      `The query needs more than its memory budget of ${limit} for sorting, grouping or joining. ` +
        'Narrow the query, or raise the budget.',
    );
  }

  release(bytes: number): void {
    this.#used -= bytes;
  }
}
