// A short cut past the scanner for a text that differs from a recent one only in absolute IRIs, whole numbers and plain
// strings, as the queries of a program mostly do. One native split does nearly all of the work.
import { iri, literal, type Term } from '../rdf/terms.js';
import { XSD_INTEGER } from '../rdf/vocabulary.js';
import { BoundedCache } from './bounded-cache.js';
import type { Filler } from './template.js';
import type { Constant, Tokens } from './tokens.js';

/**
 * What may be a constant. Whether it is one, and not part of a comment or a longer token, is known from the precedent.
 * If it is, any other match that starts alike is a token of the same kind and leaves the tokens around it unchanged.
 */
const CANDIDATE = /(<[A-Za-z][A-Za-z0-9+.-]*:[^<>"{}|^`\\\0- ]*>|"[^"\\\r\n]+"|(?<=[\s(,])\d+(?=[\s),}]|$))/;

interface Precedent<Value> {
  readonly baseIRI: string | undefined;
  readonly pieces: readonly string[];
  readonly constants: readonly Constant[];
  /** For each piece that is a whole constant, its token. */
  readonly tokenOfPiece: readonly (number | undefined)[];
  readonly fill: Filler<Value>;
}

function kindOfPiece(piece: string): string {
  return piece[0] === '<' ? 'iri' : piece[0] === '"' ? 'string' : 'integer';
}

function termOfPiece(piece: string): Term {
  return piece[0] === '<'
    ? iri(piece.slice(1, -1))
    : piece[0] === '"'
      ? literal(piece.slice(1, -1))
      : literal(piece, XSD_INTEGER);
}

/** A text cut into pieces, of which those at odd positions are candidates. */
export class Outline {
  readonly pieces: readonly string[];
  /** The same for texts that differ only in their candidates. */
  readonly key: string;
  readonly text: string;

  constructor(text: string) {
    const pieces = text.split(CANDIDATE);
    let key = pieces[0];
    for (let i = 2; i < pieces.length; i += 2) key += '\0' + pieces[i];
    this.pieces = pieces;
    this.key = key;
    this.text = text;
  }
}

export class Precedents<Value> {
  readonly #cache = new BoundedCache<Precedent<Value>>(300_000);

  /** What the text parses to, if a precedent tells. */
  follow({ pieces, key, text }: Outline, baseIRI: string | undefined): Value | undefined {
    const precedent = this.#cache.get(key);
    if (!precedent || precedent.baseIRI !== baseIRI || precedent.pieces.length !== pieces.length) return undefined;
    if (!text.isWellFormed()) return undefined;
    const constants = precedent.constants.slice();
    for (let i = 1; i < pieces.length; i += 2) {
      const piece = pieces[i];
      if (piece === precedent.pieces[i]) continue;
      const token = precedent.tokenOfPiece[i];
      if (token === undefined || kindOfPiece(piece) !== kindOfPiece(precedent.pieces[i])) return undefined;
      constants[token] = termOfPiece(piece);
    }
    return precedent.fill(constants);
  }

  add({ pieces, key, text }: Outline, baseIRI: string | undefined, tokens: Tokens, fill: Filler<Value>): void {
    const { source, kinds, starts, ends, constants } = tokens;
    // Decoded escapes would shift the tokens against the pieces, and a NUL would make the key ambiguous.
    if (source.text !== text || text.includes('\0')) return;
    let token = 0;
    let end = 0;
    const tokenOfPiece = pieces.map((piece) => {
      const start = end;
      end += piece.length;
      while (starts[token] < start) token++;
      return starts[token] === start && ends[token] === end && kinds[token] === kindOfPiece(piece) ? token : undefined;
    });
    this.#cache.set(key, { baseIRI, pieces, constants, tokenOfPiece, fill }, text.length);
  }
}
