// COUNT.
import type { Batch } from '../../rdf/batch.js';
import { integerId, TRUE, UNBOUND } from '../../rdf/ids.js';
import type { Expression } from '../../sparql/algebra.js';
import { integer } from '../../rdf/xsd/numeric.js';
import type { Aggregator, ExpressionContext } from '../context.js';
import { idOfValue } from '../id-values.js';
import { NO_INTEGERS, withRoom } from '../vector/buffers.js';
import { buildNode } from '../vector/build.js';
import { NO_COLUMN, type Node, type Scope } from '../vector/node.js';
import { forGroups, NO_DOUBLES } from './group-state.js';

export class Count implements Aggregator {
  readonly #context: ExpressionContext;
  /** The column of an argument that is a variable. */
  readonly #column: number;
  /** For any other argument, the test of whether it has a value, which spares giving the value an id. */
  readonly #hasValue: Node | undefined;
  #counts = NO_DOUBLES;
  #selection = NO_INTEGERS;

  constructor(argument: Expression | undefined, scope: Scope) {
    this.#context = scope.context;
    this.#column = argument?.type === 'variable' ? scope.variables.indexOf(argument.variable) : NO_COLUMN;
    if (argument && this.#column === NO_COLUMN) {
      this.#hasValue = buildNode({ type: 'call', name: 'bound', args: [argument] }, scope);
    }
  }

  add(batch: Batch, groups: Int32Array | undefined, groupCount: number): void {
    const { length } = batch;
    const counts = (this.#counts = forGroups(this.#counts, groups ? groupCount : 1, this.#context.memory));
    if (this.#hasValue) {
      const selection = (this.#selection = withRoom(this.#selection, length, this.#context.memory));
      const count = this.#hasValue.select(batch, TRUE, selection);
      if (groups) for (let i = 0; i < count; i++) counts[groups[selection[i]]]++;
      else counts[0] += count;
    } else if (this.#column !== NO_COLUMN) {
      const ids = batch.columns[this.#column];
      if (groups) for (let row = 0; row < length; row++) counts[groups[row]] += +(ids[row] !== UNBOUND);
      else counts[0] += countBound(ids, length);
    } else if (groups) for (let row = 0; row < length; row++) counts[groups[row]]++;
    else counts[0] += length;
  }

  finish(groupCount: number): Int32Array {
    const { memory, terms } = this.#context;
    const counts = forGroups(this.#counts, groupCount, memory);
    const result = memory.ids(groupCount);
    for (let group = 0; group < groupCount; group++) {
      result[group] = integerId(counts[group]) || idOfValue(integer(counts[group]), terms);
    }
    return result;
  }
}

function countBound(ids: Int32Array, length: number): number {
  let count = 0;
  for (let row = 0; row < length; row++) count += +(ids[row] !== UNBOUND);
  return count;
}
