// The hashes and ids of new terms, until they are merged into a tree. Each merge rewrites most of that tree, so it
// pays to collect millions first.
import { MAX_LEAF_ROWS, ROW_BYTES } from '../../kernels/page-kernels.js';
import type { Workspace } from '../../kernels/workspace.js';
import { UNBOUND } from '../../rdf/ids.js';
import { type RowSource, STRETCH_BYTES } from '../tree/row-source.js';

const FIRST_SLOTS = 8;
const MAX_LOAD = 0.75;
const SIGN_BIT = 1 << 31;

/** Gives pairs of a hash and an id as rows. */
class PairSource implements RowSource {
  at: number;
  end: number;
  readonly #words: Int32Array;
  readonly #rows: number;
  #pairs: Int32Array;

  constructor(workspace: Workspace, pairs: Int32Array) {
    this.#words = workspace.words;
    this.#pairs = pairs;
    this.at = this.end = this.#rows = workspace.allocate(STRETCH_BYTES);
  }

  fill(): boolean {
    if (this.at < this.end) return true;
    const words = this.#words;
    const pairs = this.#pairs;
    const count = Math.min(MAX_LEAF_ROWS, pairs.length / 2);
    for (let pair = 0, row = this.#rows >> 2; pair < 2 * count; pair += 2, row += 4) {
      words[row] = pairs[pair];
      words[row + 1] = pairs[pair + 1];
      words[row + 2] = words[row + 3] = 0;
    }
    this.#pairs = pairs.subarray(2 * count);
    this.at = this.#rows;
    this.end = this.#rows + count * ROW_BYTES;
    return count > 0;
  }
}

/** Adds a pair to those before `end`, which are in ascending order, and keeps them so. */
function insertPair(pairs: Int32Array, end: number, hash: number, id: number): void {
  let at = end;
  for (; at > 0 && (pairs[at - 2] > hash || (pairs[at - 2] === hash && pairs[at - 1] > id)); at -= 2) {
    pairs[at] = pairs[at - 2];
    pairs[at + 1] = pairs[at - 1];
  }
  pairs[at] = hash;
  pairs[at + 1] = id;
}

/**
 * An open-addressed table. Slot i is a hash at `slots[2 * i]` and an id, or UNBOUND, after it. A hash's upper bits
 * choose its slot, so the table is nearly sorted.
 */
export class NewHashes {
  slots = new Int32Array(2 * FIRST_SLOTS);
  size = 0;

  /** Where in `slots` to start looking for a hash. An UNBOUND id ends the search. */
  first(hash: number): number {
    return ((hash ^ SIGN_BIT) >>> (Math.clz32(this.slots.length) + 1)) & ~1;
  }

  next(at: number): number {
    return (at + 2) & (this.slots.length - 1);
  }

  /**
   * Brings the slots of these hashes into the processor's cache. It overlaps the misses of so simple a loop, and would
   * otherwise wait for each in turn. The result only keeps the loop from being optimised away.
   */
  prefetch(hashes: Int32Array, from: number, to: number): number {
    let bits = 0;
    for (let i = from; i < to; i++) bits |= this.slots[this.first(hashes[i])];
    return bits;
  }

  /** Makes room for this many more, in one step. */
  reserve(count: number): void {
    const old = this.slots;
    let length = old.length;
    while ((this.size + count) * 2 > length * MAX_LOAD) length *= 2;
    if (length === old.length) return;
    // `fill` touches each page of memory once, where a read and then a write would fault twice.
    this.slots = new Int32Array(length).fill(UNBOUND);
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== UNBOUND) this.#place(old[at], old[at + 1]);
  }

  add(hash: number, id: number): void {
    this.reserve(1);
    this.size++;
    this.#place(hash, id);
  }

  /** The entries as rows in ascending order. They are sorted in place, so only `clear` may follow. */
  sorted(workspace: Workspace): RowSource {
    const { slots } = this;
    // These ran past the last slot, and belong at the end.
    const wrapped: [hash: number, id: number][] = [];
    let end = 0;
    for (let at = 0; at < slots.length; at += 2) {
      if (slots[at + 1] === UNBOUND) continue;
      if (this.first(slots[at]) > at) {
        wrapped.push([slots[at], slots[at + 1]]);
      } else {
        insertPair(slots, end, slots[at], slots[at + 1]);
        end += 2;
      }
    }
    for (const [index, [hash, id]] of wrapped.entries()) insertPair(slots, end + 2 * index, hash, id);
    return new PairSource(workspace, slots.subarray(0, 2 * this.size));
  }

  clear(): void {
    const { slots } = this;
    // A table that was well used is likely to be needed at this size again.
    this.slots = this.size * 8 >= slots.length ? slots.fill(UNBOUND) : new Int32Array(2 * FIRST_SLOTS);
    this.size = 0;
  }

  #place(hash: number, id: number): void {
    let at = this.first(hash);
    while (this.slots[at + 1] !== UNBOUND) at = this.next(at);
    this.slots[at] = hash;
    this.slots[at + 1] = id;
  }
}
