// The general parser of Turtle, TriG and the RDF subset of N3. It feeds text to n3, and gives n3's errors their place.
import { EventEmitter } from 'node:events';
import type { Quad } from '../../rdf/terms.js';
import { termTooLong } from '../../rdf/valid-terms.js';
import type { ParseOptions } from '../format.js';
import { errorAt, type Place, placed } from '../place.js';
import { MAX_PENDING_TEXT } from '../text.js';
import type { TermFactory } from './factory.js';
import { columnOf, explainFault, nextStretch, type Stretch } from './faults.js';
import { createLexer, createParser, type Dialect, type StreamingLexer } from './n3.js';
import { checkedLexer, TokenCheck } from './token-check.js';

/** Before `~` and `|}` the grammar ends a name or a number, where n3 would wait for a space. */
const BEFORE_ANNOTATION_MARK = /(?<![\s/])(?=~|\|(?:}|$))/;
/** The start of a name, a number or a boolean, but of no string, IRI, comment or escape. */
const BARE_TOKEN = /^[^\s"'<#{|]*[^\s"'<#{|\\]$/;
/** Up to this length, what the lexer holds is one unfinished token. */
const MAX_BARE_LENGTH = 1024;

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
    this.lexer = createLexer(dialect);
    this.tokens = new TokenCheck(dialect, factory, baseIRI);
    createParser(dialect, checkedLexer(this.lexer, this.tokens, factory), factory, baseIRI).parse(this.input, {
      onPrefix: (prefix, namespace) => onPrefix?.(prefix, namespace.value),
      onQuad: (error, quad) => {
        if (quad) quads.push(quad);
        if (!error) return;
        const { code = 'RDF_SYNTAX', problem, line, column } = explainFault(error, this.stretch, this.tokens.last);
        throw errorAt(code, problem, this.placeOf(line, column), error);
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
    for (const part of text.split(BEFORE_ANNOTATION_MARK)) {
      if (part[0] === '~' || part[0] === '|') this.endBareToken();
      this.emit('data', part);
    }
    this.pending = this.tokens.last === before && this.lexer._input !== '' ? this.pending + text.length : 0;
    if (this.pending > MAX_PENDING_TEXT) throw placed(termTooLong(), this.placeOf(before.line));
  }

  end(): void {
    this.emit('end');
  }

  /** Gives the lexer a space that counts in no column. */
  private endBareToken(): void {
    const { lexer } = this;
    if (!lexer._input || lexer._input.length > MAX_BARE_LENGTH || !BARE_TOKEN.test(lexer._input)) return;
    this.feed('data', ' ');
    // What it still holds is no token, and will be reported.
    if (lexer._input === '') lexer._linePosition = (lexer._linePosition ?? 1) - 1;
    else lexer._input = lexer._input.slice(0, -1);
  }

  private emit(event: 'data' | 'end', text = ''): void {
    const { _input: held, _line: line = 1, _linePosition: offset = 0 } = this.lexer;
    this.stretch = nextStretch(this.stretch, held ?? '', text, line, offset);
    this.feed(event, text);
  }

  /** n3 parses within the event, so its errors come out of it. */
  private feed(event: 'data' | 'end', text: string): void {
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
