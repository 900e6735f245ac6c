// Builds the extensions of a SELECT or of a run of BINDs. Throughout those, BNODE("x") is one node for each solution,
// so a solution gets a mark of its own before the first such call, and every call is given the mark.
import type { Expression, Pattern, Variable } from '../algebra.js';
import type { Context } from './context.js';

export class Extensions {
  readonly #context: Context;
  #last: Pattern | undefined;
  #mark: Variable | undefined;

  constructor(context: Context) {
    this.#context = context;
  }

  add(input: Pattern, variable: Variable, written: Expression): Pattern {
    if (input !== this.#last) this.#mark = undefined;
    const wasMarked = this.#mark !== undefined;
    const expression = this.#passMark(written);
    const marked: Pattern =
      this.#mark && !wasMarked
        ? { type: 'extend', input, variable: this.#mark, expression: { type: 'call', name: 'bnode', args: [] } }
        : input;
    return (this.#last = { type: 'extend', input: marked, variable, expression });
  }

  #passMark(expression: Expression): Expression {
    if (expression.type !== 'call') return expression;
    const args = expression.args.map((argument) => this.#passMark(argument));
    if (expression.name === 'bnode' && args.length === 1) {
      args.push({ type: 'variable', variable: (this.#mark ??= this.#context.hiddenVariable('solution')) });
    }
    return { ...expression, args };
  }
}
