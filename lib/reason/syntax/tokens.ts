// Cuts the text of rules into tokens. Commas are spaces, and a comment runs from `#` or `//` to the end of its line.
import { errorAt, type Place, placeIn } from '../../formats/place.js';
import type { ErrorCode, TrefoilError } from '../../rdf/errors.js';
import { excerpt } from '../../rdf/valid-terms.js';

export interface Token {
  readonly type: 'sign' | 'iri' | 'string' | 'word' | 'end';
  /** As it is written, with any quotes or angle brackets. */
  readonly text: string;
  readonly start: number;
}

const MAX_LENGTH = 4 * 2 ** 20;
const SPACE = /[\s,]+|(?:#|\/\/)[^\r\n]*/y;
const SHAPES: readonly (readonly [Token['type'], RegExp])[] = [
  ['sign', /->|<-|\^\^|[()[\]]|\.(?!\d)/y],
  ['iri', /<[^<>\r\n]*>/y],
  ['string', /'[^'\\\r\n]*(?:\\.[^'\\\r\n]*)*'|"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/y],
  ['word', /[^\s,()[\]'"<]+?(?=->|[\s,()[\]'"<]|$)/y],
];

export class Tokens {
  readonly #text: string;
  readonly #file: string | undefined;
  readonly #tokens: Token[] = [];
  #position = 0;
  /** Places are asked for in rising order, so each is counted from the one before. */
  #counted = { start: 0, line: 1, column: 1 };

  constructor(text: string, file: string | undefined) {
    this.#text = text;
    this.#file = file;
    if (text.length > MAX_LENGTH) {
      throw errorAt('LIMIT_EXCEEDED', `The rules are longer than the limit of ${MAX_LENGTH} characters.`, { file });
    }
  }

  peek(ahead = 0): Token {
    while (this.#tokens.length <= ahead) this.#tokens.push(this.#scan());
    return this.#tokens[ahead];
  }

  next(): Token {
    this.peek();
    return this.#tokens.shift() as Token;
  }

  /** Takes the next token if it is written so. */
  accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.next();
    return true;
  }

  placeOf({ start }: Pick<Token, 'start'>): Place {
    const from = start < this.#counted.start ? { start: 0, line: 1, column: 1 } : this.#counted;
    const step = placeIn(this.#text.slice(from.start, start), start - from.start);
    const line = from.line + step.line - 1;
    const column = step.line === 1 ? from.column + step.column - 1 : step.column;
    this.#counted = { start, line, column };
    return { file: this.#file, line, column };
  }

  error(token: Pick<Token, 'start'>, problem: string, code: ErrorCode = 'RULE_SYNTAX'): TrefoilError {
    return errorAt(code, problem, this.placeOf(token));
  }

  expected(what: string, token: Token = this.peek()): TrefoilError {
    const found = token.type === 'end' ? 'the end' : `“${excerpt(token.text)}”`;
    return this.error(token, `Expected ${what}, but found ${found}.`);
  }

  #take(shape: RegExp): string | undefined {
    shape.lastIndex = this.#position;
    const text = shape.exec(this.#text)?.[0];
    this.#position += text?.length ?? 0;
    return text;
  }

  #scan(): Token {
    while (this.#take(SPACE) !== undefined);
    const start = this.#position;
    if (start === this.#text.length) return { type: 'end', text: '', start };
    for (const [type, shape] of SHAPES) {
      const text = this.#take(shape);
      if (text !== undefined) return { type, text, start };
    }
    const opener = this.#text[start];
    throw this.error(
      { start },
      opener === '<' ? 'This IRI has no “>”.' : `This string has no closing ${opener} on its line.`,
    );
  }
}
