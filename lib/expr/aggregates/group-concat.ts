// GROUP_CONCAT, which joins what STR gives for each value into a string without a language tag.
import type { Batch } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import { literal } from '../../rdf/terms.js';
import type { Aggregator, ExpressionContext } from '../context.js';
import { checkStringLength, lexicalForm } from '../value.js';
import type { Node } from '../vector/node.js';
import { GROUPS_PER_CHECKPOINT } from './group-state.js';

/** What V8 spends on joining two strings, besides their characters. */
const BYTES_PER_PIECE = 80;
const FAILED = null;

export class GroupConcat implements Aggregator {
  readonly #argument: Node;
  readonly #context: ExpressionContext;
  readonly #separator: string;
  /** Undefined for a group without rows. */
  readonly #texts: (string | typeof FAILED | undefined)[] = [];
  #bytes = 0;

  constructor(argument: Node, context: ExpressionContext, separator: string) {
    this.#argument = argument;
    this.#context = context;
    this.#separator = separator;
  }

  add(batch: Batch, groups: Int32Array | undefined, groupCount: number): void {
    const texts = this.#texts;
    while (texts.length < (groups ? groupCount : 1)) texts.push(undefined);
    for (let row = 0; row < batch.length; row++) {
      const group = groups ? groups[row] : 0;
      const before = texts[group];
      if (before === FAILED) continue;
      const value = this.#argument.value(batch, row);
      const piece = value === undefined ? undefined : lexicalForm(value);
      if (piece === undefined) {
        texts[group] = FAILED;
        continue;
      }
      const text = before === undefined ? piece : before + this.#separator + piece;
      const bytes = BYTES_PER_PIECE + 2 * piece.length;
      checkStringLength(text.length);
      this.#context.memory.charge(bytes);
      this.#bytes += bytes;
      texts[group] = text;
    }
  }

  finish(groupCount: number): Int32Array {
    // The terms are charged as they are made up.
    this.#context.memory.release(this.#bytes);
    this.#bytes = 0;
    const result = new Int32Array(groupCount);
    for (let group = 0; group < groupCount; group++) {
      if ((group + 1) % GROUPS_PER_CHECKPOINT === 0) this.#context.checkpoint();
      const text = this.#texts[group];
      result[group] = text === FAILED ? UNBOUND : this.#context.terms.id(literal(text ?? ''));
    }
    return result;
  }
}
