// The page store in a LevelDB folder. Its keys ascend as pages are written, so LevelDB seldom has to merge its files.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { BatchOperation, DatabaseOptions, Level } from 'level';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { corruption } from './format.js';
import { databaseFolder } from './level-folder.js';
import { type Compactable, Reclaimer } from './level-reclaimer.js';
import { FileWitness } from './level-witness.js';
import type { PageAddress, Pages, PageSource, PageStore, RootSwap } from './page-store.js';

/** On Node.js, `level` is classic-level, which can also compact. */
type Database = Level<Buffer, Buffer> & {
  approximateSize(start: Buffer, end: Buffer): Promise<number>;
  compactRange(start: Buffer, end: Buffer): Promise<void>;
};

type Operation = BatchOperation<Database, Buffer, Buffer>;

const PAGE_MARK = 0x70;
const ROOT_KEY = Buffer.from('root');
const NEXT_ID_KEY = Buffer.from('unreserved');
/** An estimate of the bytes in use, from which the next start knows how much is waste. */
const LIVE_KEY = Buffer.from('used');
const END_OF_PAGES = Buffer.of(PAGE_MARK + 1);
const WRITER_LOCK = 'writer-lock';

const OPTIONS: DatabaseOptions<Buffer, Buffer> = {
  keyEncoding: 'buffer',
  valueEncoding: 'buffer',
  multithreading: true,
  // Pages are cached above this layer, and nearly every one is a block of its own.
  cacheSize: 0,
  blockSize: 2048,
  writeBufferSize: 8 << 20,
  maxFileSize: 8 << 20,
};
const FEW_FILES = { maxOpenFiles: 74 };
const PAGES_PER_CHECK = 512;
const SYNCED = { sync: true };
const READ_OPTIONS = { keyEncoding: 'buffer', valueEncoding: 'buffer', fillCache: false };

function pageKey(id: number, key: Buffer = Buffer.allocUnsafe(9)): Buffer {
  const upper = Math.floor(id / 2 ** 32);
  key[0] = PAGE_MARK;
  for (let byte = 0; byte < 4; byte++) {
    key[4 - byte] = upper >>> (8 * byte);
    key[8 - byte] = id >>> (8 * byte);
  }
  return key;
}

/**
 * Without a value it is a deletion. `level` copies each operation and adds the fields that it lacks, which takes twice as
 * long as the rest of an unsynced batch, so this has them all.
 */
function operation(key: Buffer, value?: Buffer): Operation {
  const type = value === undefined ? 'del' : 'put';
  return { sync: true, type, key, value, keyEncoding: 'buffer', valueEncoding: 'buffer' } as Operation;
}

function compactable(database: Database): Compactable {
  return {
    size: () => database.approximateSize(pageKey(0), END_OF_PAGES),
    compact: () => database.compactRange(pageKey(0), END_OF_PAGES),
  };
}

function translate(error: unknown, action: string, path: string): TrefoilError {
  const { code, cause } = error as { code?: string; cause?: unknown };
  if (code === 'LEVEL_DATABASE_NOT_OPEN' && cause !== undefined) return translate(cause, action, path);
  if (code === 'LEVEL_DATABASE_NOT_OPEN') return new TrefoilError('CLOSED', `The database at ${path} is closed.`);
  if (code === 'LEVEL_CORRUPTION') return corruption(`LevelDB reports "${messageOf(error)}"`, error);
  if (code === 'LEVEL_LOCKED') {
    const message = `The database at ${path} is in use. Stop the program that has it open, or go through its server.`;
    return new TrefoilError('DATABASE_LOCKED', message, { cause: error });
  }
  return new TrefoilError('IO', `Could not ${action} the database at ${path}: ${messageOf(error)}`, { cause: error });
}

async function openLevel(location: string, options: DatabaseOptions<Buffer, Buffer>, path: string): Promise<Database> {
  const { Level } = await import('level');
  const database = new Level<Buffer, Buffer>(location, options);
  try {
    await database.open();
  } catch (error) {
    throw translate(error, 'open', path);
  }
  return database as Database;
}

/**
 * LevelDB's lock keeps out other processes, but all threads of this one share it. An empty database that is not shared
 * keeps out a second writer among them, and is let go even if its thread is terminated.
 */
async function lockOutOtherThreads(folder: string, path: string): Promise<Database> {
  const location = join(folder, WRITER_LOCK);
  try {
    return await openLevel(location, {}, path);
  } catch (error) {
    if ((error as TrefoilError).code === 'DATABASE_LOCKED') throw error;
    await rm(location, { recursive: true, force: true });
    return openLevel(location, {}, path);
  }
}

class LevelPageSource implements PageSource {
  readonly address: PageAddress;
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

class LevelPageStore extends LevelPageSource implements PageStore {
  readonly exclusive = true;
  readonly scratchFolder = this.address.path;
  readonly witness = new FileWitness(this.address.path);
  readonly #reclaimer: Reclaimer;
  readonly #lock: Database;
  #writes: Promise<unknown> = Promise.resolve();
  #failure: TrefoilError | undefined;
  #wroteInBulk = false;
  #wrote = false;
  /** What the next batch waits for, when writes outrun the reclaimer. */
  #delay: Promise<void> | undefined;

  constructor(database: Database, reclaimer: Reclaimer, lock: Database) {
    super(database);
    this.#reclaimer = reclaimer;
    this.#lock = lock;
  }

  async readRoot(): Promise<string | undefined> {
    return this.get(ROOT_KEY)?.toString();
  }

