// Runs the LALR tables and the actions of sparqljs over tokens that are already read. Its own lexer tries 126 regular
// expressions on every token, and its own loop copies three stacks at every reduction, so neither is used. This leans
// on the layout of a Jison parser, which is why package.json pins the version.
import { createRequire } from 'node:module';
import { explainUnexpected } from './expectations.js';
import { KEYWORDS } from './keywords.js';
import { isVariableKind } from './scanner.js';
import type { RequestNode, TermNode } from './syntax-tree.js';
import type { Tokens } from './tokens.js';

const SHIFT = 1;
const REDUCE = 2;
type Action = readonly [kind: number, stateOrProduction: number];

interface JisonParser {
  /** By state and symbol: an action for a terminal, and the next state for a non-terminal. */
  table: Record<number, Action | number | undefined>[];
  productions_: [symbol: number, length: number][];
  symbols_: Record<string, number | undefined>;
  terminals_: Record<number, string>;
  performAction(
    this: { $: unknown },
    text: '',
    length: 0,
    line: 0,
    shared: null,
    rule: number,
    stack: unknown[],
  ): unknown;
  Parser: { _resetBlanks(): void };
}

const jison = createRequire(import.meta.url)('sparqljs/lib/SparqlParser.js') as JisonParser;
const { table, productions_: productions, symbols_: symbols } = jison;

const tokenNode = (value: string): TermNode => ({ type: 'token', token: Number(value), value });
const TOKEN_SCHEME = 'token:';

// No two nodes have the same value, and none has a `termType`, so the checks of sparqljs, some of which refuse valid
// queries, find nothing to object to. The translation makes them all instead.
Object.assign(jison.Parser, {
  skipValidation: true,
  factory: {
    variable: tokenNode,
    literal: tokenNode,
    namedNode: (value: string): TermNode =>
      value.startsWith(TOKEN_SCHEME) ? tokenNode(value.slice(TOKEN_SCHEME.length)) : { type: 'vocabulary', value },
    blankNode: (name: string): TermNode =>
      name.startsWith('e_') ? tokenNode(name.slice(2)) : { type: 'anonymous', value: name },
  },
});

const GROUP = symbols.GroupGraphPattern;
const TRIPLES_OF_SUBJECT = symbols.TriplesSameSubject;
const LOCATED = [symbols.BuiltInCall, symbols.Update1];

/** What sparqljs is given: terminals, the text of each, and the token that each stands for. */
class Input {
  readonly symbols: number[] = [];
  readonly texts: string[] = [];
  readonly tokens: number[] = [];

  constructor({ kinds }: Tokens) {
    for (let token = 0; token < kinds.length; token++) {
      this.#translate(kinds[token], token);
      if (kinds[token] === 'VALUES') token = kinds.indexOf('rows', token);
    }
  }

  #add(terminal: string, token: number, text = terminal): void {
    this.symbols.push(symbols[terminal] ?? 0);
    this.texts.push(text);
    this.tokens.push(token);
  }

  #translate(kind: string, token: number): void {
    if (isVariableKind(kind)) return this.#add('VAR', token, `?${token}`);
    if (kind[0] === '_') return this.#add('BLANK_NODE_LABEL', token, `_:${token}`);
    switch (kind) {
      case 'iri':
        return this.#add('IRIREF', token, TOKEN_SCHEME + token);
      case 'string':
        return this.#add('STRING_LITERAL1', token, `'${token}'`);
      case 'integer':
        return this.#add('INTEGER', token, `${token}`);
      case 'literal':
        return this.#add('BOOLEAN', token, `${token}`);
      case 'signed':
        // The constant keeps its sign, so `?x -1` becomes `?x + -1`.
        return this.#add('INTEGER_POSITIVE', token, `+${token}`);
      case '()':
        return this.#add('NIL', token);
      case '[]':
        return this.#add('ANON', token);
      case 'end':
        return this.#add('EOF', token);
      case 'base':
        return;
      case 'BASE':
      case 'PREFIX':
        return this.#add('misplaced', token);
      case 'VALUES':
        return ['VALUES', 'VAR', '{', 'UNDEF', '}'].forEach((terminal) => this.#add(terminal, token, `?${token}`));
      case 'INSERT DATA':
      case 'DELETE DATA':
        return [kind.replace(' ', ''), '{', '}'].forEach((terminal) => this.#add(terminal, token));
      case 'DELETE WHERE':
        return this.#add('DELETEWHERE', token);
      default:
        return this.#add(KEYWORDS.get(kind) ?? kind, token, kind.toLowerCase());
    }
  }
}

/** Moves a stack of states over a terminal without building anything. False if the grammar does not allow it. */
function advance(states: number[], symbol: number): boolean {
  for (;;) {
    const action = table[states[states.length - 1]][symbol] as Action | undefined;
    if (action?.[0] !== REDUCE) return action !== undefined && states.push(action[1]) > 0;
    const [result, length] = productions[action[1]];
    states.length -= length;
    states.push(table[states[states.length - 1]][result] as number);
  }
}

function unexpected(tokens: Tokens, input: Input, position: number): Error {
  const states = [0];
  for (let i = 0; i < position; i++) advance(states, input.symbols[i]);
  const expected = Object.entries(jison.terminals_).filter(([symbol]) => advance([...states], Number(symbol)));
  return explainUnexpected(tokens, input.tokens[position], new Set(expected.map(([, terminal]) => terminal)));
}

const FIRST_KINDS = /^(?:SELECT|CONSTRUCT|DESCRIBE|ASK|INSERT|DELETE|WITH|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY|end)\b/;

export function parseTokens(tokens: Tokens): RequestNode {
  // The grammar would also take a bare path.
  if (!FIRST_KINDS.test(tokens.kinds[0])) throw explainUnexpected(tokens, 0, new Set(['request']));
  jison.Parser._resetBlanks();
  const input = new Input(tokens);
  const states = [0];
  const values: unknown[] = [undefined];
  const firstTokens = [0];
  const reduction: { $: unknown } = { $: undefined };
  for (let position = 0; ;) {
    // After the end of the text, only the reduction to a whole request is left.
    if (position === input.symbols.length) return (values[2] ?? {}) as RequestNode;
    const action = table[states[states.length - 1]][input.symbols[position]] as Action | undefined;
    if (action === undefined) throw unexpected(tokens, input, position);
    if (action[0] === SHIFT) {
      states.push(action[1]);
      values.push(input.texts[position]);
      firstTokens.push(input.tokens[position++]);
      continue;
    }
    const production = productions[action[1]];
    const symbol = production[0];
    const base = values.length - production[1];
    const token = base < values.length ? firstTokens[base] : input.tokens[position];
    if (symbol === GROUP) {
      // The action of sparqljs takes quadratic time over the BINDs in a group.
      const content = values[base + 1];
      const patterns = Array.isArray(content) ? content : [content];
      reduction.$ = { type: 'group', patterns };
    } else {
      // The action of sparqljs fails on a `[ :p :o ]` in a template that no property follows.
      if (symbol === TRIPLES_OF_SUBJECT) values[base + 1] ??= [];
      reduction.$ = values[base];
      jison.performAction.call(reduction, '', 0, 0, null, action[1], values);
      if (LOCATED.includes(symbol)) (reduction.$ as { token: number }).token = token;
    }
    while (values.length > base) {
      states.pop();
      values.pop();
      firstTokens.pop();
    }
    states.push(table[states[base - 1]][symbol] as number);
    values.push(reduction.$);
    firstTokens.push(token);
  }
}
