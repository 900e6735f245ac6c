// An expression that sees its variable only through LANG or DATATYPE, and so runs once per tag or datatype.
import type { Batch } from '../../rdf/batch.js';
import type { Expression } from '../../sparql/algebra.js';
import { idOfValue } from '../id-values.js';
import { LiteralHeaders, NO_CODE } from '../literal-headers.js';
import { type Result, truthOf } from '../value.js';
import { Node, type Scope, truthId } from './node.js';

interface Outcome {
  readonly value: Result;
  readonly truth: number;
  id: number | undefined;
}

export class HeaderNode extends Node {
  readonly #headers: LiteralHeaders;
  /** By the header's code. */
  readonly #outcomes: (Outcome | undefined)[] = [undefined];

  constructor(expression: Expression, scope: Scope) {
    super(expression, scope);
    this.#headers = LiteralHeaders.of(scope.context.terms);
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    const ids = batch.columns[this.column];
    const { terms } = this.scope.context;
    const headers = this.#headers;
    const outcomes = this.#outcomes;
    let count = 0;
    for (let row = 0; row < batch.length; row++) {
      const code = headers.codeOf(ids[row], terms);
      const outcome = code < outcomes.length ? outcomes[code] : undefined;
      selection[count] = row;
      count += +((outcome === undefined ? this.truthAt(batch, row) : outcome.truth) === wanted);
    }
    return count;
  }

  override value(batch: Batch, row: number): Result {
    return this.#outcome(batch, row).value;
  }

  protected override computeId(batch: Batch, row: number): number {
    const outcome = this.#outcome(batch, row);
    return (outcome.id ??= idOfValue(outcome.value, this.scope.context.terms));
  }

  #outcome(batch: Batch, row: number): Outcome {
    const code = this.#headers.codeOf(batch.columns[this.column][row], this.scope.context.terms);
    const outcomes = this.#outcomes;
    while (outcomes.length <= code) outcomes.push(undefined);
    const known = outcomes[code];
    if (known) return known;
    const value = super.value(batch, row);
    const outcome = { value, truth: truthId(truthOf(value)), id: undefined };
    if (code !== NO_CODE) outcomes[code] = outcome;
    return outcome;
  }
}
