// The language tag or datatype that opens each stored literal, as a small number by id. A test of LANG or DATATYPE then
// reads one array in place of a page for every few rows, and the text of a literal is found without a search.
import type { TermPage, TermSource } from '../rdf/batch.js';
import { FIRST_INLINE, FIRST_INTEGER, FIRST_IRI, FIRST_LANG_STRING, FIRST_STRING } from '../rdf/ids.js';
import { type Datatype, DATATYPES } from '../rdf/xsd/datatypes.js';
import { CHUNK_IDS, IdChunks } from './id-chunks.js';

export interface Header {
  readonly name: string;
  /** As it is stored, with the zero that ends it. */
  readonly bytes: Uint8Array;
  /** Set if it names a datatype whose values Trefoil knows. */
  readonly datatype: Datatype | undefined;
}

/** The code of a term that has to be read to tell. */
export const NO_CODE = 0;
const [NO_LITERAL, PLAIN_STRING, INLINE_INTEGER] = [1, 2, 3];
const NO_HEADER: Header = { name: '', bytes: new Uint8Array(0), datatype: undefined };

/** 16 MB, for four million literals. */
const MOST_CHUNKS = 2048;
/** A table with more headers than this is left to the queries that have it. */
const MOST_HEADERS = 10_000;

const tables = new WeakMap<object, LiteralHeaders>();

export function hasBytesAt(bytes: Uint8Array, position: number, part: Uint8Array): boolean {
  let i = part.length - 1;
  while (i >= 0 && bytes[position + i] === part[i]) i--;
  return i < 0;
}

export class LiteralHeaders {
  readonly #headers = [NO_HEADER, NO_HEADER, NO_HEADER, NO_HEADER];
  readonly #codes = new Map<string, number>();
  readonly #chunks = new IdChunks(() => new Int32Array(CHUNK_IDS), MOST_CHUNKS);
  #lastCode = NO_CODE;

  /** It is kept by the dictionary's identity, and so outlives the query. */
  static of({ identity }: Pick<TermSource, 'identity'>): LiteralHeaders {
    let table = tables.get(identity);
    if (!table || table.#headers.length > MOST_HEADERS) tables.set(identity, (table = new LiteralHeaders()));
    return table;
  }

  /** Takes the id of a stored literal with a tag or a datatype. */
  headerOf(id: number, terms: Pick<TermSource, 'page'>): Header {
    return this.#headers[this.#storedCode(id, terms)];
  }

  /** Gives the same code to ids that LANG and DATATYPE cannot tell apart. */
  codeOf(id: number, terms: Pick<TermSource, 'page'>): number {
    if (id >= FIRST_INLINE) return id >= FIRST_INTEGER ? INLINE_INTEGER : NO_CODE;
    if (id < FIRST_LANG_STRING) return id >= FIRST_STRING ? PLAIN_STRING : id >= FIRST_IRI ? NO_LITERAL : NO_CODE;
    return this.#storedCode(id, terms);
  }

  /** Reads the headers on a page ahead of need. */
  learn({ firstId, count }: TermPage, terms: Pick<TermSource, 'page'>): void {
    for (let id = firstId; id >= FIRST_LANG_STRING && id < firstId + count; id++) this.#storedCode(id, terms);
  }

  #storedCode(id: number, terms: Pick<TermSource, 'page'>): number {
    const chunk = this.#chunks.of(id);
    return chunk ? (chunk[id & (CHUNK_IDS - 1)] ||= this.#read(id, terms)) : this.#read(id, terms);
  }

  #read(id: number, terms: Pick<TermSource, 'page'>): number {
    const { firstId, offsets, bytes } = terms.page(id);
    const start = offsets[id - firstId];
    if (this.#lastCode !== NO_CODE && hasBytesAt(bytes, start, this.#headers[this.#lastCode].bytes))
      return this.#lastCode;
    const end = bytes.indexOf(0, start);
    const name = bytes.toString('utf8', start, end);
    let code = this.#codes.get(name);
    if (code === undefined) {
      const header = {
        name,
        bytes: Uint8Array.from(bytes.subarray(start, end + 1)),
        datatype: DATATYPES.get(name),
      };
      this.#codes.set(name, (code = this.#headers.push(header) - 1));
    }
    return (this.#lastCode = code);
  }
}
