// Turns chunks of lines, and quads from other parsers, into tokens. Lines go to the kernel, and those that it does not
// take go to the general parser, which reads them or says what is wrong.
import { isUtf8 } from 'node:buffer';
import { scopeQuad } from '../formats/blank-scope.js';
import { parseLine } from '../formats/line-parser.js';
import { asBuffer, findEncodingFault } from '../formats/text.js';
import { createTokeniser } from '../kernels/tokenise/index.js';
import { MAX_TERMS, type Tokeniser, type Tokens } from '../kernels/tokenise/tokeniser.js';
import { type ErrorCode, TrefoilError } from '../rdf/errors.js';
import type { Quad, Term } from '../rdf/terms.js';
import { termTooLong } from '../rdf/valid-terms.js';
import { type Chunk, findLineEnd, readRange, skipLineEnd } from './chunks.js';

/** A tokeniser's memory never shrinks, so only one that stayed small is kept for the next load. */
const MAX_IDLE_BYTES = 4 << 20;

/** Within what a tokeniser takes at a time. */
const QUADS_PER_STEP = 8192;

export interface LineOptions {
  readonly file: string;
  readonly scope: string;
  readonly allowGraphs: boolean;
  /** Whether to go on after a bad line. */
  readonly skipErrors: boolean;
}

export interface Fault {
  readonly code: ErrorCode;
  readonly problem: string;
  /** How many lines of its chunk come before it. */
  readonly linesBefore: number;
  readonly column?: number;
}

export interface EncodedChunk {
  readonly tokens: Tokens;
  readonly lines: number;
  readonly faults: readonly Fault[];
}

let idle: Tokeniser | undefined;

/** Tokens are valid until the next call. They number terms from one table, so they must be used in this order. */
export class Encoder {
  private readonly tokeniser: Tokeniser;
  private readonly tableBytes: number;
  private large = false;

  constructor(tableBytes: number) {
    this.tableBytes = tableBytes;
    this.tokeniser = idle ?? createTokeniser();
    idle = undefined;
  }

  encodeChunk(chunk: Chunk, options: LineOptions): EncodedChunk {
    const { tokeniser } = this;
    const faults: Fault[] = [];
    this.makeRoom();
    if (chunk.kind === 'line') {
      const fault = this.addLine(chunk.bytes && asBuffer(chunk.bytes), options);
      if (fault) faults.push({ ...fault, linesBefore: 0 });
      return { tokens: tokeniser.take(), lines: 1, faults };
    }

    const length = chunk.kind === 'range' ? chunk.length : chunk.bytes.length;
    if (chunk.kind === 'range') readRange(chunk, tokeniser.input(length), options.file);
    else tokeniser.input(length).set(chunk.bytes);
    tokeniser.setScope(options.scope);
    const valid = isUtf8(tokeniser.input(length));
    let lines = 0;
    for (let start = 0; start < length && (options.skipErrors || faults.length === 0); lines++) {
      // The kernel trusts the encoding, so a chunk with a bad byte anywhere is left to the general parser.
      if (valid) {
        start = tokeniser.scan(start, length, options.allowGraphs);
        lines += tokeniser.scannedLines;
        if (start === length) break;
      }
      const input = tokeniser.input(length);
      const end = findLineEnd(input, start);
      const line = input.subarray(start, end);
      start = skipLineEnd(input, end);
      const fault = this.addLine(line, options);
      if (fault) faults.push({ ...fault, linesBefore: lines });
    }
    return { tokens: tokeniser.take(), lines, faults };
  }

  *encodeQuads(quads: readonly Quad[]): Generator<Tokens> {
    for (let start = 0; start < quads.length; start += QUADS_PER_STEP) {
      yield this.encodeStep(quads.slice(start, start + QUADS_PER_STEP));
    }
  }

  close(): void {
    if (this.large || this.tokeniser.termBytes > MAX_IDLE_BYTES) return;
    this.tokeniser.clear();
    idle = this.tokeniser;
  }

  private encodeStep(quads: readonly Quad[]): Tokens {
    const { tokeniser } = this;
    this.makeRoom();
    let lastSubject: Term | undefined;
    let subjectNumber = 0;
    const predicateNumbers = new Map<Term, number>();
    for (const { subject, predicate, object, graph } of quads) {
      if (subject !== lastSubject) subjectNumber = tokeniser.addTerm((lastSubject = subject));
      let predicateNumber = predicateNumbers.get(predicate);
      if (predicateNumber === undefined)
        predicateNumbers.set(predicate, (predicateNumber = tokeniser.addTerm(predicate)));
      const objectNumber = tokeniser.addTerm(object);
      tokeniser.addRow(subjectNumber, predicateNumber, objectNumber, graph ? tokeniser.addTerm(graph) : 0);
    }
    return tokeniser.take();
  }

  private makeRoom(): void {
    const { tokeniser } = this;
    this.large ||= tokeniser.termBytes > MAX_IDLE_BYTES;
    if (tokeniser.termBytes > this.tableBytes || tokeniser.termCount > MAX_TERMS) tokeniser.clear();
  }

  private addLine(line: Buffer | undefined, options: LineOptions): Omit<Fault, 'linesBefore'> | undefined {
    let quad: Quad | undefined;
    try {
      if (line === undefined) throw termTooLong();
      if (!isUtf8(line)) throw new TrefoilError('ENCODING', findEncodingFault(line).problem);
      quad = parseLine(line.toString(), options.allowGraphs);
    } catch (error) {
      if (!(error instanceof TrefoilError)) throw error;
      return { code: error.code, problem: error.message, column: error.column };
    }
    if (quad === undefined) return undefined;
    const { tokeniser } = this;
    const { subject, predicate, object, graph } = scopeQuad(quad, options.scope);
    const [s, p, o] = [subject, predicate, object].map((term) => tokeniser.addTerm(term));
    tokeniser.addRow(s, p, o, graph ? tokeniser.addTerm(graph) : 0);
    return undefined;
  }
}
