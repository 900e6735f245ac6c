// Finds the text of stored terms in the dictionary's pages, so that it can be read without making a string.
import type { TermPage, TermSource } from '../rdf/batch.js';
import { FIRST_LANG_STRING } from '../rdf/ids.js';
import { LiteralHeaders } from './literal-headers.js';

const NO_PAGE: TermPage = { firstId: 0, count: 0, offsets: new Int32Array(1), bytes: Buffer.alloc(0) };

/** After `seek`, the text of the term is in `bytes` from `start` up to `end`. */
export class TermBytes {
  bytes: Buffer = NO_PAGE.bytes;
  start = 0;
  end = 0;
  /** For a typed literal, whether Trefoil computes with its datatype. */
  isKnownDatatype = false;
  readonly #terms: TermSource;
  #page = NO_PAGE;
  #headers: LiteralHeaders | undefined = undefined;

  constructor(terms: TermSource) {
    this.#terms = terms;
  }

  /** Takes a stored id. */
  seek(id: number): void {
    if (id < this.#page.firstId || id - this.#page.firstId >= this.#page.count) {
      this.#page = this.#terms.page(id);
      this.bytes = this.#page.bytes;
    }
    const { offsets, firstId } = this.#page;
    this.start = offsets[id - firstId];
    this.end = offsets[id - firstId + 1];
    if (id < FIRST_LANG_STRING) return;
    const header = (this.#headers ??= LiteralHeaders.of(this.#terms)).headerOf(id, this.#terms);
    this.start += header.bytes.length;
    this.isKnownDatatype = header.datatype !== undefined;
  }
}
