// A page store in a map, for tests and for data that need not outlast the thread.
import type { Pages, PageStore, RootSwap } from './page-store.js';

/** Closing it keeps its contents, so a store can be opened on it again. */
export class MemoryPageStore implements PageStore {
  readonly exclusive: boolean = true;
  readonly #pages = new Map<number, Buffer>();
  #root: string | undefined;
  #nextId = 1;

  read(id: number): Buffer | undefined {
    return this.#pages.get(id);
  }

  async readRoot(): Promise<string | undefined> {
    return this.#root;
  }

  async reserveIds(count: number): Promise<number> {
    this.#nextId += count;
    return this.#nextId - count;
  }

  async write(pages: Pages): Promise<void> {
    for (const [id, page] of pages) this.#pages.set(id, page);
  }

  async swapRoot({ expected, root, pages, deletions }: RootSwap): Promise<boolean> {
    if (this.#root !== expected) return false;
    for (const [id, page] of pages) this.#pages.set(id, page);
    for (const id of deletions) this.#pages.delete(id);
    this.#root = root;
    return true;
  }

  async delete(ids: readonly number[]): Promise<void> {
    for (const id of ids) this.#pages.delete(id);
  }

  async list(first: number): Promise<number[]> {
    return [...this.#pages.keys()].filter((id) => id >= first).sort((a, b) => a - b);
  }

  async close(): Promise<void> {}
}
