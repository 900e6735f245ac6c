// The thread's cache of packed leaves, shared by all its stores. It is a ring in the kernels' own memory, so that they
// search a leaf where it lies, and the collector never sees its bytes. A new leaf overwrites the oldest.
import { MAX_LEAF_BYTES, MAX_LEAF_ROWS } from '../../kernels/page-kernels.js';
import { Workspace } from '../../kernels/workspace.js';

export const EVICTED = 0;

export interface Leaf {
  /** Where the leaf is in `leafMemory`, or EVICTED. Caching any other leaf may evict it. */
  address: number;
  readonly page: number;
  readonly owner: Map<number, Leaf>;
  /** The leaf that was cached after this one. */
  next: Leaf | undefined;
}

const MAX_RING_BYTES = 2 ** 30;

export const leafMemory = new Workspace(MAX_RING_BYTES + 4 * MAX_LEAF_ROWS);
/** Room for one unpacked column. */
export const UNPACKED = leafMemory.allocate(4 * MAX_LEAF_ROWS);
const RING = leafMemory.allocate(MAX_RING_BYTES);

let ringEnd = RING + (160 << 20);
let free = RING;
let touchedTo = RING;
let oldest: Leaf | undefined;
let newest: Leaf | undefined;

/** Evicts the leaves that start from `free` up to `end`. Those are the oldest. */
function evictUpTo(end: number): void {
  while (oldest !== undefined && oldest.address >= free && oldest.address < end) {
    const leaf = oldest;
    oldest = leaf.next;
    leaf.address = EVICTED;
    leaf.next = undefined;
    leaf.owner.delete(leaf.page);
  }
}

export function resizeLeafCache(bytes: number): void {
  ringEnd = RING + Math.min(Math.max(bytes, MAX_LEAF_BYTES), MAX_RING_BYTES);
}

/** Copies a leaf into the ring, and lists it in `owner` until it is evicted. */
export function cacheLeaf(owner: Map<number, Leaf>, page: number, body: Uint8Array): Leaf {
  if (free + body.length > ringEnd) {
    evictUpTo(Infinity);
    free = RING;
  }
  evictUpTo(free + body.length);
  leafMemory.bytes.set(body, free);
  const leaf: Leaf = { address: free, page, owner, next: undefined };
  free += body.length;
  if (free > touchedTo) touchedTo = free;
  if (oldest === undefined || newest === undefined) oldest = leaf;
  else newest.next = leaf;
  newest = leaf;
  owner.set(page, leaf);
  return leaf;
}

/** How much of the ring has been used, and so takes memory. */
export function leafCacheBytes(): number {
  return Math.min(touchedTo, ringEnd) - RING;
}

/** How far along the ring the next leaf goes, from 0 to 1. Until leaves are evicted, that is how full it is. */
export function leafCacheUse(): number {
  return (free - RING) / (ringEnd - RING);
}
