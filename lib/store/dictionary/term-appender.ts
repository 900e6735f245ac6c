// Gives new terms of one kind their ids, and writes their pages as those fill.
import type { TermPage } from '../../rdf/batch.js';
import { TrefoilError } from '../../rdf/errors.js';
import { DICTIONARY_RANGES } from '../../rdf/ids.js';
import type { TermKind } from '../../rdf/terms.js';
import { TERM_PAGE } from '../pages/format.js';
import { NO_PAGE } from '../pages/page-store.js';
import type { PageWriter } from '../pages/writer.js';
import { directoryRow, type StoredDictionary, type TermPages } from './dictionary.js';
import { encodeTermPage, OpenTermPage } from './term-page.js';

export interface AppenderContext {
  readonly writer: PageWriter;
  readonly termPages: TermPages;
  readonly termPageBytes: number;
}

export class TermAppender {
  /** The first id that this gave out, or will. */
  readonly firstNewId: number;
  /** The directory's row for the stored page that this continues, if it does. */
  readonly replacedRows: number[][] = [];
  readonly #context: AppenderContext;
  readonly #range: readonly [first: number, end: number];
  readonly #open: OpenTermPage;
  /** It is freed only at the end, since the stored dictionary reads it until then. */
  readonly #replacedPage: number = NO_PAGE;
  readonly #firstIds: number[] = [];
  readonly #pages: number[] = [];

  /** `count` terms of the kind are stored, and the first to be added has `length` bytes. */
  constructor(context: AppenderContext, stored: StoredDictionary, kind: TermKind, count: number, length: number) {
    this.#context = context;
    this.#range = DICTIONARY_RANGES[kind];
    this.firstNewId = this.#range[0] + count;
    this.#open = new OpenTermPage(this.firstNewId, context.termPageBytes);
    if (count === 0) return;
    // Without this, a store that grows by small commits would have a page for each term.
    const page = stored.pageIdOf(this.firstNewId - 1);
    const { terms } = context.termPages.get(page);
    if (!OpenTermPage.takes(terms, context.termPageBytes, length)) return;
    this.#open.resume(terms);
    this.replacedRows.push(directoryRow(terms.firstId, page));
    this.#replacedPage = page;
  }

  get nextId(): number {
    return this.#open.firstId + this.#open.count;
  }

  add(body: Uint8Array, start: number, end: number): number {
    const id = this.nextId;
    if (id === this.#range[1]) {
      const limit = this.#range[1] - this.#range[0];
      throw new TrefoilError('LIMIT_EXCEEDED', `A database holds at most ${limit} distinct terms of this kind.`);
    }
    const length = end - start;
    if (!this.#open.takes(length)) this.#writePage(this.#open);
    if (this.#open.takes(length)) {
      this.#open.add(body, start, end);
    } else {
      const bytes = Buffer.from(body.buffer, body.byteOffset + start, length);
      this.#writePage({ firstId: id, count: 1, offsets: Int32Array.of(0, length), bytes });
    }
    return id;
  }

  /** The page with an id that this gave out. It is good until the next `add`. */
  page(id: number): TermPage {
    if (id >= this.#open.firstId) return this.#open;
    let low = 0;
    for (let high = this.#firstIds.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.#firstIds[middle] <= id) low = middle;
      else high = middle - 1;
    }
    return this.#context.termPages.get(this.#pages[low]).terms;
  }

  /** Writes the last page, and returns the directory's new rows. */
  finish(): number[][] {
    this.#writePage(this.#open);
    if (this.#replacedPage !== NO_PAGE) this.#context.writer.free(this.#replacedPage);
    return this.#pages.map((page, i) => directoryRow(this.#firstIds[i], page));
  }

  #writePage(terms: TermPage): void {
    if (terms.count === 0) return;
    this.#pages.push(this.#context.writer.add(TERM_PAGE, encodeTermPage(terms)));
    this.#firstIds.push(terms.firstId);
    this.#open.restart(terms.firstId + terms.count);
  }
}
