// The text of a request, and errors that point into it as the user wrote it.
import { type ErrorCode, TrefoilError } from '../rdf/errors.js';

const MAX_QUOTED_LENGTH = 40;
const LINE_BREAK = /\r\n?|\n/g;
const HAS_CODE_POINT_ESCAPE = /\\[uU]/;
/** What the scanner must tell apart to know whether an escape is inside a string, an IRI or a comment. */
const DELIMITER = /<[^\s<>"{}|^`]*>|"""|'''|\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}|\\[^]|["'#\r\n]/g;

/** The character of `\uXXXX` or `\UXXXXXXXX`, or undefined if it is beyond Unicode. */
export function decodeEscape(escape: string): string | undefined {
  const codePoint = parseInt(escape.slice(2), 16);
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : undefined;
}

/** The start of a piece of the request, on one line and between quotation marks. */
export function quote(text: string): string {
  const line = /^[^\r\n]*/.exec(text.slice(0, MAX_QUOTED_LENGTH))?.[0] ?? '';
  const visible = line.toWellFormed().replace(/(?! )[\p{C}\p{Z}]/gu, (character) => {
    return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  });
  return `“${visible}${line.length < text.length ? '…' : ''}”`;
}

export class Source {
  /** With code point escapes decoded, except in strings and IRIs, where they are decoded as those are read. */
  readonly text: string;
  readonly #original: string;
  /** For each decoded escape, where it ends in `text`, and by how much the original is longer up to there. */
  readonly #shifts: [end: number, shift: number][] = [];

  constructor(original: string) {
    this.#original = original.charCodeAt(0) === 0xfeff ? original.slice(1) : original;
    const hasEscapes = original.includes('\\') && HAS_CODE_POINT_ESCAPE.test(original);
    this.text = hasEscapes ? this.#decodeEscapes() : this.#original;
    if (!this.text.isWellFormed()) {
      throw this.error(this.text.search(/\p{Surrogate}/u), 'this is half of a surrogate pair, not a character');
    }
  }

  #decodeEscapes(): string {
    let open = '';
    let shift = 0;
    const step = (token: string, offset: number): string => {
      const first = token[0];
      if (first === '\\') {
        const decoded = open === '' && token.length > 2 ? (decodeEscape(token) ?? token) : token;
        shift += token.length - decoded.length;
        if (decoded !== token) this.#shifts.push([offset + token.length - shift, shift]);
        return decoded;
      }
      if (first === '\n' || first === '\r') open = open.length === 3 ? open : '';
      else if (open === '') open = first === '<' ? '' : token;
      else if (open !== '#' && token.includes(open)) open = '';
      return token;
    };
    return this.#original.replace(DELIMITER, step);
  }

  /** An error at an offset in `text`. The problem is a sentence without its capital and its full stop. */
  error(offset: number, problem: string, code: ErrorCode = 'SPARQL_SYNTAX'): TrefoilError {
    const shift = this.#shifts.findLast(([end]) => end <= offset)?.[1] ?? 0;
    const before = this.#original.slice(0, offset + shift);
    let line = 1;
    let lineStart = 0;
    for (const match of before.matchAll(LINE_BREAK)) {
      line++;
      lineStart = match.index + match[0].length;
    }
    const column = before.slice(lineStart).replace(/[\udc00-\udfff]/g, '').length + 1;
    const heading = code === 'SPARQL_SYNTAX' ? 'Syntax error at' : 'At';
    return new TrefoilError(code, `${heading} line ${line}, column ${column}: ${problem}.`, { line, column });
  }
}
