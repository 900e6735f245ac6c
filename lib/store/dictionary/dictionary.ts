// One version of the dictionary. Trees of hashes lead from a term to its id, and a directory from an id to its page.
import { hashTerm } from '../../kernels/term-hash.js';
import type { TermPage } from '../../rdf/batch.js';
import { FIRST_INLINE, inlineId, inlineTerm, kindOfId, UNBOUND } from '../../rdf/ids.js';
import { bodyOf, kindOf, type Term, termFromBody, type TermKind } from '../../rdf/terms.js';
import { readPage, TERM_PAGE } from '../pages/format.js';
import type { PageSource } from '../pages/page-store.js';
import type { Cursor, Dictionary } from '../snapshot.js';
import { TreeIndex } from '../tree/cursor.js';
import type { Tree, TreePages } from '../tree/tree-pages.js';
import { type CachedTerms, cacheTerms, hintAt, hintedPage, TermListing } from './term-cache.js';
import { decodeTermPage, hasBody } from './term-page.js';

export interface DictionaryRoot {
  /** Rows of a term's hash and its id. Each term is in one of these trees, and the largest comes first. */
  readonly hashes: readonly Tree[];
  /** Rows of a page's first term id, and the upper and lower part of its page id. */
  readonly directory: Tree;
  /** The number of terms of each kind. */
  readonly counts: readonly number[];
}

/** A page id is split at this value to fit two columns. */
const PAGE_ID_SPLIT = 2 ** 30;
const key = new Int32Array(1);
const scratch = Buffer.allocUnsafeSlow(4096);

export function directoryRow(firstId: number, page: number): number[] {
  return [firstId, Math.floor(page / PAGE_ID_SPLIT), page % PAGE_ID_SPLIT, 0];
}

/** The pages of terms, in the order of their ids. */
export function* directoryEntries(pages: TreePages, directory: Tree): Generator<{ firstId: number; page: number }> {
  const cursor = new TreeIndex(pages, directory).cursor();
  for (let row = 0; row < directory.size; row++) yield { firstId: cursor.at(0, row), page: pageAt(cursor, row) };
}

function pageAt(directory: Cursor, row: number): number {
  return directory.at(1, row) * PAGE_ID_SPLIT + directory.at(2, row);
}

/** Calls `use` with the kind, hash and UTF-8 body of a term. The bytes are good only during the call. */
export function withBody(
  term: Term,
  use: (kind: TermKind, hash: number, bytes: Uint8Array, start: number, end: number) => number,
): number {
  // The mark of a term is one byte, so it is simpler to skip than to cut off.
  const bytes = 3 * term.length <= scratch.length ? scratch : Buffer.allocUnsafe(1 + Buffer.byteLength(bodyOf(term)));
  const end = bytes.write(term);
  const kind = kindOf(term);
  return use(kind, hashTerm(kind, bytes, 1, end), bytes, 1, end);
}

/** Reads one store's dictionary pages through the cache. */
export class TermPages {
  readonly #source: Pick<PageSource, 'read'>;
  readonly #cached = new TermListing();

  constructor(source: Pick<PageSource, 'read'>) {
    this.#source = source;
  }

  get(page: number): CachedTerms {
    return (
      this.#cached.byPage.get(page) ??
      cacheTerms(this.#cached, page, decodeTermPage(readPage(this.#source, page, TERM_PAGE)))
    );
  }
}

export class StoredDictionary implements Dictionary {
  readonly identity: object;
  readonly tiers: readonly { readonly size: number; readonly cursor: Cursor }[];
  readonly counts: DictionaryRoot['counts'];
  readonly #directory: Cursor;
  readonly #termPages: TermPages;

  constructor(treePages: TreePages, termPages: TermPages, root: DictionaryRoot, identity: object) {
    this.identity = identity;
    this.counts = root.counts;
    this.tiers = root.hashes.map((tree) => ({ size: tree.size, cursor: new TreeIndex(treePages, tree).cursor() }));
    this.#directory = new TreeIndex(treePages, root.directory).cursor();
    this.#termPages = termPages;
  }

  lookup(term: Term): number {
    // UTF-8 has no form for half a surrogate pair, and would stand another character in for it.
    return inlineId(term) || (term.isWellFormed() ? withBody(term, this.find) : UNBOUND);
  }

  /** The id of the stored term with this kind, hash and body, or UNBOUND. */
  readonly find = (kind: TermKind, hash: number, bytes: Uint8Array, start: number, end: number): number => {
    for (const { size, cursor } of this.tiers) {
      key[0] = hash;
      for (let row = cursor.lowerBound(key, 1); row < size && cursor.at(0, row) === hash; row++) {
        const id = cursor.at(1, row);
        if (kindOfId(id) === kind && hasBody(this.page(id), id, bytes, start, end)) return id;
      }
    }
    return UNBOUND;
  };

  term(id: number): Term {
    if (id >= FIRST_INLINE) return inlineTerm(id);
    const { firstId, offsets, bytes, ascii } = this.page(id);
    return termFromBody(
      kindOfId(id),
      bytes.toString(ascii ? 'latin1' : undefined, offsets[id - firstId], offsets[id - firstId + 1]),
    );
  }

  page(id: number): TermPage {
    return hintedPage(this.identity, id) ?? this.#findPage(id);
  }

  /** The id of the last page that starts at or before a term id. */
  pageIdOf(id: number): number {
    key[0] = id;
    const row = this.#directory.upperBound(key, 1) - 1;
    if (row < 0) throw unknownId(id);
    return pageAt(this.#directory, row);
  }

  #findPage(id: number): TermPage {
    const cached = this.#termPages.get(this.pageIdOf(id));
    if (id - cached.terms.firstId >= cached.terms.count) throw unknownId(id);
    hintAt(cached, this.identity, id);
    return cached.terms;
  }
}

function unknownId(id: number): RangeError {
  return new RangeError(`No stored term has the id ${id}`);
}
