// The stored terms that are still in use, and the ids that they get when the others are dropped. Those keep their
// order, and so do the rows of every index.
import { DICTIONARY_RANGES, FIRST_INLINE, kindOfId } from '../../rdf/ids.js';
import type { TermKind } from '../../rdf/terms.js';

function countBits(word: number): number {
  word -= (word >>> 1) & 0x5555_5555;
  word = (word & 0x3333_3333) + ((word >>> 2) & 0x3333_3333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f_0f0f, 0x0101_0101) >>> 24;
}

export class UsedTerms {
  /** For each kind: its first id, a bit for each term, and the new id of the first used term in each word of bits. */
  readonly #kinds: { readonly first: number; readonly bits: Int32Array; readonly newIds: Int32Array }[];

  constructor(counts: readonly number[]) {
    this.#kinds = counts.map((count, kind) => {
      const words = Math.ceil(count / 32);
      const [first] = DICTIONARY_RANGES[kind as TermKind];
      return { first, bits: new Int32Array(words), newIds: new Int32Array(words) };
    });
  }

  /** Passes over the default graph and inline ids. */
  add(ids: Int32Array): void {
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (id === 0 || id >= FIRST_INLINE) continue;
      const { first, bits } = this.#kinds[kindOfId(id)];
      bits[(id - first) >> 5] |= 1 << (id - first);
    }
  }

  has(id: number): boolean {
    const { first, bits } = this.#kinds[kindOfId(id)];
    return (bits[(id - first) >> 5] & (1 << (id - first))) !== 0;
  }

  /** To be called after the last `add`. Returns how many terms of each kind are used. */
  assignIds(): number[] {
    return this.#kinds.map(({ first, bits, newIds }) => {
      let next = first;
      for (let word = 0; word < bits.length; next += countBits(bits[word++])) newIds[word] = next;
      return next - first;
    });
  }

  /** Replaces the ids from `from` up to `to` by their new ones. */
  renumber(ids: Int32Array, from: number, to: number): void {
    for (let i = from; i < to; i++) {
      const id = ids[i];
      if (id === 0 || id >= FIRST_INLINE) continue;
      const { first, bits, newIds } = this.#kinds[kindOfId(id)];
      const word = (id - first) >> 5;
      ids[i] = newIds[word] + countBits(bits[word] & ~(-1 << (id - first)));
    }
  }
}
