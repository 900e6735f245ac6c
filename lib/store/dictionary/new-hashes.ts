// The hashes and ids of new terms, until they are merged into the tree. Hashes are scattered, so each merge rewrites
// most of the tree, and it pays to collect millions first.
import { UNBOUND } from '../../rdf/ids.js';

const FIRST_SLOTS = 8;

/** An open-addressed table, at most half full. Slot i is a hash at `slots[2 * i]` and an id, or UNBOUND, after it. */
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

  add(hash: number, id: number): void {
    if (++this.size * 4 > this.slots.length) this.#grow();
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
    this.slots = new Int32Array(2 * FIRST_SLOTS);
    this.size = 0;
  }

  #place(hash: number, id: number): void {
    let at = this.first(hash);
    while (this.slots[at + 1] !== UNBOUND) at = this.next(at);
    this.slots[at] = hash;
    this.slots[at + 1] = id;
  }

  #grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== UNBOUND) this.#place(old[at], old[at + 1]);
  }
}
