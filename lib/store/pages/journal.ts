// Makes a small commit durable with one synced append to a file, and hands many such commits to LevelDB as one, beside
// the next ones. Half of their pages have been replaced by then, and never reach it.
import { rm } from 'node:fs/promises';
import { TrefoilError } from '../../rdf/errors.js';
import { JournalFile, journalFiles, MAX_RECORD_BYTES, swapsIn } from './journal-file.js';
import type { Pages, PageStore, RootSwap } from './page-store.js';
import { WriteQueue } from './write-queue.js';

/** A file is handed over at this size, or after such a pause. Tests make the sizes tiny, so that it happens often. */
export const JOURNAL_LIMITS = { fileBytes: 4 << 20, pauseMs: 500, recordBytes: MAX_RECORD_BYTES };
/** The most that a record's description spends on a page. */
const BYTES_PER_ID = 32;

/** Several commits as one. */
class Merged implements RootSwap {
  readonly expected: string | undefined;
  root: string;
  readonly pages = new Map<number, Buffer>();
  readonly deletions: number[] = [];

  constructor({ expected, root }: RootSwap) {
    this.expected = expected;
    this.root = root;
  }

  add({ root, pages, deletions }: RootSwap): void {
    this.root = root;
    for (const [id, page] of pages) this.pages.set(id, page);
    for (const id of deletions) if (!this.pages.delete(id)) this.deletions.push(id);
  }
}

function isSmall({ expected = '', root, pages, deletions }: RootSwap): boolean {
  // JSON may spend six bytes on a character.
  let bytes = 6 * (expected.length + root.length) + BYTES_PER_ID * (2 + pages.size + deletions.length);
  for (const page of pages.values()) bytes += page.length;
  return bytes <= JOURNAL_LIMITS.recordBytes;
}

export class JournalledPageStore implements PageStore {
  readonly exclusive = true;
  readonly address: PageStore['address'];
  readonly witness: PageStore['witness'];
  readonly scratchFolder: string;
  readonly #level: PageStore;
  readonly #writes: WriteQueue;
  /** The file that takes commits, and those of the file before it until LevelDB has them. */
  #current: { readonly file: JournalFile; readonly commits: Merged } | undefined;
  #previous: Merged | undefined;
  #handover: Promise<void> = Promise.resolve();
  #pause: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(level: PageStore, folder: string) {
    this.#level = level;
    this.address = level.address;
    this.witness = level.witness;
    this.scratchFolder = folder;
    this.#writes = new WriteQueue(folder);
  }

  /** Takes in what a crash has left. A record counts only if it goes on from the root so far, which no stale one does. */
  recover(): Promise<void> {
    return this.#writes.run(async () => {
      const paths = journalFiles(this.scratchFolder);
      const stored = await this.#level.readRoot();
      let commits: Merged | undefined;
      for (const path of paths) {
        for (const swap of swapsIn(path)) {
          if (swap.expected === (commits?.root ?? stored)) (commits ??= new Merged(swap)).add(swap);
        }
      }
      if (commits) await this.#level.swapRoot(commits);
      for (const path of paths) await rm(path);
    });
  }

  read(id: number): Buffer | undefined {
    return this.#current?.commits.pages.get(id) ?? this.#previous?.pages.get(id) ?? this.#level.read(id);
  }

  async readRoot(): Promise<string | undefined> {
    return this.#current?.commits.root ?? this.#previous?.root ?? this.#level.readRoot();
  }

  reserveIds(count: number): Promise<number> {
    return this.#writes.run(() => this.#level.reserveIds(count));
  }

  write(pages: Pages): Promise<void> {
    return this.#writes.run(() => this.#drain().then(() => this.#level.write(pages)));
  }

  swapRoot(swap: RootSwap): Promise<boolean> {
    return this.#writes.run(async () => {
      if ((await this.readRoot()) !== swap.expected) return false;
      if (swap.pages.size === 0 || !isSmall(swap)) return this.#drain().then(() => this.#level.swapRoot(swap));
      if (this.#current && this.#current.file.size >= JOURNAL_LIMITS.fileBytes) await this.#handOver();
      this.#append(swap);
      return true;
    });
  }

  delete(ids: readonly number[]): Promise<void> {
    return this.#writes.run(async () => {
      const root = this.#current?.commits.root;
      const swap = root === undefined ? undefined : { expected: root, root, pages: new Map(), deletions: ids };
      if (swap && isSmall(swap)) this.#append(swap);
      else await this.#drain().then(() => this.#level.delete(ids));
    });
  }

  async list(first: number): Promise<number[]> {
    await this.#writes.run(() => this.#drain());
    return this.#level.list(first);
  }

  async shrink(): Promise<void> {
    await this.#writes.run(() => this.#drain());
    await this.#level.shrink?.();
  }

  /** What LevelDB cannot take now stays in the journal, for the next start. */
  async close(): Promise<void> {
    const last = this.#writes.run(() => {
      this.#closed = true;
      return this.#drain();
    });
    await last.catch(() => {});
    await this.#handover.catch(() => {});
    clearTimeout(this.#pause);
    this.#current?.file.close();
    this.#current = this.#previous = undefined;
    await this.#level.close();
  }

  #append(swap: RootSwap): void {
    if (this.#closed) throw new TrefoilError('CLOSED', `The database at ${this.scratchFolder} is closed.`);
    if (this.#current) {
      this.#current.file.append(swap);
    } else {
      const [firstPage] = swap.pages.keys();
      const file = new JournalFile(this.scratchFolder, firstPage);
      try {
        file.append(swap);
      } catch (error) {
        file.close();
        throw error;
      }
      this.#current = { file, commits: new Merged(swap) };
    }
    this.#current.commits.add(swap);
    this.#pause ??= setTimeout(() => this.#handOverSoon(), JOURNAL_LIMITS.pauseMs).unref();
    this.#pause.refresh();
  }

  /** A failure is reported by the next write. */
  #handOverSoon(): void {
    this.#writes.run(() => this.#handOver()).catch(() => {});
  }

  /** Starts to give the current file's commits to LevelDB, once that has those before them. */
  async #handOver(): Promise<void> {
    await this.#handover;
    if (!this.#current) return;
    const { file, commits } = this.#current;
    this.#current = undefined;
    this.#previous = commits;
    file.close();
    this.#handover = this.#level.swapRoot(commits).then(async (swapped) => {
      if (!swapped) throw new Error('its root was changed by another writer');
      this.#previous = undefined;
      // A file that stays behind is stale, and the next start removes it.
      await rm(file.path).catch(() => {});
    });
    this.#handover.catch((error: unknown) => this.#writes.fail(error));
  }

  async #drain(): Promise<void> {
    await this.#handOver();
    await this.#handover;
  }
}