  reserveIds(count: number): Promise<number> {
    return this.#inTurn(async () => {
      const first = Number(this.get(NEXT_ID_KEY)?.toString() ?? 1);
      await this.database.put(NEXT_ID_KEY, Buffer.from(String(first + count)), SYNCED);
      return first;
    });
  }

  write(pages: Pages): Promise<void> {
    return this.#inTurn(async () => {
      // A file with both the root and the first pages would span all later ones, and be merged with each of them.
      if (!this.#wroteInBulk) await this.#emptyLog();
      this.#wroteInBulk = true;
      // LevelDB leaves a full log without syncing it, so a later synced batch does not vouch for an unsynced one.
      await this.#batch(pages, []);
    });
  }

  swapRoot({ expected, root, pages, deletions }: RootSwap): Promise<boolean> {
    return this.#inTurn(async () => {
      if (this.get(ROOT_KEY)?.toString() !== expected) return false;
      await this.#batch(pages, deletions, root);
      return true;
    });
  }

  delete(ids: readonly number[]): Promise<void> {
    return this.#inTurn(async () => {
      // Each start asks again for the last commit's deletions, and should then write nothing.
      // `hasMany` would seek, and a seek to a deleted key walks over all the deleted keys after it.
      const deletions: number[] = [];
      for (let start = 0; start < ids.length; start += PAGES_PER_CHECK) {
        const some = ids.slice(start, start + PAGES_PER_CHECK);
        const keys = some.map((id) => pageKey(id));
        const pages: (Buffer | undefined)[] = await this.database.getMany(keys, READ_OPTIONS);
        deletions.push(...some.filter((_, i) => pages[i] !== undefined));
      }
      if (deletions.length > 0) await this.#batch(new Map(), deletions);
    });
  }

  async list(first: number): Promise<number[]> {
    try {
      const keys = await this.database.keys({ gte: pageKey(first), lt: END_OF_PAGES }).all();
      return keys.map((key) => Number(key.readBigUInt64BE(1)));
    } catch (error) {
      throw translate(error, 'read', this.address.path);
    }
  }

  async shrink(): Promise<void> {
    await this.#reclaimer.reclaim(true);
    await this.#inTurn(() => this.#batch(new Map(), []));
  }

  override async close(): Promise<void> {
    // This only spares the next start from replaying a long log, so its failure is of no consequence.
    if (this.#wroteInBulk) this.#inTurn(() => this.#emptyLog()).catch(() => {});
    await this.#writes;
    // A command that only read does not keep its user waiting for the waste of others.
    if (this.#wrote) await this.#reclaimer.reclaim();
    this.witness.close();
    await super.close();
    await this.#lock.close();
  }

  /** It is given as an array, because a chained batch keeps its copy of the pages until it is collected. */
  async #batch(pages: Pages, deletions: readonly number[], root?: string): Promise<void> {
    const operations: Operation[] = [];
    for (const [id, value] of pages) operations.push(operation(pageKey(id), value));
    for (const id of deletions) operations.push(operation(pageKey(id)));
    if (root !== undefined) operations.push(operation(ROOT_KEY, Buffer.from(root)));
    if (this.#delay) await this.#delay;
    const live = this.#reclaimer.liveBytesAfter(pages, deletions.length);
    operations.push(operation(LIVE_KEY, Buffer.from(String(live))));
    await this.database.batch(operations, SYNCED);
    this.#wrote = true;
    this.#delay = this.#reclaimer.record(pages, deletions.length);
  }

  /** Compacting any range, even one without keys, first moves all that is in the log to a table file. */
  #emptyLog(): Promise<void> {
    return this.database.compactRange(Buffer.of(0), Buffer.of(0));
  }

  /** Refuses all writes after one fails: LevelDB would append them to a torn log, and drop them at the next start. */
  #inTurn<Result>(write: () => Promise<Result>): Promise<Result> {
    const result = this.#writes.then(async () => {
      if (this.#failure) {
        const message = `${this.#failure.message}. It takes no more writes until it is opened again.`;
        throw new TrefoilError(this.#failure.code, message, { cause: this.#failure });
      }
      try {
        return await write();
      } catch (error) {
        const failure = error instanceof TrefoilError ? error : translate(error, 'write to', this.address.path);
        if (failure.code !== 'CLOSED') this.#failure = failure;
        throw failure;
      }
    });
    this.#writes = result.catch(() => {});
    return result;
  }
}

/**
 * Opens a database's folder for its one writer. Without `create`, a missing database is an error. LevelDB maps its open
 * files into memory, where what was read of them counts as resident; `fewFiles` keeps as few open as it allows.
 */
export async function openLevelPageStore(
  path: string,
  { create = false, fewFiles = false }: { create?: boolean; fewFiles?: boolean } = {},
): Promise<PageStore> {
  const folder = await databaseFolder(path, create);
  const database = await openLevel(folder, { ...OPTIONS, ...(fewFiles && FEW_FILES), createIfMissing: create }, path);
  try {
    const pages = compactable(database);
    const live = Number((await database.get(LIVE_KEY).catch(() => undefined))?.toString() ?? NaN);
    const reclaimer = new Reclaimer(pages, Math.min(await pages.size(), live >= 0 ? live : Infinity));
    return new LevelPageStore(database, reclaimer, await lockOutOtherThreads(folder, path));
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** Opens a database's folder for reading, beside any writer in the same process. */
export async function openLevelPageSource(path: string): Promise<PageSource> {
  const folder = await databaseFolder(path, false);
  return new LevelPageSource(await openLevel(folder, { ...OPTIONS, createIfMissing: false }, path));
}
