// Parses the rule language of Apache Jena (https://jena.apache.org/documentation/inference/#RULEsyntax).
import type { Place } from '../../formats/place.js';
import { bodyOf } from '../../rdf/terms.js';
import type { Rule } from '../rule.js';
import { checkRule, type Clause, type WrittenRule } from './check.js';
import { NodeReader } from './nodes.js';
import { type Token, Tokens } from './tokens.js';

export interface Include {
  /** The name of a rule set, a path or a URL. */
  readonly name: string;
  readonly place: Place;
}

export interface RuleDocument {
  readonly includes: Include[];
  readonly rules: Rule[];
  /** Those that it declares. */
  readonly prefixes: Record<string, string>;
}

const MAX_NESTING = 20;
const MAX_CLAUSES = 200;

class Parser {
  readonly #tokens: Tokens;
  readonly #nodes: NodeReader;
  readonly #document: RuleDocument = { includes: [], rules: [], prefixes: {} };
  #clauses = 0;

  constructor(tokens: Tokens, baseIRI: string | undefined) {
    this.#tokens = tokens;
    this.#nodes = new NodeReader(tokens, baseIRI);
  }

  document(): RuleDocument {
    const tokens = this.#tokens;
    for (let token = tokens.peek(); token.type !== 'end'; token = tokens.peek()) {
      const word = token.text.toLowerCase();
      this.#clauses = 0;
      if (word === '@prefix' || word === 'prefix') this.#prefix();
      else if (word === '@include') this.#include();
      else if (word[0] === '@') throw tokens.expected('@prefix, @include or a rule');
      else this.#document.rules.push(...checkRule(this.#rule(0)));
      tokens.accept('.');
    }
    return this.#document;
  }

  #prefix(): void {
    this.#tokens.next();
    const name = this.#tokens.next();
    if (!/^[^:]*:$/.test(name.text)) throw this.#tokens.expected('a prefix and its colon', name);
    const prefix = name.text.slice(0, -1);
    const namespace = bodyOf(this.#nodes.iri(this.#lastOfDirective()));
    this.#nodes.prefixes.set(prefix, namespace);
    this.#document.prefixes[prefix] = namespace;
  }

  #include(): void {
    this.#tokens.next();
    const token = this.#lastOfDirective();
    if (token.type === 'sign' || token.type === 'end') throw this.#tokens.expected('<a rule set or a file>', token);
    const name = token.type === 'word' ? token.text : token.text.slice(1, -1);
    this.#document.includes.push({ name, place: this.#tokens.placeOf(token) });
  }

  /** Without angle brackets, the full stop that ends a directive has become a part of the word. */
  #lastOfDirective(): Token {
    const token = this.#tokens.next();
    return token.type === 'word' ? { ...token, text: token.text.replace(/\.$/, '') } : token;
  }

  #rule(depth: number): WrittenRule {
    const tokens = this.#tokens;
    const place = tokens.placeOf(tokens.peek());
    if (depth > MAX_NESTING) {
      throw tokens.error(tokens.peek(), `Rules nest deeper than the limit of ${MAX_NESTING}.`, 'LIMIT_EXCEEDED');
    }
    const closer = tokens.accept('[') ? ']' : '.';
    const name = this.#name();
    const left: Clause[] = [];
    while (tokens.peek().text !== '->' && tokens.peek().text !== '<-') left.push(this.#clause('“->” or “<-”'));
    const forward = tokens.next().text === '->';
    const right: Clause[] = [];
    const inner: WrittenRule[] = [];
    while (tokens.peek().text !== closer) {
      if (forward && tokens.peek().text === '[') inner.push(this.#rule(depth + 1));
      else right.push(this.#clause(`the “${closer}” that ends the rule`));
    }
    const [body, head] = forward ? [left, right] : [right, left];
    if (head.length + inner.length === 0) throw tokens.error(tokens.peek(), 'This rule concludes nothing.');
    tokens.next();
    return { name, place, body, head, inner };
  }

  #name(): string {
    const { type, text } = this.#tokens.peek();
    if (type !== 'word' || !(text.endsWith(':') || this.#tokens.peek(1).text === ':')) return '';
    this.#tokens.next();
    this.#tokens.accept(':');
    return text.replace(/:$/, '');
  }

  #clause(alternative: string): Clause {
    const tokens = this.#tokens;
    const first = tokens.peek();
    const place = tokens.placeOf(first);
    const builtin = /^\p{L}/u.test(first.text) && tokens.peek(1).text === '(' ? tokens.next().text : undefined;
    if (!tokens.accept('(')) throw tokens.expected(`a triple pattern, a built-in or ${alternative}`);
    const args: Clause['args'] = [];
    while (!tokens.accept(')')) {
      if (builtin === undefined && args.length === 3) throw tokens.expected('the “)” after three terms');
      if (args.length === MAX_CLAUSES)
        throw this.#tooMany(`A built-in has more than the limit of ${MAX_CLAUSES} arguments.`);
      args.push({ place: tokens.placeOf(tokens.peek()), slot: this.#nodes.node() });
    }
    if (builtin === undefined && args.length < 3) {
      throw tokens.error(first, 'A triple pattern needs a subject, a predicate and an object.');
    }
    if (++this.#clauses > MAX_CLAUSES) throw this.#tooMany(`A rule has more than the limit of ${MAX_CLAUSES} clauses.`);
    return { builtin, place, args };
  }

  #tooMany(problem: string): Error {
    return this.#tokens.error(this.#tokens.peek(), problem, 'LIMIT_EXCEEDED');
  }
}

/** Throws RULE_SYNTAX, or UNSUPPORTED, with a line and a column. */
export function parseRules(text: string, { file, baseIRI }: { file?: string; baseIRI?: string } = {}): RuleDocument {
  return new Parser(new Tokens(text.replace(/^\ufeff/, ''), file), baseIRI).document();
}
