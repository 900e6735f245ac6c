// The database as programs use it. Queries and writes run in other threads, so none of them holds up the event loop.
import { Database } from './database.js';
import { checkAmount, checkOptions, invalid } from './library/arguments.js';
import type { Limits } from './library/backend.js';
import { DatabaseBackend } from './library/database-backend.js';
import { Model } from './library/model.js';
import { checkOpenOptions, type OpenOptions } from './library/open-options.js';

export interface Version {
  version: number;
  /** When it was committed. */
  time: Date;
  quads: number;
}

const backends = new WeakMap<Trefoil, DatabaseBackend>();

/** What is behind the public object, for the server and the toolkit. */
export function partsOfTrefoil(db: Trefoil): DatabaseBackend {
  return backends.get(db) ?? invalid('Expected a database from Trefoil.open().');
}

export class Trefoil extends Model {
  readonly #backend: DatabaseBackend;

  private constructor(backend: DatabaseBackend) {
    if (!(backend instanceof DatabaseBackend)) invalid('Use await Trefoil.open() in place of new Trefoil().');
    super(backend);
    this.#backend = backend;
    backends.set(this, backend);
  }

  static async open(options: OpenOptions = {}): Promise<Trefoil> {
    checkOpenOptions(options);
    const { path, unionDefaultGraph, queryMemory, workers, keepVersions, allowedHosts = [] } = options;
    const settings = { unionDefaultGraph, memoryLimit: queryMemory, outbound: { hosts: [...allowedHosts] } };
    return new Trefoil(
      new DatabaseBackend(await Database.open({ path, create: true, workers, keepVersions }), settings),
    );
  }

  /**
   * Commits what `body` writes through `tx`, all of it or none, and gives what `body` returns. Other writes wait
   * meanwhile. In a cluster `body` is called again if another node commits first, so it should have no other effects.
   */
  async transaction<Result>(body: (tx: Model) => Result | Promise<Result>, options: Limits = {}): Promise<Result> {
    if (typeof body !== 'function') invalid('transaction() takes a function, as in async (tx) => { … }.');
    checkOptions(options, ['signal', 'timeout']);
    return this.#backend.transaction((backend) => body(new Model(backend)), options);
  }

  /** The versions that queries can read, oldest first. The last is the latest. */
  versions(): Version[] {
    this.#backend.checkOpen();
    const { kept } = this.#backend.database.writer.versions;
    return kept.map(({ version, time, trees }) => ({ version, time: new Date(time), quads: trees.spog.size }));
  }

  /**
   * In a cluster, lets later reads see this version, or without one every write that any node has acknowledged so far.
   * Gives the latest version.
   */
  async catchUp(version?: number): Promise<number> {
    checkAmount('version', version, 0);
    this.#backend.checkOpen();
    const { database } = this.#backend;
    await database.catchUp(version);
    if (version !== undefined && version > database.root.version) database.writer.versions.find(version);
    return database.root.version;
  }

  /** Waits for the writes that were begun, and cancels the queries. A temporary database is deleted. */
  close(): Promise<void> {
    return this.#backend.close();
  }
}
