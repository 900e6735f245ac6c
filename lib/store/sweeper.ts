// Now and then drops the pages that commits have replaced from a reader's caches. They would otherwise fill them, however
// small the store. Nothing tells a reader which pages those are, so it looks for the ones that the newest version uses.
import { type Root, treesOf } from './root.js';
import type { TreePages } from './tree/tree-pages.js';

/** A sweep waits until this many pages have been read, and this share of those that are cached, which pays for it. */
const LEAST_READS = 256;
const SHARE = 1 / 8;

export class Sweeper {
  readonly #pages: TreePages;
  #newest = -1;
  /** As of the last sweep. */
  #reads = 0;
  #lowestNodes: Set<number> | undefined;

  constructor(pages: TreePages) {
    this.#pages = pages;
  }

  /** Is shown each version that is about to be read, with the number of pages read so far. */
  see(root: Root, reads: number): void {
    if (root.version <= this.#newest) return;
    const first = this.#newest < 0;
    this.#newest = root.version;
    if (first || reads - this.#reads < Math.max(LEAST_READS, SHARE * this.#pages.cached)) return;
    this.#reads = reads;
    try {
      this.#lowestNodes = this.#pages.keepOnly(treesOf(root), this.#lowestNodes);
    } catch {
      // A page that cannot be read is left for the query that needs it to report.
    }
  }
}
