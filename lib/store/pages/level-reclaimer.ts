// Gives the space of deleted pages back to the disk. LevelDB does that as later writes push its files down, and so
// would keep the last of it for ever once writes stop.
import type { Pages } from './page-store.js';

export interface Compactable {
  /** The bytes that pages take on disk, dead ones too. */
  size(): Promise<number>;
  compact(): Promise<void>;
}

/** About the size of a full page. Those that are deleted are not read to learn theirs. */
const PAGE_BYTES = 8192;
/** Compacting rewrites everything, so it waits for this much waste, and for a pause in the writes. */
const WASTED_SHARE = 0.25;
const WASTED_BYTES = 8 << 20;
const PAUSE_MS = 2000;

export class Reclaimer {
  readonly #database: Compactable;
  /** The size at the start or after the last compaction, and what was written since. */
  #base: number;
  #written = { pages: 0, bytes: 0, deletions: 0 };
  #timer: NodeJS.Timeout | undefined;
  #work: Promise<void> = Promise.resolve();

  constructor(database: Compactable, size: number) {
    this.#database = database;
    this.#base = size;
  }

  record(pages: Pages, deletions: number): void {
    this.#written.pages += pages.size;
    this.#written.deletions += deletions;
    for (const page of pages.values()) this.#written.bytes += page.length;
    this.#timer ??= setTimeout(() => void this.reclaim(), PAUSE_MS).unref();
    this.#timer.refresh();
  }

  /** Does not wait for a pause. A failure costs only space, and a cause that lasts is reported by the next write. */
  reclaim(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return (this.#work = this.#work.then(() => this.#compactIfWasteful()).catch(() => {}));
  }

  async #compactIfWasteful(): Promise<void> {
    const { pages, bytes, deletions } = this.#written;
    if (deletions === 0) return;
    const live = Math.max(0, this.#base + (pages - deletions) * Math.max(PAGE_BYTES, bytes / Math.max(1, pages)));
    if ((await this.#database.size()) - live < Math.max(WASTED_BYTES, live * WASTED_SHARE)) return;
    await this.#database.compact();
    const size = await this.#database.size();
    // The size tells what is live only if no write came in between.
    if (this.#written.pages !== pages || this.#written.deletions !== deletions) return;
    this.#base = size;
    this.#written = { pages: 0, bytes: 0, deletions: 0 };
  }
}
