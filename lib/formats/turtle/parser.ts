// Reads Turtle, TriG and the RDF subset of N3 with n3. Every token passes through here first, to have its IRI
// resolved exactly, its nesting checked and its graph followed.
import { EventEmitter } from 'node:events';
import { Lexer, Parser } from 'n3';
import { TrefoilError } from '../../rdf/errors.js';
import type { Quad } from '../../rdf/terms.js';
import { excerpt, MAX_NESTING, nestedTooDeep, termTooLong } from '../../rdf/valid-terms.js';
import { resolveInDocument } from '../base.js';
import type { Bytes, Parse, ParseOptions } from '../format.js';
import { errorAt, placed } from '../place.js';
import { decodeUtf8, MAX_PENDING_TEXT } from '../text.js';
import { TermFactory } from './factory.js';

type Dialect = 'turtle' | 'trig' | 'n3';

interface Token {
  type: string;
  value: string;
  prefix?: string;
  line: number;
  start: number;
}

type SyntaxFault = Error & { context?: { token?: Token; line: number } };

type OnToken = (error: SyntaxFault | null, token?: Token) => void;

// The parts of n3 that are used here, which its published types do not describe.
interface StreamingLexer {
  tokenize(input: EventEmitter, onToken: OnToken): void;
}

interface StreamingParser {
  parse(
    input: EventEmitter,
    callbacks: {
      onQuad(error: SyntaxFault | null, quad?: Quad | null): void;
      onPrefix(prefix: string, namespace: { value: string }): void;
    },
  ): void;
}

const GRAPH_NAME_ENDS = ['IRI', 'prefixed', 'blank', ']'];

class TokenCheck {
  last: Token = { type: '', value: '', line: 1, start: 0 };
  private depth = 0;
  /** The last IRI of a directive, which may stand before a `{` without naming its graph. */
  private declared?: Token;

  constructor(
    private readonly dialect: Dialect,
    private readonly factory: TermFactory,
    private base: string | undefined,
  ) {}

  check(token: Token): void {
    const previous = this.last;
    this.last = token;
    if (previous.type === '}') this.factory.graph = undefined;
    switch (token.type) {
      case 'prefixed':
      case 'literal':
        return;
      case 'IRI':
      case 'typeIRI':
        token.value = resolveInDocument(token.value, this.base);
        if (previous.type === '@base' || previous.type === 'BASE') this.base = token.value;
        if (previous.type === 'prefix' || previous.type === 'BASE') this.declared = token;
        return;
      case '[':
      case '(':
      case '<<':
      case '<<(':
      case '{|':
        if (++this.depth > MAX_NESTING) throw nestedTooDeep();
        return;
      case ']':
      case ')':
      case '>>':
      case ')>>':
      case '|}':
        this.depth--;
        return;
      case '.':
      case '}':
        // After a semicolon n3 would end the statement here, and lose the triple that the bracket belongs to.
        if (this.depth > 0) throw new TrefoilError('RDF_SYNTAX', `A bracket is still open at this '${token.type}'.`);
        return;
      case '{':
      case 'GRAPH':
        if (this.dialect === 'turtle') {
          throw new TrefoilError('RDF_SYNTAX', 'Turtle has no graphs. If this is TriG, name the format trig.');
        }
        if (this.dialect === 'n3') throw beyondRdf('A formula');
        if (GRAPH_NAME_ENDS.includes(previous.type) && previous !== this.declared)
          this.factory.graph = this.factory.lastResource;
        return;
      case 'var':
      case '@forAll':
      case '@forSome':
        if (this.dialect === 'n3') throw beyondRdf('A variable');
    }
  }
}

