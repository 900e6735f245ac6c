// The tokeniser in plain TypeScript: the twin of the WebAssembly one. It takes the same lines and gives the same tokens.
import { inlineId } from '../../rdf/ids.js';
import { blank, bodyOf, iri, kindOf, langString, literal, type Term } from '../../rdf/terms.js';
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING } from '../../rdf/vocabulary.js';
import { hashTerm } from '../term-hash.js';
import { type EncodedTerms, MAX_CHUNK_BYTES, type Tokeniser, type Tokens } from './tokeniser.js';

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
/** What a string and its entry in a Map take besides the characters. */
const BYTES_PER_TERM = 80;
/** Below this an escape in an IRI may stand for a character that IRIs exclude. */
const FIRST_SAFE_IN_IRI = 0xa0;
const MAX_TAG_LENGTH = 255;

const UNICODE = String.raw`\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}`;
const IRI_PART = String.raw`[^\0- <>"{}|^\x60\\]*`;
const IRI = `<[a-zA-Z][a-zA-Z0-9+.-]*:${IRI_PART}(?:(?:${UNICODE})${IRI_PART})*>`;
const RESOURCE = String.raw`${IRI}|_:\w(?:[\w.-]*[\w-])?(?![.]*[\w-])`;
const TEXT = String.raw`[^"\\]*(?:(?:\\[tbnrf"'\\]|${UNICODE})[^"\\]*)*`;
const TAG = '[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*(?:--(?:ltr|rtl))?';
const OBJECT = String.raw`(${RESOURCE})|"(${TEXT})"(?:@(${TAG})|\^\^(${IRI}))?`;
const STATEMENT = String.raw`(${RESOURCE})[ \t]*(${IRI})[ \t]*(?:${OBJECT})[ \t]*(?:(${RESOURCE})[ \t]*)?\.[ \t]*`;
const LINE = new RegExp(String.raw`^[ \t]*(?:${STATEMENT})?(?:#|$)`);
const ESCAPE = new RegExp(String.raw`${UNICODE}|\\.`, 'g');
const SHORT_ESCAPES: Readonly<Record<string, string>> = { t: '\t', b: '\b', n: '\n', r: '\r', f: '\f' };

/** Gives undefined if an escape stands for no character, or for one below `lowest`. */
function decode(text: string, lowest: number): string | undefined {
  if (!text.includes('\\')) return text;
  let valid = true;
  const decoded = text.replace(ESCAPE, (escape) => {
    if (escape.length === 2) return SHORT_ESCAPES[escape[1]] ?? escape[1];
    const code = parseInt(escape.slice(2), 16);
    valid &&= code >= lowest && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    return valid ? String.fromCodePoint(code) : '';
  });
  return valid ? decoded : undefined;
}

function decodeIri(token: string): string | undefined {
  return decode(token.slice(1, -1), FIRST_SAFE_IN_IRI);
}

function decodeLiteral(escaped: string, tag?: string, datatypeToken?: string): Term | undefined {
  const text = decode(escaped, 0);
  if (text === undefined || (tag !== undefined && tag.length > MAX_TAG_LENGTH)) return undefined;
  if (datatypeToken === undefined) return tag === undefined ? literal(text) : langString(text, tag);
  const datatype = decodeIri(datatypeToken);
  if (datatype === undefined || datatype === RDF_LANG_STRING || datatype === RDF_DIR_LANG_STRING) return undefined;
  return literal(text, datatype);
}

function encodeTerms(terms: readonly Term[]): EncodedTerms {
  const offsets = new Int32Array(terms.length + 1);
  terms.forEach((term, index) => (offsets[index + 1] = offsets[index] + Buffer.byteLength(term) - 1));
  const bytes = new TextEncoder().encode(terms.map(bodyOf).join(''));
  const hashes = Int32Array.from(terms, (term, i) => hashTerm(kindOf(term), bytes, offsets[i], offsets[i + 1]));
  return { count: terms.length, kinds: Uint8Array.from(terms, kindOf), hashes, offsets, bytes };
}

export class PortableTokeniser implements Tokeniser {
  termBytes = 0;
  scannedLines = 0;
  private readonly buffer = Buffer.allocUnsafeSlow(MAX_CHUNK_BYTES);
  private readonly numbers = new Map<Term, number>();
  private newTerms: Term[] = [];
  private rows: number[] = [];
  private scope = '';

  get termCount(): number {
    return this.numbers.size;
  }

  input(length: number): Buffer {
    return this.buffer.subarray(0, length);
  }

  setScope(scope: string): void {
    this.scope = scope;
  }

  scan(start: number, end: number, allowGraphs: boolean): number {
    const { buffer } = this;
    for (this.scannedLines = 0; start < end; this.scannedLines++) {
      let stop = start;
      while (stop < end && buffer[stop] !== LINE_FEED && buffer[stop] !== RETURN) stop++;
      if (!this.addLine(buffer.toString('utf8', start, stop), allowGraphs)) return start;
      start = stop + (buffer[stop] === RETURN && buffer[stop + 1] === LINE_FEED ? 2 : 1);
    }
    return end;
  }

  addTerm(term: Term): number {
    const known = inlineId(term) || this.numbers.get(term);
    if (known !== undefined) return known;
    this.numbers.set(term, this.numbers.size + 1);
    this.newTerms.push(term);
    this.termBytes += 2 * term.length + BYTES_PER_TERM;
    return this.numbers.size;
  }

  addRow(subject: number, predicate: number, object: number, graph: number): void {
    this.rows.push(subject, predicate, object, graph);
  }

  take(): Tokens {
    const { rows, newTerms } = this;
    this.rows = [];
    this.newTerms = [];
    const firstNumber = this.numbers.size - newTerms.length + 1;
    return { rows: Int32Array.from(rows), terms: encodeTerms(newTerms), firstNumber };
  }

  clear(): void {
    this.numbers.clear();
    this.newTerms = [];
    this.rows = [];
    this.termBytes = 0;
  }

  private addLine(line: string, allowGraphs: boolean): boolean {
    const match: (string | undefined)[] | null = LINE.exec(line);
    if (match === null) return false;
    const [, subject, predicate, object, text = '', tag, datatype, graph] = match;
    if (subject === undefined || predicate === undefined) return true;
    const terms = [this.resource(subject), this.resource(predicate)];
    terms.push(object === undefined ? decodeLiteral(text, tag, datatype) : this.resource(object));
    if (graph !== undefined) terms.push(allowGraphs ? this.resource(graph) : undefined);
    if (!terms.every((term) => term !== undefined)) return false;
    const [s, p, o, g = 0] = terms.map((term) => this.addTerm(term));
    this.addRow(s, p, o, g);
    return true;
  }

  private resource(token: string): Term | undefined {
    if (token.startsWith('_')) return blank(this.scope + token.slice(2));
    const value = decodeIri(token);
    return value === undefined ? undefined : iri(value);
  }
}
