// SAMPLE, which takes the first value of a group that is not an error.
import type { Batch } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import type { Aggregator, ExpressionContext } from '../context.js';
import { NO_INTEGERS } from '../vector/buffers.js';
import type { Node } from '../vector/node.js';
import { forGroups } from './group-state.js';

export class Sample implements Aggregator {
  readonly #argument: Node;
  readonly #context: ExpressionContext;
  #samples = NO_INTEGERS;

  constructor(argument: Node, context: ExpressionContext) {
    this.#argument = argument;
    this.#context = context;
  }

  add(batch: Batch, groups: Int32Array | undefined, groupCount: number): void {
    const samples = (this.#samples = forGroups(this.#samples, groups ? groupCount : 1, this.#context.memory));
    if (!groups && samples[0] !== UNBOUND) return;
    const ids = this.#argument.ids(batch);
    for (let row = 0; row < batch.length; row++) samples[groups ? groups[row] : 0] ||= ids[row];
  }

  finish(groupCount: number): Int32Array {
    return forGroups(this.#samples, groupCount, this.#context.memory).slice(0, groupCount);
  }
}
