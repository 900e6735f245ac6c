// The hashes and ids of new terms, until they are merged into a tree. Each merge rewrites most of that tree, so it
// pays to collect millions first.
import { UNBOUND } from '../../rdf/ids.js';

const FIRST_SLOTS = 8;
const MAX_LOAD = 0.75;

/** An open-addressed table. Slot i is a hash at `slots[2 * i]` and an id, or UNBOUND, after it. */
export class NewHashes {
  slots = new Int32Array(2 * FIRST_SLOTS);
  size = 0;

  /** Where in `slots` to start looking for a hash. An UNBOUND id ends the search. */
  first(hash: number): number {
    return (hash << 1) & (this.slots.length - 1);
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

  /** Moves the entries to `words` from `at` on, as rows in no order. */
  drainTo(words: Int32Array, at: number): void {
    const { slots } = this;
    for (let slot = 0; slot < slots.length; slot += 2) {
      if (slots[slot + 1] === UNBOUND) continue;
      words[at++] = slots[slot];
      words[at++] = slots[slot + 1];
      words[at++] = 0;
      words[at++] = 0;
    }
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
