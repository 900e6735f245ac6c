// The thread's cache of packed leaves, shared by all its stores. It is a ring in the kernels' own memory, so that they
// search a leaf where it lies, and the collector never sees its bytes. A new leaf overwrites the oldest.
import { MAX_LEAF_BYTES, MAX_LEAF_ROWS } from '../../kernels/page-kernels.js';
import { Workspace } from '../../kernels/workspace.js';

export const EVICTED = 0;

export interface Leaf {
  /** Where the leaf is in `leafMemory`, or EVICTED. Caching any other leaf may evict or move it. */
  address: number;
  readonly page: number;
  readonly owner: Map<number, Leaf>;
  /** The leaf that was cached after this one. */
  next: Leaf | undefined;
}

const MAX_RING_BYTES = 2 ** 30;
/** Closing up may move every leaf, so it waits for one dropped leaf to this many bytes: about a sixteenth of them. */
const BYTES_PER_DROPPED = 80 << 10;

export const leafMemory = new Workspace(MAX_RING_BYTES + 4 * MAX_LEAF_ROWS);
/** Room for one unpacked column. */
export const UNPACKED = leafMemory.allocate(4 * MAX_LEAF_ROWS);
const RING = leafMemory.allocate(MAX_RING_BYTES);

let ringEnd = RING + (160 << 20);
let free = RING;
let touchedTo = RING;
let oldest: Leaf | undefined;
let newest: Leaf | undefined;
/** Leaves that were dropped since the ring was last closed up. */
let dropped = 0;

/** Evicts the leaves that start from `free` up to `end`. Those are the oldest. */
function evictUpTo(end: number): void {
  while (oldest !== undefined && oldest.address >= free && oldest.address < end) {
    const leaf = oldest;
    oldest = leaf.next;
    leaf.address = EVICTED;
    leaf.next = undefined;
    if (isListed(leaf)) leaf.owner.delete(leaf.page);
  }
}

function isListed(leaf: Leaf): boolean {
  return leaf.owner.get(leaf.page) === leaf;
}

/** Evicts the dropped leaves, and moves the others down over them. They must lie in one stretch that ends at `free`. */
function closeUp(): void {
  const end = free;
  let leaf = oldest;
  oldest = newest = undefined;
  for (free = RING; leaf !== undefined;) {
    const { address, next } = leaf;
    leaf.next = undefined;
    leaf.address = EVICTED;
    if (isListed(leaf)) {
      const bytes = (next?.address ?? end) - address;
      if (address !== free) leafMemory.bytes.copyWithin(free, address, address + bytes);
      append(leaf, bytes);
    }
    leaf = next;
  }
  dropped = 0;
}

function append(leaf: Leaf, bytes: number): void {
  leaf.address = free;
  free += bytes;
  if (oldest === undefined || newest === undefined) oldest = leaf;
  else newest.next = leaf;
  newest = leaf;
}

/** Takes a leaf out of `owner`, so that its room is used again before fresh memory is. */
export function dropLeaf(owner: Map<number, Leaf>, page: number): void {
  if (owner.delete(page)) dropped++;
}

export function resizeLeafCache(bytes: number): void {
  ringEnd = RING + Math.min(Math.max(bytes, MAX_LEAF_BYTES), MAX_RING_BYTES);
}

/** Copies a leaf into the ring, and lists it in `owner` until it is evicted. */
export function cacheLeaf(owner: Map<number, Leaf>, page: number, body: Uint8Array): Leaf {
  // Once the ring has gone round, dropped leaves are overwritten in their turn.
  if (dropped * BYTES_PER_DROPPED > free - RING && oldest !== undefined && oldest.address < free) closeUp();
  if (free + body.length > ringEnd) {
    evictUpTo(Infinity);
    free = RING;
  }
  evictUpTo(free + body.length);
  leafMemory.bytes.set(body, free);
  const leaf: Leaf = { address: free, page, owner, next: undefined };
  append(leaf, body.length);
  if (free > touchedTo) touchedTo = free;
  owner.set(page, leaf);
  return leaf;
}

/** The bytes of a cached leaf, until another is cached. The length of the last before the ring's end is not known. */
export function cachedBody({ address, next }: Leaf): Uint8Array | undefined {
  const end = next?.address ?? free;
  return end > address ? leafMemory.bytes.subarray(address, end) : undefined;
}

/** How much of the ring has been used, and so takes memory. */
export function leafCacheBytes(): number {
  return Math.min(touchedTo, ringEnd) - RING;
}

/** How far along the ring the next leaf goes, from 0 to 1. Until leaves are evicted, that is how full it is. */
export function leafCacheUse(): number {
  return (free - RING) / (ringEnd - RING);
}
