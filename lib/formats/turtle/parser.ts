// Reads Turtle, TriG and the RDF subset of N3. Whole lines of plain statements take a fast path, and all other lines
// go to the general parser, which never sees the former.
import type { Quad } from '../../rdf/terms.js';
import type { Bytes, Parse, ParseOptions } from '../format.js';
import { decodeUtf8, LineCounter } from '../text.js';
import { TermFactory } from './factory.js';
import { GeneralParser } from './general-parser.js';
import type { Dialect } from './n3.js';
import { PlainStatements } from './plain-statements.js';

/** A statement that the fast path stops at within this much of the end may only be waiting for the rest of its text. */
const LOOKAHEAD = 8 * 1024;

class DocumentParser {
  readonly quads: Quad[] = [];
  private readonly plain?: PlainStatements;
  private readonly general: GeneralParser;
  private rest = '';
  private atLineStart = true;
  /** The least that the general parser gets at a time. It grows for as long as the fast path is of no use. */
  private stride = 0;

  constructor(dialect: Dialect, options: ParseOptions) {
    const factory = new TermFactory();
    if (dialect !== 'n3') this.plain = new PlainStatements(factory);
    const onPrefix = (prefix: string, namespace: string): void => {
      this.plain?.declare(prefix, namespace);
      options.onPrefix?.(prefix, namespace);
    };
    this.general = new GeneralParser(dialect, factory, this.quads, { ...options, onPrefix });
  }

  write(piece: string, isLast: boolean): void {
    const text = this.rest + piece;
    let position = 0;
    while (position < text.length) {
      if (this.plain && this.atLineStart && this.general.isIdle) {
        position = this.readPlain(this.plain, text, position);
        if (!isLast && text.length - position < LOOKAHEAD) break;
      }
      const lineEnd = text.indexOf('\n', position + this.stride);
      const end = lineEnd < 0 ? text.length : lineEnd + 1;
      this.general.write(text.slice(position, end));
      this.atLineStart = lineEnd >= 0;
      this.stride = Math.min(this.stride + 4, LOOKAHEAD);
      position = end;
    }
    this.rest = text.slice(position);
    if (isLast) this.general.end();
  }

  private readPlain(plain: PlainStatements, text: string, start: number): number {
    const end = plain.read(text, start, this.quads);
    const lines = new LineCounter();
    lines.add(text.slice(start, end));
    this.general.skippedLines += lines.line - 1;
    if (end > start) this.stride = 0;
    return end;
  }
}

async function* parse(dialect: Dialect, bytes: Bytes, options: ParseOptions): AsyncGenerator<Quad[]> {
  const parser = new DocumentParser(dialect, options);
  for await (const piece of decodeUtf8(bytes, options.file)) {
    parser.write(piece, false);
    if (parser.quads.length > 0) yield parser.quads.splice(0);
  }
  parser.write('', true);
  if (parser.quads.length > 0) yield parser.quads;
}

export const parseTurtle: Parse = (bytes, options) => parse('turtle', bytes, options);
export const parseTrig: Parse = (bytes, options) => parse('trig', bytes, options);
export const parseN3: Parse = (bytes, options) => parse('n3', bytes, options);
