// Finds the text of stored terms in the dictionary's pages, so that it can be read without making a string.
import type { TermPage, TermSource } from '../rdf/batch.js';
import { FIRST_LANG_STRING } from '../rdf/ids.js';

/** Where the tag or datatype that opens each literal of a page ends, and what it is. */
interface Headers {
  readonly textStarts: Int32Array;
  readonly names: readonly string[];
}

const NO_PAGE: TermPage = { firstId: 0, count: 0, offsets: new Int32Array(1), bytes: Buffer.alloc(0) };
const NO_HEADERS: Headers = { textStarts: new Int32Array(0), names: [] };
/** How many of a page's headers are tried before one is decoded anew. */
const RECENT_HEADERS = 16;

const headersOfPages = new WeakMap<TermPage, Headers>();

export function hasBytesAt(bytes: Uint8Array, position: number, part: Uint8Array): boolean {
  let i = part.length - 1;
  while (i >= 0 && bytes[position + i] === part[i]) i--;
  return i < 0;
}

function findHeaders({ count, offsets, bytes }: TermPage): Headers {
  const textStarts = new Int32Array(count);
  const names: string[] = [];
  const recent: { bytes: Uint8Array; name: string }[] = [];
  for (let i = 0; i < count; i++) {
    const start = offsets[i];
    let known = recent.length - 1;
    while (known >= 0 && !hasBytesAt(bytes, start, recent[known].bytes)) known--;
    if (known < 0) {
      const end = bytes.indexOf(0, start);
      if (recent.length === RECENT_HEADERS) recent.shift();
      known = recent.push({ bytes: bytes.subarray(start, end + 1), name: bytes.toString('utf8', start, end) }) - 1;
    }
    textStarts[i] = start + recent[known].bytes.length;
    names.push(recent[known].name);
  }
  return { textStarts, names };
}

/** After `seek`, the text of the term is in `bytes` from `start` up to `end`. */
export class TermBytes {
  bytes: Buffer = NO_PAGE.bytes;
  start = 0;
  end = 0;
  readonly #terms: TermSource;
  #page = NO_PAGE;
  #headers = NO_HEADERS;
  #index = 0;

  constructor(terms: TermSource) {
    this.#terms = terms;
  }

  /** The literal's language tag, with any direction, or its datatype. */
  get header(): string {
    return this.#headers.names[this.#index];
  }

  /** Takes a stored id. */
  seek(id: number): void {
    let index = id - this.#page.firstId;
    if (index < 0 || index >= this.#page.count) index = this.#turnTo(id);
    const { offsets } = this.#page;
    this.#index = index;
    this.start = id < FIRST_LANG_STRING ? offsets[index] : this.#headers.textStarts[index];
    this.end = offsets[index + 1];
  }

  #turnTo(id: number): number {
    const page = (this.#page = this.#terms.page(id));
    this.bytes = page.bytes;
    if (id >= FIRST_LANG_STRING) {
      let headers = headersOfPages.get(page);
      if (!headers) headersOfPages.set(page, (headers = findHeaders(page)));
      this.#headers = headers;
    }
    return id - page.firstId;
  }
}
