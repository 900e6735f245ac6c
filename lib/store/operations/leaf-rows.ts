// Unpacks leaves one at a time and past the cache, for work that goes through a whole tree once.
import { MAX_LEAF_BYTES } from '../../kernels/page-kernels.js';
import { Workspace } from '../../kernels/workspace.js';
import { STRETCH_BYTES } from '../tree/row-source.js';
import type { TreePages } from '../tree/tree-pages.js';

export class LeafRows {
  readonly #pages: TreePages;
  readonly #workspace = new Workspace(MAX_LEAF_BYTES + STRETCH_BYTES);
  readonly #leaf = this.#workspace.allocate(MAX_LEAF_BYTES);
  readonly #rows = this.#workspace.allocate(STRETCH_BYTES);

  constructor(pages: TreePages) {
    this.#pages = pages;
  }

  /** Four ids for each row. They are overwritten by the next call. */
  of(page: number): Int32Array {
    const { bytes, words, kernels } = this.#workspace;
    bytes.set(this.#pages.leafBody(page), this.#leaf);
    const count = kernels.unpackRows(this.#leaf, this.#rows);
    return words.subarray(this.#rows >> 2, (this.#rows >> 2) + 4 * count);
  }
}
