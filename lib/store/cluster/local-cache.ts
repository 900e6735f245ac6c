// Copies of a cluster's pages in a LevelDB on this machine, which every thread reads and one fills. Pages are added to
// the newest of a few generations, and the oldest goes as a whole, so that nothing is rewritten to make room.
import type { DatabaseOptions, Level } from 'level';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { idOfIntactPage } from '../pages/format.js';
import { GENERATION } from './link/protocol.js';

type Database = Level<Buffer, Buffer> & { compactRange(start: Buffer, end: Buffer): Promise<void> };

const GENERATIONS = 4;
/** Past this, writers wait for the disk. */
const MAX_PENDING_BYTES = 16 << 20;
const FLUSH_AFTER_MS = 5;
const NOTE_KEY = Buffer.of(0xff);
const ENCODINGS = { keyEncoding: 'buffer', valueEncoding: 'buffer', fillCache: false };
const OPTIONS: DatabaseOptions<Buffer, Buffer> = {
  ...ENCODINGS,
  multithreading: true,
  cacheSize: 0,
  blockSize: 2048,
  maxFileSize: 8 << 20,
};

interface Note<Origin> {
  readonly origin: Origin;
  readonly generation: number;
  /** In the newest generation. */
  readonly bytes: number;
}

/** Positive floats sort like their bytes. */
function keyOf(generation: number, id: number): Buffer {
  const key = Buffer.allocUnsafe(12);
  key.writeUInt32BE(generation);
  key.writeDoubleBE(id, 4);
  return key;
}

async function openLevel(path: string): Promise<Database> {
  const { Level } = await import('level');
  const database = new Level<Buffer, Buffer>(path, OPTIONS);
  await database.open().catch((error: Error) => {
    const reason = messageOf(error.cause ?? error);
    throw new TrefoilError('IO', `Could not open the cache at ${path}: ${reason}. It is safe to delete that folder.`);
  });
  return database as Database;
}

export class CacheReader {
  protected readonly database: Database;
  protected readonly cells: Int32Array;

  protected constructor(database: Database, cells: Int32Array) {
    this.database = database;
    this.cells = cells;
  }

  static async open(path: string, cells: Int32Array): Promise<CacheReader> {
    return new CacheReader(await openLevel(path), cells);
  }

  /** A damaged copy counts as none. */
  read(id: number): Buffer | undefined {
    try {
      for (const generation of this.generations()) {
        const page = this.database.getSync<Buffer, Buffer>(keyOf(generation, id), ENCODINGS);
        if (page) return idOfIntactPage(page) === id ? page : undefined;
      }
    } catch {
      // The cluster has the page.
    }
    return undefined;
  }

  close(): Promise<void> {
    return this.database.close();
  }

  /** The newest first. */
  protected generations(): number[] {
    const newest = Atomics.load(this.cells, GENERATION);
    return Array.from({ length: Math.min(GENERATIONS, newest + 1) }, (_, age) => newest - age);
  }
}

/** An `Origin` names the state of the database when a page was last added. */
export class LocalCache<Origin> extends CacheReader {
  readonly #generationBytes: number;
  readonly #origin: () => Origin;
  readonly #pending = new Map<number, Buffer>();
  #pendingBytes = 0;
  #bytes = 0;
  #flushing: Promise<void> | undefined;
  /** Set once a write has failed, as on a full disk. What is there can still be read. */
  #stopped = false;

  private constructor(database: Database, cells: Int32Array, size: number, origin: () => Origin) {
    super(database, cells);
    this.#generationBytes = size / GENERATIONS;
    this.#origin = origin;
  }

  /** What an earlier process left is kept only if its origin is `trusted`. */
  static async take<Origin>(
    { path, cells, size }: { path: string; cells: Int32Array; size: number },
    origin: () => Origin,
    trusted: (origin: Origin) => Promise<boolean>,
  ): Promise<LocalCache<Origin>> {
    const cache = new LocalCache(await openLevel(path), cells, size, origin);
    const note = await cache.#readNote();
    if (note?.origin && (await trusted(note.origin))) {
      Atomics.store(cells, GENERATION, note.generation);
      cache.#bytes = note.bytes;
    } else if (note) {
      await cache.clear();
    }
    return cache;
  }

  override read(id: number): Buffer | undefined {
    return this.#pending.get(id) ?? super.read(id);
  }

  add(id: number, page: Buffer): void {
    if (this.#stopped || this.#pending.has(id) || page.length > this.#generationBytes) return;
    this.#pending.set(id, page);
    this.#pendingBytes += page.length;
    this.#flushing ??= this.#flush();
  }

  /** Resolves once there is room for more. */
  async room(): Promise<void> {
    if (this.#pendingBytes > MAX_PENDING_BYTES) await this.#flushing;
  }

  async remove(ids: readonly number[]): Promise<void> {
    await this.#flushing;
    const keys = this.generations().flatMap((generation) => ids.map((id) => keyOf(generation, id)));
    await this.database.batch(keys.map((key) => ({ type: 'del', key }))).catch(() => (this.#stopped = true));
  }

  async clear(): Promise<void> {
    await this.#flushing;
    await this.#drop(NOTE_KEY);
    await this.database.del(NOTE_KEY);
    this.#bytes = 0;
  }

  override async close(): Promise<void> {
    await this.#flushing;
    this.#stopped = true;
    await super.close();
  }

  /** One that cannot be read names no origin. */
  async #readNote(): Promise<Note<Origin | undefined> | undefined> {
    try {
      const text = await this.database.get(NOTE_KEY);
      return text && (JSON.parse(text.toString()) as Note<Origin>);
    } catch {
      return { origin: undefined, generation: 0, bytes: 0 };
    }
  }

  async #flush(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, FLUSH_AFTER_MS));
    try {
      while (this.#pending.size > 0) await this.#writeSome();
    } catch {
      this.#stopped = true;
      this.#pending.clear();
    }
    this.#pendingBytes = 0;
    this.#flushing = undefined;
  }

  async #writeSome(): Promise<void> {
    const generation = Atomics.load(this.cells, GENERATION);
    const some: [number, Buffer][] = [];
    for (const entry of this.#pending) {
      if (this.#bytes + entry[1].length > this.#generationBytes) break;
      this.#bytes += entry[1].length;
      some.push(entry);
    }
    if (some.length === 0) {
      Atomics.store(this.cells, GENERATION, generation + 1);
      this.#bytes = 0;
      return this.#drop(keyOf(Math.max(0, generation + 2 - GENERATIONS), 0));
    }
    const note: Note<Origin> = { origin: this.#origin(), generation, bytes: this.#bytes };
    await this.database.batch([
      ...some.map(([id, value]) => ({ type: 'put' as const, key: keyOf(generation, id), value })),
      { type: 'put', key: NOTE_KEY, value: Buffer.from(JSON.stringify(note)) },
    ]);
    for (const [id, page] of some) {
      this.#pending.delete(id);
      this.#pendingBytes -= page.length;
    }
  }

  async #drop(before: Buffer): Promise<void> {
    await this.database.clear({ lt: before });
    await this.database.compactRange(keyOf(0, 0), before);
  }
}
