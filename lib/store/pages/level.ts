// The page store in a LevelDB folder. Its keys ascend as pages are written, so LevelDB seldom has to merge its files.
import { JournalReader } from './journal-reader.js';
import { JournalledPageStore } from './journal.js';
import {
  type Database,
  END_OF_PAGES,
  LIVE_KEY,
  NEXT_ID_KEY,
  type Operation,
  operation,
  pageKey,
  ROOT_KEY,
  translate,
  writeBatch,
} from './level-database.js';
import { type FolderHold, holdFolder, type HoldOptions, openHeld } from './level-hold.js';
import { Reclaimer } from './level-reclaimer.js';
import { Trash } from './level-trash.js';
import { FileWitness } from './level-witness.js';
import type { FolderAddress, Pages, PageSource, PageStore, RootSwap } from './page-store.js';
import { WriteQueue } from './write-queue.js';

const PAGES_PER_CHECK = 512;
const READ_OPTIONS = { keyEncoding: 'buffer', valueEncoding: 'buffer', fillCache: false };

export interface FolderOptions extends HoldOptions {
  /** Whether another thread of this process was the writer until it was ended. */
  readonly takingOver?: boolean;
}

/** Compacting any range, even one without keys, first moves all that is in the log to a table file, and starts a new log. */
function emptyLog(database: Database): Promise<void> {
  return database.compactRange(Buffer.of(0), Buffer.of(0));
}

function sizeOfPages(database: Database): Promise<number> {
  return database.approximateSize(pageKey(0), END_OF_PAGES);
}

class LevelPageSource implements PageSource {
  readonly address: FolderAddress;
  protected readonly database: Database;
  readonly #key = pageKey(0);

  constructor(database: Database) {
    this.address = { kind: 'level', path: database.location };
    this.database = database;
  }

  read(id: number): Buffer | undefined {
    return this.get(pageKey(id, this.#key));
  }

  close(): Promise<void> {
    return this.database.close();
  }

  protected get(key: Buffer): Buffer | undefined {
    try {
      return this.database.getSync<Buffer, Buffer>(key, READ_OPTIONS);
    } catch (error) {
      throw translate(error, 'read', this.address.path);
    }
  }
}

/** For the threads beside the writer. */
class FolderPageSource extends LevelPageSource {
  readonly #journal = new JournalReader(this.address.path);

  /** A page can move from the journal to LevelDB at any moment. */
  override read(id: number): Buffer | undefined {
    return super.read(id) ?? this.#readJournal(id) ?? super.read(id);
  }

  override close(): Promise<void> {
    this.#journal.close();
    return super.close();
  }

  #readJournal(id: number): Buffer | undefined {
    try {
      return this.#journal.read(id);
    } catch (error) {
      throw translate(error, 'read', this.address.path);
    }
  }
}

class LevelPageStore extends LevelPageSource implements PageStore {
  readonly exclusive = true;
  readonly witness = new FileWitness(this.address.path);
  readonly #reclaimer: Reclaimer;
  readonly #trash = new Trash(this.database);
  readonly #hold: FolderHold | undefined;
  readonly #writes = new WriteQueue(this.address.path);
  /** Nobody else writes it, and a read would wait whenever LevelDB is deleting files. Unknown after a failure. */
  #root: string | undefined;
  #wroteInBulk = false;
  #wrote = false;
  /** What the next batch waits for, when writes outrun the reclaimer. */
  #delay: Promise<void> | undefined;

  constructor(database: Database, liveBytes: number, hold: FolderHold | undefined) {
    super(database);
    this.#reclaimer = new Reclaimer(
      { size: () => sizeOfPages(database), compact: (whole) => this.#compact(whole) },
      liveBytes,
    );
    this.#hold = hold;
  }

  async readRoot(): Promise<string | undefined> {
    return (this.#root ??= this.get(ROOT_KEY)?.toString());
  }

  reserveIds(count: number): Promise<number> {
    return this.#writes.run(async () => {
      const first = Number(this.get(NEXT_ID_KEY)?.toString() ?? 1);
      await writeBatch(this.database, [operation(NEXT_ID_KEY, Buffer.from(String(first + count)))]);
      return first;
    });
  }

