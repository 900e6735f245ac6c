// Gives new terms of one kind their ids, and writes their pages as those fill.
import type { TermPage } from '../../rdf/batch.js';
import { TrefoilError } from '../../rdf/errors.js';
import { DICTIONARY_RANGES } from '../../rdf/ids.js';
import type { TermKind } from '../../rdf/terms.js';
import { TERM_PAGE } from '../pages/format.js';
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
  readonly replacedRow: number[] = [];
  readonly #context: AppenderContext;
  readonly #range: readonly [first: number, end: number];
  readonly #open: OpenTermPage;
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
    this.replacedRow = directoryRow(terms.firstId, page);
    context.writer.free(page);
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
    if (!this.#open.takes(end - start)) this.#writePage();
    this.#open.add(body, start, end);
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
  finish(): number[] {
    if (this.#open.count > 0) this.#writePage();
    return this.#pages.flatMap((page, i) => directoryRow(this.#firstIds[i], page));
  }

  #writePage(): void {
    this.#pages.push(this.#context.writer.add(TERM_PAGE, encodeTermPage(this.#open)));
    this.#firstIds.push(this.#open.firstId);
    this.#open.turn();
  }
}
