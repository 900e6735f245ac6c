// Gives the space of deleted pages back to the disk. LevelDB does that only as later writes push its files down, and so
// would keep several times the live data under scattered writes, and the last of it for ever once they stop.
import type { Pages } from './page-store.js';

export interface Compactable {
  /** The bytes that pages take on disk, dead ones too. */
  size(): Promise<number>;
  /** Unless it is to be `whole`, it may leave out the newest pages. */
  compact(whole: boolean): Promise<void>;
}

/** So much waste, as a share of the live data and in bytes, is worth a compaction, which rewrites everything. */
interface Threshold {
  readonly share: number;
  readonly bytes: number;
}

const IN_A_PAUSE: Threshold = { share: 0.25, bytes: 8 << 20 };
/** A stream of small commits keeps some 40 MB in files that LevelDB is about to merge anyway. */
const BESIDE_WRITES: Threshold = { share: 0.5, bytes: 64 << 20 };
const PAUSE_MS = 1000;
/** The waste is looked at whenever this much has been written or deleted. */
const CHECK_EVERY_BYTES = 8 << 20;
/** Beside a compaction, a write waits a millisecond for this much, or it would waste space faster than it comes back. */
const BYTES_PER_MS = 64 << 10;
/** And so many times as long once there is more waste than live data. */
const SLOWER_WHEN_BEHIND = 4;
/** A write of up to this size is not slowed. */
const SMALL_BYTES = 1 << 20;
/** What is written but not yet in a file, at most, and the dead pages in the newest files, about. */
const UNFILED_BYTES = 16 << 20;
const UNMERGED_BYTES = 32 << 20;
/** About the size of a full page. Those that are deleted are not read to learn theirs. */
const PAGE_BYTES = 8192;

function bytesOf(pages: Pages): number {
  let bytes = 0;
  for (const page of pages.values()) bytes += page.length;
  return bytes;
}

export class Reclaimer {
  readonly #database: Compactable;
  /** The live bytes at some time, and what was written since. */
  #base: number;
  #written = { pages: 0, bytes: 0, deletions: 0 };
  #uncheckedBytes = 0;
  /** When the compaction began, with all that has been written since. */
  #waste = 0;
  #timer: NodeJS.Timeout | undefined;
  #work: Promise<void> = Promise.resolve();
  #compaction: Promise<void> | undefined;

  constructor(database: Compactable, liveBytes: number) {
    this.#database = database;
    this.#base = liveBytes;
  }

  /** An estimate of what the pages would take after a compaction, with a batch that is not recorded yet. */
  liveBytesAfter(batch: Pages = new Map(), deleted = 0): number {
    const pages = this.#written.pages + batch.size;
    const bytes = this.#written.bytes + bytesOf(batch);
    const deletions = this.#written.deletions + deleted;
    const average = bytes / Math.max(1, pages);
    const growth = (pages - deletions) * (pages > deletions ? average : Math.max(PAGE_BYTES, average));
    return Math.max(0, Math.round(this.#base + growth));
  }

  /** Takes note of a batch. The next should wait for the result. */
  record(pages: Pages, deletions: number): Promise<void> | undefined {
    const bytes = bytesOf(pages);
    if (deletions > 0 && this.#written.deletions === 0) this.#weighBeforeDeleting();
    this.#written.pages += pages.size;
    this.#written.bytes += bytes;
    this.#written.deletions += deletions;
    this.#timer ??= setTimeout(() => void this.reclaim(), PAUSE_MS).unref();
    this.#timer.refresh();
    this.#uncheckedBytes += bytes + deletions * PAGE_BYTES;
    this.#waste += bytes;
    if (this.#compaction) return bytes > SMALL_BYTES ? this.#giveWay(this.#compaction, bytes) : undefined;
    if (deletions > 0 && this.#uncheckedBytes >= CHECK_EVERY_BYTES) void this.#check(BESIDE_WRITES);
    return undefined;
  }

  /** Does not wait for a pause. With `always`, any waste is worth it. */
  reclaim(always = false): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return this.#check(always ? undefined : IN_A_PAUSE);
  }

  /** A failure costs only space, and a cause that lasts is reported by the next write. */
  #check(threshold: Threshold | undefined): Promise<void> {
    this.#uncheckedBytes = 0;
    return (this.#work = this.#work.then(() => this.#compactIfWasteful(threshold)).catch(() => {}));
  }

  /** Until pages are deleted, the size on disk shows how well they were compressed, which after a load counts a lot. */
  #weighBeforeDeleting(): void {
    const written = this.#written;
    const raw = written.bytes;
    const weigh = async (): Promise<void> => {
      const share = ((await this.#database.size()) + UNFILED_BYTES - this.#base) / raw;
      const growth = this.liveBytesAfter() - this.#base;
      if (written === this.#written && share > 0 && share < 1 && growth > 0) this.#base -= (1 - share) * growth;
    };
    if (raw > UNFILED_BYTES) this.#work = this.#work.then(weigh).catch(() => {});
  }

  async #compactIfWasteful(threshold: Threshold | undefined): Promise<void> {
    const { pages, bytes, deletions } = this.#written;
    const live = this.liveBytesAfter();
    let size = await this.#database.size();
    if (!threshold || size - live >= Math.max(threshold.bytes, live * threshold.share)) {
      this.#waste = size - live;
      const whole = threshold !== BESIDE_WRITES;
      await (this.#compaction = this.#database.compact(whole)).finally(() => (this.#compaction = undefined));
      size = await this.#database.size();
      // The size tells what is live only if no write came in between.
      if (whole && this.#written.pages === pages && this.#written.deletions === deletions) return this.#rebase(size);
      // Under writes that never pause, an estimate that has drifted too low would call for one compaction after another.
      const least = size - (this.#written.bytes - bytes) - UNMERGED_BYTES;
      this.#base += Math.max(0, least - this.liveBytesAfter());
    } else if (size < live && this.#written.pages === pages) {
      // Pages are compressed on disk, so the estimate of what was added is too high.
      this.#rebase(size);
    }
  }

  #rebase(size: number): void {
    this.#base = size;
    this.#written = { pages: 0, bytes: 0, deletions: 0 };
  }

  #giveWay(compaction: Promise<void>, bytes: number): Promise<void> {
    const behind = this.#waste > Math.max(this.liveBytesAfter(), BESIDE_WRITES.bytes);
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ((behind ? SLOWER_WHEN_BEHIND : 1) * bytes) / BYTES_PER_MS);
      const end = (): void => {
        clearTimeout(timer);
        resolve();
      };
      compaction.then(end, end);
    });
  }
}
