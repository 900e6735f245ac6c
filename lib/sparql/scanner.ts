// Reads the tokens of a request one at a time, and turns every IRI and literal into its term.
import { WELL_KNOWN } from '../formats/well-known.js';
import type { TrefoilError } from '../rdf/errors.js';
import { findForbiddenInIri, isAbsoluteIri, resolveIri } from '../rdf/iri.js';
import { iri, langString, literal } from '../rdf/terms.js';
import { XSD, XSD_BOOLEAN, XSD_INTEGER } from '../rdf/vocabulary.js';
import { KEYWORDS, leadingKeyword } from './keywords.js';
import { MAX_NESTING } from './limits.js';
import { decodeEscape, quote, type Source } from './source.js';
import * as terminals from './terminals.js';

const STRING_RUNS: Readonly<Record<string, RegExp>> = {
  '"': /[^"\\\r\n]*/y,
  "'": /[^'\\\r\n]*/y,
  '"""': /[^"\\]*/y,
  "'''": /[^'\\]*/y,
};
const ESCAPE = /\\(?:u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|[^])/g;
const CHARACTER_ESCAPES: ReadonlyMap<string, string> = new Map(
  Object.entries({ t: '\t', b: '\b', n: '\n', r: '\r', f: '\f', '"': '"', "'": "'", '\\': '\\' }),
);
const MAX_WORD_LENGTH = 100;
const NO_TERM = literal('');

export interface Prologue {
  readonly base: string | undefined;
  readonly prefixes: ReadonlyMap<string, string>;
}

export class Scanner {
  /**
   * What the current token is: a keyword in upper case, `a`, a sign, `()`, `[]`, a variable as `?name`, a blank node
   * as `_label`, `unknown`, `end`, or a constant. Those are `iri`, `string` (a simple literal), `integer` (unsigned),
   * `signed` (any number with a sign) and `literal` (the rest).
   */
  kind = 'end';
  /** The term of the last constant. */
  term = NO_TERM;
  start = 0;
  end: number;
  /** How many brackets are open. */
  nesting = 0;
  readonly source: Source;
  prologue: Prologue;
  readonly #text: string;

  constructor(source: Source, prologue: Prologue, offset = 0) {
    this.source = source;
    this.prologue = prologue;
    this.end = offset;
    this.#text = source.text;
  }

  /** Moves to the next token and gives its kind. */
  next(): string {
    this.start = this.end = this.#skipSpace(this.end);
    return (this.kind = this.start < this.#text.length ? this.#read() : 'end');
  }

  /** Reads `name:` as it stands in a PREFIX declaration. */
  nextPrefix(): string {
    const start = this.#skipSpace(this.end);
    const colon = Math.max(start, this.#match(terminals.NAME, start));
    if (this.#text[colon] !== ':') {
      this.next();
      throw this.unexpected('a prefix that ends in a colon, such as “ex:”');
    }
    this.end = colon + 1;
    return this.#text.slice(start, colon);
  }

  /** Reads `<iri>` as it stands in a declaration. */
  nextIriReference(): string {
    this.start = this.#skipSpace(this.end);
    if (this.#text[this.start] === '<' && this.#iriReference()) return this.term.slice(1);
    this.end = this.#match(/\S*/y, this.start);
    throw this.unexpected('an IRI between “<” and “>”');
  }

  /** The error for the current token. */
  unexpected(expected: string): TrefoilError {
    const found =
      this.start < this.#text.length ? quote(this.#text.slice(this.start, this.end)) : 'the end of the text';
    return this.error(`expected ${expected}, but found ${found}`);
  }

  error(problem: string): TrefoilError {
    return this.source.error(this.start, problem);
  }

  /** Where a match at the offset ends, or -1. */
  #match(pattern: RegExp, offset: number): number {
    pattern.lastIndex = offset;
    return pattern.test(this.#text) ? pattern.lastIndex : -1;
  }

  #take(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    if (!pattern.test(this.#text)) return false;
    this.end = pattern.lastIndex;
    return true;
  }

  #skipSpace(from: number): number {
    const text = this.#text;
    let offset = text.charCodeAt(from) === 0x20 ? from + 1 : from;
    for (let code = text.charCodeAt(offset); code <= 0x23; code = text.charCodeAt(offset)) {
      const end = this.#match(code === 0x23 ? terminals.COMMENT : terminals.SPACE, offset);
      if (end === offset) break;
      offset = end;
    }
    return offset;
  }

  #read(): string {
    const first = this.#text[this.start];
    switch (first) {
      case '?':
      case '$':
        if (this.#take(terminals.VARIABLE)) return '?' + this.#text.slice(this.start + 1, this.end);
        break;
      case '<':
        if (this.#iriReference()) return 'iri';
        break;
      case '.':
      case '+':
      case '-':
        if (this.#take(terminals.NUMBER)) return this.#number();
        this.end++;
        return first;
      case ':':
        return this.#prefixedName(this.start);
      case '"':
      case "'":
        return this.#literal(first);
      case '{':
      case '(':
      case '[':
        return this.#open(first);
      case '}':
      case ')':
      case ']':
        this.nesting--;
        this.end++;
        return first;
      case '_':
        if (this.#take(terminals.BLANK_LABEL)) return '_' + this.#text.slice(this.start + 2, this.end);
        break;
      default:
        if (this.#take(terminals.NAME))
          return this.#text[this.end] === ':' ? this.#prefixedName(this.end) : this.#word();
        if (this.#take(terminals.NUMBER)) return this.#number();
    }
    if (this.#take(terminals.OPERATOR)) return this.#text.slice(this.start, this.end);
    this.#take(/@\w+|[^]/uy);
    return 'unknown';
  }

  #open(bracket: string): string {
    this.end++;
    const inside = this.#skipSpace(this.end);
    const pair = bracket + this.#text[inside];
    if (pair === '()' || pair === '[]') {
      this.end = inside + 1;
      return pair;
    }
    if (++this.nesting > MAX_NESTING) {
      throw this.source.error(this.start, `brackets are nested more than ${MAX_NESTING} deep`, 'LIMIT_EXCEEDED');
    }
    return bracket;
  }

  #word(): string {
    const word = this.#text.slice(this.start, this.end);
    if (word === 'a') return word;
    let keyword: string | undefined = word.toUpperCase();
    // Outside ASCII, some letters have an upper case that is inside it.
    if (!KEYWORDS.has(keyword) || !/^\w+$/.test(word)) {
      keyword = word.length > MAX_WORD_LENGTH ? undefined : leadingKeyword(/^\w*/.exec(word)?.[0] ?? '');
      if (keyword === undefined) return 'unknown';
      this.end = this.start + keyword.length;
    }
    if (keyword !== 'TRUE' && keyword !== 'FALSE') return keyword;
    this.term = literal(keyword.toLowerCase(), XSD_BOOLEAN);
    return 'literal';
  }

  #number(): string {
    const text = this.#text.slice(this.start, this.end);
    const datatype = /[eE]/.test(text) ? `${XSD}double` : text.includes('.') ? `${XSD}decimal` : XSD_INTEGER;
    this.term = literal(text, datatype);
    return text[0] === '+' || text[0] === '-' ? 'signed' : datatype === XSD_INTEGER ? 'integer' : 'literal';
  }

  #prefixedName(colon: number): string {
    const prefix = this.#text.slice(this.start, colon);
    const namespace = this.prologue.prefixes.get(prefix);
    if (namespace === undefined) {
      const usual = new Map(Object.entries(WELL_KNOWN)).get(prefix);
      const declaration = usual ? `“PREFIX ${prefix}: <${usual}>”` : quote(`PREFIX ${prefix}: <…>`);
      throw this.error(`the prefix ${quote(prefix + ':')} is not declared. Put ${declaration} before it`);
    }
    const start = colon + 1;
    this.end = Math.max(start, this.#match(terminals.PLAIN_LOCAL_NAME, start));
    if (this.#text[this.end] !== ' ' && this.#match(terminals.ESCAPE_AHEAD, this.end) >= 0) {
      this.end = Math.max(start, this.#match(terminals.LOCAL_NAME, start));
      this.term = iri(namespace + this.#text.slice(start, this.end).replaceAll('\\', ''));
    } else {
      this.term = iri(namespace + this.#text.slice(start, this.end));
    }
    return 'iri';
  }

  /** False if the `<` is an operator. */
  #iriReference(): boolean {
    if (!this.#take(terminals.IRI_REFERENCE)) {
      if (!this.#take(terminals.BROKEN_IRI)) return false;
      const written = quote(this.#text.slice(this.start, this.end));
      throw this.error(`the IRI ${written} lacks its “>”, or holds a space or one of <"{}|^\`. Write a space as %20`);
    }
    let value = this.#text.slice(this.start + 1, this.end - 1);
    if (value.includes('\\')) {
      value = this.#unescape(value, this.start + 1);
      const forbidden = findForbiddenInIri(value);
      if (forbidden >= 0) throw this.error(`an IRI cannot hold ${quote(value[forbidden])}, even as an escape`);
    }
    if (!isAbsoluteIri(value)) {
      if (this.prologue.base === undefined) {
        throw this.error(`the IRI ${quote(`<${value}>`)} is relative. Write it in full, or declare a BASE`);
      }
      value = resolveIri(value, this.prologue.base);
    }
    this.term = iri(value);
    return true;
  }

  #unescape(text: string, offset: number): string {
    const decoded = text.replace(ESCAPE, (escape: string, index: number) => {
      const character = escape.length > 2 ? decodeEscape(escape) : CHARACTER_ESCAPES.get(escape[1]);
      if (character !== undefined) return character;
      throw this.source.error(offset + index, `${quote(escape)} is not an escape. Write a backslash as “\\\\”`);
    });
    if (!decoded.isWellFormed()) throw this.error('an escape here gives half of a surrogate pair, not a character');
    return decoded;
  }

  #string(mark: string): string {
    const text = this.#text;
    const delimiter = text.startsWith(mark.repeat(3), this.start) ? mark.repeat(3) : mark;
    const run = STRING_RUNS[delimiter];
    const from = this.start + delimiter.length;
    let to = this.#match(run, from);
    while (!text.startsWith(delimiter, to)) {
      const step = text[to] === '\\' ? 2 : text[to] === mark ? 1 : 0;
      if (step === 0 || to + step > text.length) {
        throw this.error(`the string ${quote(text.slice(this.start, to))} lacks its closing ${delimiter}`);
      }
      to = this.#match(run, to + step);
    }
    this.end = to + delimiter.length;
    const value = text.slice(from, to);
    return value.includes('\\') ? this.#unescape(value, from) : value;
  }

  #literal(mark: string): string {
    const start = this.start;
    const value = this.#string(mark);
    const after = this.#skipSpace(this.end);
    const tagEnd = this.#match(terminals.LANGUAGE_TAG, after);
    if (tagEnd >= 0) {
      this.term = langString(value, this.#text.slice(after + 1, tagEnd));
      this.end = tagEnd;
    } else if (this.#text.startsWith('^^', after)) {
      this.start = this.end = this.#skipSpace(after + 2);
      const isString = this.#text[this.start] === '"' || this.#text[this.start] === "'";
      if (isString) this.#string(this.#text[this.start]);
      if (isString || this.next() !== 'iri') throw this.unexpected('the IRI of a datatype');
      this.term = literal(value, this.term.slice(1));
      this.start = start;
    } else {
      this.term = literal(value);
      return 'string';
    }
    return 'literal';
  }
}

export function isConstant(kind: string): boolean {
  return kind === 'iri' || kind === 'string' || kind === 'literal' || kind === 'integer' || kind === 'signed';
}

export function isVariableKind(kind: string): boolean {
  return kind.length > 1 && kind[0] === '?';
}
