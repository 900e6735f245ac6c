// The general parser of Turtle, TriG and the RDF subset of N3, which is n3. Every token passes through here first, to
// have its IRI resolved exactly, its nesting checked and its graph followed.
import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { TrefoilError } from '../../rdf/errors.js';
import type { Quad } from '../../rdf/terms.js';
import { MAX_NESTING, nestedTooDeep, termTooLong } from '../../rdf/valid-terms.js';
import { resolveInDocument } from '../base.js';
import type { ParseOptions } from '../format.js';
import { errorAt, type Place, placed } from '../place.js';
import { MAX_PENDING_TEXT } from '../text.js';
import type { TermFactory } from './factory.js';
import { columnOf, explainFault, nextStretch, type Stretch, type SyntaxFault, type Token } from './faults.js';

export type Dialect = 'turtle' | 'trig' | 'n3';

type OnToken = (error: SyntaxFault | null, token?: Token) => void;

// The parts of n3 that are used here, which its published types do not describe.
interface StreamingLexer {
  /** The text that it has been given and has not yet made tokens of. */
  readonly _input?: string | null;
  /** Where that text starts. */
  readonly _line?: number;
  readonly _linePosition?: number;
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

// The main module of n3 would also load a store and a reasoner, and an import would first scan these files for names.
const require = createRequire(import.meta.url);
const { default: Lexer } = require('n3/lib/N3Lexer.js') as { default: new (options: object) => StreamingLexer };
const { default: Parser } = require('n3/lib/N3Parser.js') as { default: new (options: object) => StreamingParser };

const GRAPH_NAME_ENDS = ['IRI', 'prefixed', 'blank', ']'];

class TokenCheck {
  last: Token = { type: '', value: '', line: 1, start: 0, end: 0 };
  private depth = 0;
  private inGraph = false;
  /** Whether the last token is the prefix after PREFIX, and whether it ends a directive that takes no dot. */
  private afterKeyword = false;
  private endsDirective = false;

  constructor(
    private readonly dialect: Dialect,
    private readonly factory: TermFactory,
    private base: string | undefined,
  ) {}

  get betweenStatements(): boolean {
    const { last } = this;
    return this.depth === 0 && (last.type === '.' || last.type === '{' || last.type === '}' || this.endsDirective);
  }

  check(token: Token): void {
    const { last: previous, endsDirective: afterDirective } = this;
    this.last = token;
    this.endsDirective = token.type === 'IRI' && (previous.type === 'BASE' || this.afterKeyword);
    this.afterKeyword = previous.type === 'PREFIX';
    switch (token.type) {
      case 'prefixed':
      case 'literal':
        return;
      case 'IRI':
      case 'typeIRI':
        token.value = resolveInDocument(token.value, this.base);
        if (previous.type === '@base' || previous.type === 'BASE') this.base = token.value;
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
        if (token.type === '}') this.inGraph = false;
        else if (afterDirective) throw new TrefoilError('RDF_SYNTAX', 'PREFIX and BASE take no dot, unlike @prefix.');
        return;
      case '{':
      case 'GRAPH':
        if (this.dialect === 'turtle') {
          throw new TrefoilError('RDF_SYNTAX', 'Turtle has no graphs. If this is TriG, name the format trig.');
        }
        if (this.dialect === 'n3') throw beyondRdf('A formula');
        this.checkOutsideGraph();
        this.inGraph = token.type === '{';
        if (GRAPH_NAME_ENDS.includes(previous.type) && !afterDirective) this.factory.graph = this.factory.lastResource;
        return;
      case '@prefix':
      case '@base':
      case '@version':
      case 'PREFIX':
      case 'BASE':
      case 'VERSION':
        return this.checkOutsideGraph();
      case 'var':
      case '@forAll':
      case '@forSome':
        if (this.dialect === 'n3') throw beyondRdf('A variable');
    }
  }

  private checkOutsideGraph(): void {
    if (this.inGraph) throw new TrefoilError('RDF_SYNTAX', "The graph before this is not closed with '}'.");
  }
}

/** Stands between n3's lexer and its parser. */
function checkedLexer(lexer: StreamingLexer, tokens: TokenCheck, factory: TermFactory): StreamingLexer {
  let inReifier = false;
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
        if (token.type === '}') factory.graph = undefined;
      }),
  };
}

function beyondRdf(what: string): TrefoilError {
  return new TrefoilError('RDF_SYNTAX', `${what} is not RDF; only the RDF subset of N3 can be read.`);
}

export class GeneralParser {
  /** The lines of the document that it was not given. */
  skippedLines = 0;
  private readonly input = new EventEmitter();
  private readonly lexer: StreamingLexer;
  private readonly tokens: TokenCheck;
  private readonly file?: string;
  /** The characters given since the last token. */
  private pending = 0;
  private stretch: Stretch = { text: '', line: 1, offset: 0, characters: 0 };

  /** Adds its quads to `quads`. */
  constructor(dialect: Dialect, factory: TermFactory, quads: Quad[], { file, baseIRI, onPrefix }: ParseOptions) {
    this.file = file;
    this.lexer = new Lexer({ n3: dialect === 'n3' });
    this.tokens = new TokenCheck(dialect, factory, baseIRI);
    const settings = {
      format: dialect,
      baseIRI,
      lexer: checkedLexer(this.lexer, this.tokens, factory),
      factory,
      blankNodePrefix: '',
      formulaScopedBlankNodes: true,
      implicitEmptyPrefix: true,
    };
    new Parser(settings).parse(this.input, {
      onPrefix: (prefix, namespace) => onPrefix?.(prefix, namespace.value),
      onQuad: (error, quad) => {
        if (quad) quads.push(quad);
        if (!error) return;
        const { problem, line, column } = explainFault(error, this.stretch, this.tokens.last);
        throw errorAt('RDF_SYNTAX', problem, this.placeOf(line, column), error);
      },
    });
  }

  /** Whether it has finished with all that it was given, and a statement may come next. */
  get isIdle(): boolean {
    const { tokens, lexer } = this;
    return lexer._input === '' && (tokens.last.type === '' || tokens.betweenStatements);
  }

  write(text: string): void {
    const before = this.tokens.last;
    this.emit('data', text);
    this.pending = this.tokens.last === before && this.lexer._input !== '' ? this.pending + text.length : 0;
    if (this.pending > MAX_PENDING_TEXT) throw placed(termTooLong(), this.placeOf(before.line));
  }

  end(): void {
    this.emit('end');
  }

  /** n3 parses within the event, so its errors come out of it. */
  private emit(event: 'data' | 'end', text = ''): void {
    const { _input: held, _line: line = 1, _linePosition: offset = 0 } = this.lexer;
    this.stretch = nextStretch(this.stretch, held ?? '', text, line, offset);
    try {
      this.input.emit(event, text);
    } catch (error) {
      const { last } = this.tokens;
      throw placed(error, this.placeOf(last.line, columnOf(this.stretch, last)));
    }
  }

  private placeOf(line: number, column?: number): Place {
    return { file: this.file, line: line + this.skippedLines, column };
  }
}
