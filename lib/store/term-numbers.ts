// Numbers terms from 0 in the order in which they are added. A Map would follow a pointer to every string that it
// passes and rehash them all as it grows, which makes it three times as slow from some 100,000 terms on.
import type { Term } from '../rdf/terms.js';

export const UNKNOWN = -1;

/** Differs by thread, so that no text can be written to make its terms collide. */
const SEED = (Math.random() * 2 ** 32) | 0;
const GOLDEN = 0x9e3779b1 | 0;
const FIRST_CELLS = 16;

function hashOf(term: Term): number {
  let hash = SEED;
  for (let i = 0; i < term.length; i++) hash = Math.imul(((hash << 5) | (hash >>> 27)) ^ term.charCodeAt(i), GOLDEN);
  return hash ^ (hash >>> 15);
}

export class TermNumbers {
  readonly terms: Term[] = [];
  /** Pairs of a hash and a number plus one. At most half of them are taken. */
  #cells = new Int32Array(FIRST_CELLS);
  /** The hash of the term last looked for. */
  #hash = 0;

  find(term: Term): number {
    const cells = this.#cells;
    const mask = cells.length - 2;
    const hash = (this.#hash = hashOf(term));
    let cell = hash & mask;
    while (cells[cell + 1] !== 0 && (cells[cell] !== hash || this.terms[cells[cell + 1] - 1] !== term))
      cell = (cell + 2) & mask;
    return cells[cell + 1] - 1;
  }

  /** Takes the term that `find` last missed, and returns its number. */
  add(term: Term): number {
    const count = this.terms.push(term);
    if (4 * count > this.#cells.length) {
      const old = this.#cells;
      this.#cells = new Int32Array(4 * old.length);
      for (let cell = 0; cell < old.length; cell += 2) if (old[cell + 1] !== 0) this.#place(old[cell], old[cell + 1]);
    }
    this.#place(this.#hash, count);
    return count - 1;
  }

  #place(hash: number, numberPlusOne: number): void {
    const cells = this.#cells;
    const mask = cells.length - 2;
    let cell = hash & mask;
    while (cells[cell + 1] !== 0) cell = (cell + 2) & mask;
    cells[cell] = hash;
    cells[cell + 1] = numberPlusOne;
  }
}
