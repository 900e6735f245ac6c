// The thread's cache of dictionary pages, shared by all its stores. A table of hints leads from a term's id straight to
// the slot that may hold its page, so that turning an id into a term usually searches nothing.
import type { TermPage } from '../../rdf/batch.js';
import { leafCacheBytes } from '../tree/leaf-cache.js';

export interface CachedTerms {
  readonly terms: TermPage;
  readonly page: number;
  readonly owner: TermListing;
  readonly slot: number;
  /** That of the last dictionary to use the page. */
  identity: object | undefined;
}

/** The cached pages of one store. */
export class TermListing {
  readonly byPage = new Map<number, CachedTerms>();
  readonly byFirstId = new Map<number, CachedTerms>();
}

const SLOTS = 1 << 16;
const HINT_MASK = (1 << 22) - 1;
/** What V8 spends on a page's objects. */
const OVERHEAD_BYTES = 700;

const slots = new Array<CachedTerms | undefined>(SLOTS).fill(undefined);
const hints = new Uint16Array(HINT_MASK + 1);
/** For these pages and the leaves together. */
let total = 256 << 20;
let bytes = 0;
let oldest = 0;
let count = 0;

/** The kinds' ranges all start at multiples of 2^26, so each is moved to its own part of the table. */
function hintOf(id: number): number {
  return (id + Math.imul(id >> 26, 0x27_8dde)) & HINT_MASK;
}

function sizeOf({ offsets, bytes }: TermPage): number {
  return offsets.byteLength + bytes.length + OVERHEAD_BYTES;
}

function unlist({ terms, page, owner }: CachedTerms): void {
  owner.byPage.delete(page);
  owner.byFirstId.delete(terms.firstId);
  bytes -= sizeOf(terms);
}

function evictOldest(): void {
  unlist(slots[oldest] as CachedTerms);
  slots[oldest] = undefined;
  oldest = (oldest + 1) % SLOTS;
  count--;
}

export function resizeTermCache(size: number): void {
  total = size;
}

/** The page with this id, if the hint for it is good. */
export function hintedPage(identity: object, id: number): TermPage | undefined {
  const cached = slots[hints[hintOf(id)]];
  if (cached === undefined || cached.identity !== identity) return undefined;
  const { terms } = cached;
  return id >= terms.firstId && id - terms.firstId < terms.count ? terms : undefined;
}

/** Points the hints for all ids on a page to it. */
export function hintAt(cached: CachedTerms, identity: object, id: number): void {
  const first = hintOf(cached.terms.firstId);
  cached.identity = identity;
  hints.fill(cached.slot, first, first + cached.terms.count);
  // The page's hints may wrap around the end of the table.
  hints[hintOf(id)] = cached.slot;
}

/**
 * Adds a page, which is listed in `owner` until it is evicted. Each commit that adds a term writes the last page of its
 * kind anew, so a page takes the place of one that starts with the same id.
 */
export function cacheTerms(owner: TermListing, page: number, terms: TermPage): CachedTerms {
  bytes += sizeOf(terms);
  while (count === SLOTS || (count > 0 && bytes > total - leafCacheBytes())) evictOldest();
  const replaced = owner.byFirstId.get(terms.firstId);
  if (replaced) unlist(replaced);
  const slot = replaced?.slot ?? (oldest + count++) % SLOTS;
  const cached: CachedTerms = { terms, page, owner, slot, identity: undefined };
  slots[slot] = cached;
  owner.byPage.set(page, cached);
  owner.byFirstId.set(terms.firstId, cached);
  return cached;
}

/** How full the cache is, from 0 to 1. */
export function termCacheUse(): number {
  return Math.max(bytes / (total - leafCacheBytes()), count / SLOTS);
}