  write(pages: Pages): Promise<void> {
    return this.#writes.run(async () => {
      // A file with both the root and the first pages would span all later ones, and be merged with each of them.
      if (!this.#wroteInBulk) await emptyLog(this.database);
      this.#wroteInBulk = true;
      // LevelDB leaves a full log without syncing it, so a later synced batch does not vouch for an unsynced one.
      await this.#batch(pages, []);
    });
  }

  swapRoot({ expected, root, pages, deletions }: RootSwap): Promise<boolean> {
    return this.#writes.run(async () => {
      if ((await this.readRoot()) !== expected) return false;
      await this.#batch(pages, deletions, root);
      return true;
    });
  }

  delete(ids: readonly number[]): Promise<void> {
    return this.#writes.run(async () => {
      // Each start asks again for the last commit's deletions, and should then write nothing.
      const deletions = this.#wrote ? ids : await this.#stored(ids);
      if (deletions.length > 0) await this.#batch(new Map(), deletions);
    });
  }

  async list(first: number): Promise<number[]> {
    try {
      const keys = await this.database.keys({ gte: pageKey(first), lt: END_OF_PAGES }).all();
      const ids = keys.map((key) => Number(key.readBigUInt64BE(1)));
      return ids.length === 0 ? ids : await this.#trash.without(ids);
    } catch (error) {
      throw translate(error, 'read', this.address.path);
    }
  }

  async shrink(): Promise<void> {
    await this.#reclaimer.reclaim(true);
    await this.#writes.run(() => this.#batch(new Map(), []));
  }

  override async close(): Promise<void> {
    // These only spare the next start from reading the trash and a long log, so their failure is of no consequence.
    if (this.#wrote) this.#writes.run(() => this.#trash.empty()).catch(() => {});
    if (this.#wroteInBulk) this.#writes.run(() => emptyLog(this.database)).catch(() => {});
    await this.#writes.settled();
    // A command that only read does not keep its user waiting for the waste of others.
    if (this.#wrote) await this.#reclaimer.reclaim();
    this.witness.close();
    this.#root = undefined;
    await super.close();
    await this.#hold?.release();
  }

  /** Those of the pages that exist. `hasMany` would seek, and a seek walks over all the deleted keys in its way. */
  async #stored(ids: readonly number[]): Promise<number[]> {
    const stored: number[] = [];
    for (let start = 0; start < ids.length; start += PAGES_PER_CHECK) {
      const some = ids.slice(start, start + PAGES_PER_CHECK);
      const keys = some.map((id) => pageKey(id));
      const pages: (Buffer | undefined)[] = await this.database.getMany(keys, READ_OPTIONS);
      stored.push(...some.filter((_, i) => pages[i] !== undefined));
    }
    return stored.length === 0 ? stored : this.#trash.without(stored);
  }

  async #batch(pages: Pages, deletions: readonly number[], root?: string): Promise<void> {
    if (this.#trash.mayHold(pages)) await this.#trash.empty();
    const operations: Operation[] = [];
    for (const [id, value] of pages) operations.push(operation(pageKey(id), value));
    this.#trash.add(pages, deletions, operations);
    if (root !== undefined) operations.push(operation(ROOT_KEY, Buffer.from(root)));
    if (this.#delay) await this.#delay;
    // A file with nothing but new pages overlaps no other, and is never merged.
    if (root !== undefined || pages.size === 0) {
      const live = this.#reclaimer.liveBytesAfter(pages, deletions.length);
      operations.push(operation(LIVE_KEY, Buffer.from(String(live))));
    }
    if (root !== undefined) this.#root = undefined;
    await writeBatch(this.database, operations);
    if (root !== undefined) this.#root = root;
    this.#wrote = true;
    this.#delay = this.#reclaimer.record(pages, deletions.length);
  }

  /** The range must end among the pages that there are, or LevelDB would go on with each new file while writes last. */
  async #compact(whole: boolean): Promise<void> {
    const highestDeleted = await this.#writes.run(() => this.#trash.empty());
    const last = (!whole && highestDeleted) || this.#trash.newest;
    await this.database.compactRange(pageKey(0), last === 0 ? END_OF_PAGES : pageKey(last));
  }
}

/**
 * Opens a database for its one writer. Given a path, it holds the folder until it is closed. Given the address of a
 * folder that is held already, it leaves that to the holder.
 */
export async function openLevelPageStore(place: string | FolderAddress, options?: FolderOptions): Promise<PageStore> {
  const hold = typeof place === 'string' ? await holdFolder(place, options) : undefined;
  const address = hold?.address ?? (place as FolderAddress);
  let database: Database | undefined;
  let pages: JournalledPageStore | undefined;
  try {
    database = await openHeld(address);
    // The writer before may have failed halfway through a batch, and LevelDB would append to the torn log.
    if (options?.takingOver) await emptyLog(database);
    const live = Number((await database.get(LIVE_KEY).catch(() => undefined))?.toString() ?? NaN);
    const liveBytes = Math.min(await sizeOfPages(database), live >= 0 ? live : Infinity);
    pages = new JournalledPageStore(new LevelPageStore(database, liveBytes, hold), address.path);
    await pages.recover();
    return pages;
  } catch (error) {
    await (pages ?? database)?.close();
    await hold?.release();
    throw error;
  }
}

/** Opens a folder that this process holds for reading, beside its writer. */
export async function openLevelPageSource(address: FolderAddress): Promise<PageSource> {
  return new FolderPageSource(await openHeld(address));
}