/** Stands between n3's lexer and its parser. */
function checkedLexer(dialect: Dialect, tokens: TokenCheck, factory: TermFactory): StreamingLexer {
  let inReifier = false;
  const lexer = new Lexer({ n3: dialect === 'n3' }) as unknown as StreamingLexer;
  return {
    tokenize: (input, onToken) =>
      lexer.tokenize(input, (error, token) => {
        if (!token) return onToken(error);
        const previous = tokens.last;
        tokens.check(token);
        // n3 takes a label as a reifier, but not `[]`.
        if (inReifier) {
          inReifier = false;
          if (token.type !== ']')
            throw new TrefoilError('RDF_SYNTAX', 'A reifier is an IRI, a blank node label or [].');
          return onToken(null, { ...token, type: 'blank', prefix: '_', value: factory.blankNode().value });
        }
        if (token.type === '[' && previous.type === '~') {
          inReifier = true;
          return;
        }
        // n3 wants the dot that is optional after a reified triple at the end of a graph.
        if (token.type === '}' && previous.type === '>>') onToken(null, { ...token, type: '.' });
        onToken(null, token);
      }),
  };
}

function beyondRdf(what: string): TrefoilError {
  return new TrefoilError('RDF_SYNTAX', `${what} is not RDF; only the RDF subset of N3 can be read.`);
}

function explain({ message, context }: SyntaxFault): string {
  if (context?.token?.type === 'eof') return 'The input ends in the middle of a statement.';
  const problem = message.replace(/ on line \d+\.$/, '');
  const unexpected = context?.token ? undefined : /^Unexpected "(.*)"$/s.exec(problem)?.[1];
  if (unexpected === undefined) return `${problem}.`;
  const start = `Unexpected ${excerpt(unexpected)}`;
  if (/^<[^<]/.test(unexpected)) return `${start}: an IRI ends with '>', and has no space or any of <"{}|^\`\\.`;
  if (/^["']/.test(unexpected)) return `${start}: the string is not closed, or has an invalid escape.`;
  return `${start}.`;
}

async function* parse(dialect: Dialect, bytes: Bytes, options: ParseOptions): AsyncGenerator<Quad[]> {
  const { file, baseIRI, onPrefix } = options;
  const factory = new TermFactory();
  const tokens = new TokenCheck(dialect, factory, baseIRI);
  const input = new EventEmitter();
  let quads: Quad[] = [];
  const settings = {
    format: dialect,
    baseIRI,
    lexer: checkedLexer(dialect, tokens, factory),
    factory: factory as never,
    blankNodePrefix: '',
    formulaScopedBlankNodes: true,
    implicitEmptyPrefix: true,
  };
  (new Parser(settings) as unknown as StreamingParser).parse(input, {
    onPrefix: (prefix, namespace) => onPrefix?.(prefix, namespace.value),
    onQuad(error, quad) {
      if (quad) quads.push(quad);
      if (!error) return;
      const { line, token } = error.context ?? {};
      throw errorAt('RDF_SYNTAX', explain(error), { file, line, column: token && token.start + 1 }, error);
    },
  });

  // n3 parses within the event, so its errors come out of `emit`.
  function feed(event: 'data' | 'end', text?: string): Quad[] {
    try {
      input.emit(event, text);
    } catch (error) {
      throw placed(error, { file, line: tokens.last.line, column: tokens.last.start + 1 });
    }
    const parsed = quads;
    quads = [];
    return parsed;
  }

  let pending = 0;
  for await (const text of decodeUtf8(bytes, file)) {
    const before = tokens.last;
    const parsed = feed('data', text);
    pending = tokens.last === before ? pending + text.length : 0;
    if (pending > MAX_PENDING_TEXT) throw placed(termTooLong(), { file, line: before.line });
    if (parsed.length > 0) yield parsed;
  }
  const parsed = feed('end');
  if (parsed.length > 0) yield parsed;
}

export const parseTurtle: Parse = (bytes, options) => parse('turtle', bytes, options);
export const parseTrig: Parse = (bytes, options) => parse('trig', bytes, options);
export const parseN3: Parse = (bytes, options) => parse('n3', bytes, options);
