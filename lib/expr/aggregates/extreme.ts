// MIN and MAX, which take the first value in the order of ORDER BY. An error sorts lowest, so MIN yields it.
import type { Batch } from '../../rdf/batch.js';
import { FIRST_INLINE, UNBOUND } from '../../rdf/ids.js';
import type { Aggregator, ExpressionContext } from '../context.js';
import { idOfValue } from '../id-values.js';
import { OrderKeys } from '../order/keys.js';
import { orderValues, roughKey } from '../order/values.js';
import { isNumeric, type Result } from '../value.js';
import { NO_INTEGERS } from '../vector/buffers.js';
import type { Node } from '../vector/node.js';
import { ERROR, nearestDouble, numericOf, OTHER } from '../vector/numbers.js';
import { BYTES_PER_VALUE, forGroups, GROUPS_PER_CHECKPOINT } from './group-state.js';

/** -1 for MIN and 1 for MAX. */
export type Direction = -1 | 1;

/** A group's best id is kept with these bits flipped, so that a zero, which is then no id, marks an empty group. */
const FLIP = -0x8000_0000;

export class ExtremeTerm implements Aggregator {
  readonly #argument: Node;
  readonly #context: ExpressionContext;
  readonly #direction: Direction;
  #best = NO_INTEGERS;

  constructor(argument: Node, context: ExpressionContext, direction: Direction) {
    this.#argument = argument;
    this.#context = context;
    this.#direction = direction;
  }

  add(batch: Batch, groups: Int32Array | undefined, groupCount: number): void {
    const { terms, memory } = this.#context;
    const best = (this.#best = forGroups(this.#best, groups ? groupCount : 1, memory));
    const ids = this.#argument.ids(batch);
    const direction = this.#direction;
    const keys = new OrderKeys(terms);
    for (let row = 0; row < batch.length; row++) {
      const group = groups ? groups[row] : 0;
      const id = ids[row];
      const known = best[group] ^ FLIP;
      const isBetter =
        id >= FIRST_INLINE && known >= FIRST_INLINE
          ? (id - known) * direction > 0
          : known === FLIP || keys.compare(id, known) * direction > 0;
      if (isBetter) best[group] = id ^ FLIP;
    }
  }

  finish(groupCount: number): Int32Array {
    const result = forGroups(this.#best, groupCount, this.#context.memory).slice(0, groupCount);
    for (let group = 0; group < groupCount; group++)
      result[group] = result[group] === 0 ? UNBOUND : result[group] ^ FLIP;
    return result;
  }
}

interface Candidate {
  readonly value: Result;
  /** The nearest double, or NaN if the value is not a number. */
  readonly key: number;
  /** How a column of numbers held it. */
  readonly tag: number;
  readonly held: number;
}

/** For computed numbers, of which only the best of each group gets an id. */
export class ExtremeNumber implements Aggregator {
  readonly #argument: Node;
  readonly #context: ExpressionContext;
  readonly #direction: Direction;
  readonly #best: (Candidate | undefined)[] = [];

  constructor(argument: Node, context: ExpressionContext, direction: Direction) {
    this.#argument = argument;
    this.#context = context;
    this.#direction = direction;
  }

  add(batch: Batch, groups: Int32Array | undefined, groupCount: number): void {
    const best = this.#best;
    const added = (groups ? groupCount : 1) - best.length;
    if (added > 0) this.#context.memory.charge(added * BYTES_PER_VALUE);
    for (let i = 0; i < added; i++) best.push(undefined);

    const { tags, values } = this.#argument.numbers(batch);
    for (let row = 0; row < batch.length; row++) {
      const group = groups ? groups[row] : 0;
      const known = best[group];
      const tag = tags[row];
      if (known && tag < OTHER && (nearestDouble(tag, values[row]) - known.key) * this.#direction < 0) continue;
      if (known?.tag === tag && tag !== OTHER && known.held === values[row]) continue;
      const value =
        tag === OTHER ? this.#argument.value(batch, row) : tag === ERROR ? undefined : numericOf(tag, values[row]);
      if (known && orderValues(value, known.value) * this.#direction <= 0) continue;
      best[group] = { value, key: isNumeric(value) ? roughKey(value) : NaN, tag, held: values[row] };
    }
  }

  finish(groupCount: number): Int32Array {
    const result = new Int32Array(groupCount);
    for (let group = 0; group < groupCount; group++) {
      if ((group + 1) % GROUPS_PER_CHECKPOINT === 0) this.#context.checkpoint();
      result[group] = idOfValue(this.#best[group]?.value, this.#context.terms);
    }
    return result;
  }
}
