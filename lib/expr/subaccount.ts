// A query's context for one part of it, which notes what that part is charged so that all can be given back at once.
import type { MemoryMeter, QueryTerms } from '../store/query-terms.js';
import type { ExpressionContext } from './context.js';

export class Subaccount implements ExpressionContext {
  readonly terms: QueryTerms;
  readonly now: number;
  readonly memory: Tally;
  readonly #query: ExpressionContext;

  constructor(query: ExpressionContext) {
    this.terms = query.terms;
    this.now = query.now;
    this.memory = new Tally(query.memory);
    this.#query = query;
  }

  checkpoint(): void {
    this.#query.checkpoint();
  }

  /** The terms that the part has made up stay charged to the query. */
  release(): void {
    this.memory.release(this.memory.held);
  }
}

class Tally implements MemoryMeter {
  /** A double from the start, so that V8 never has to change the field's type. */
  held = -0;
  readonly #meter: MemoryMeter;

  constructor(meter: MemoryMeter) {
    this.#meter = meter;
  }

  charge(bytes: number): void {
    this.held += bytes;
    this.#meter.charge(bytes);
  }

  release(bytes: number): void {
    this.held -= bytes;
    this.#meter.release(bytes);
  }

  ids(length: number): Int32Array {
    return this.#meter.ids(length);
  }
}
