// An open database: one writer and a pool of readers, each in a thread of its own. The library and the server are both
// built on this, and it is not exported.
import { rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isClusterUrl } from '../store/cluster/location.js';
import { type FolderHold, holdFolder } from '../store/pages/level-hold.js';
import type { Root } from '../store/root.js';
import { cancelOnAbort } from './activity.js';
import type { ClusterNode } from './cluster/node.js';
import { type Consumer, Job, type JobOptions } from './pool/job.js';
import { Pool, type PoolOptions } from './pool/pool.js';
import type { ReadTask } from './pool/protocol.js';
import { cancelled, type TaskName } from './threads.js';
import type { WriteTask } from './writer/protocol.js';
import { Spool } from './writer/spool.js';
import { Writer, type WriteRequestOptions } from './writer/writer.js';

export interface DatabaseOptions extends Partial<PoolOptions> {
  /** A folder or a nats:// URL. Without one, the database is temporary. */
  readonly path?: string;
  /** Whether to make a database at the path if there is none. */
  readonly create?: boolean;
  /** Without it, as many as the database kept before. */
  readonly keepVersions?: number;
}

/** One more than there are cores, since one is kept for quick queries. */
export const DEFAULT_WORKERS = Math.min(Math.max(availableParallelism(), 2), 8) + 1;
export const DEFAULT_CACHE_BYTES = 192 << 20;

interface Abortable {
  readonly signal?: AbortSignal;
}

export class Database {
  readonly pool: Pool;
  readonly writer: Writer;
  readonly cluster: ClusterNode | undefined;
  readonly #cleanUp: () => Promise<void>;
  #closing: Promise<void> | undefined;

  private constructor(writer: Writer, options: PoolOptions, cleanUp: () => Promise<void>, cluster?: ClusterNode) {
    this.cluster = cluster;
    this.writer = writer;
    this.pool = new Pool(writer.address, writer.versions, options);
    this.#cleanUp = cleanUp;
  }

  static async open(options: DatabaseOptions = {}): Promise<Database> {
    const { workers = DEFAULT_WORKERS, maxQueue = Infinity, cacheSize = DEFAULT_CACHE_BYTES } = options;
    const temporary = options.path === undefined;
    const path = options.path ?? (await mkdtemp(join(tmpdir(), 'trefoil-')));
    const remove = (): void => {
      process.off('exit', remove);
      if (temporary) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
    };
    if (temporary) process.on('exit', remove);
    const create = temporary || Boolean(options.create);
    // This thread has the pages open from before the others start until they have all ended.
    let cluster: ClusterNode | undefined;
    let folder: FolderHold | undefined;
    const cleanUp = async (): Promise<void> => {
      await (cluster?.leave() ?? folder?.release());
      remove();
    };
    let database: Database | undefined;
    try {
      const { address } = isClusterUrl(path)
        ? (cluster = await (await import('./cluster/node.js')).ClusterNode.join(path, create))
        : (folder = await holdFolder(path, { create }));
      const writer = await Writer.open(address, maxQueue, options.keepVersions);
      database = new Database(writer, { workers, maxQueue, cacheSize }, cleanUp, cluster);
      await cluster?.attach(database.pool);
      return database;
    } catch (error) {
      await (database?.close() ?? cleanUp());
      throw error;
    }
  }

  /** The latest version, with the sizes of its indexes. */
  get root(): Root {
    return this.writer.versions.latest;
  }

  /** In a cluster, makes `root` this version or a later one, or else the latest that any node has acknowledged. */
  async catchUp(version = Infinity): Promise<void> {
    if (version > this.root.version) await this.cluster?.reach(version);
  }

  /** Starts a task in a query worker. */
  start<Args, Result>(
    task: TaskName<ReadTask<Args, Result>>,
    args: Args,
    options: JobOptions,
    consumer: Consumer<Result>,
  ): Job {
    if (options.version !== undefined) return this.#startAt(options.version, task, args, options, consumer);
    const job = new Job(task.url, args, options, consumer);
    this.pool.submit(job);
    return job;
  }

  /** Runs a task that only returns a value in a query worker. */
  read<Args, Result>(
    task: TaskName<ReadTask<Args, Result>>,
    args: Args,
    options: JobOptions & Abortable,
  ): Promise<Result> {
    if (options.signal?.aborted) return Promise.reject(cancelled(options.signal.reason));
    let stopListening: (() => void) | undefined;
    return new Promise<Result>((done, failed) => {
      const job = this.start(task, args, options, { part: (_part, _label, release) => release(), done, failed });
      stopListening = cancelOnAbort(job, options.signal);
    }).finally(() => stopListening?.());
  }

  /** Runs a task in the writer, and resolves once its writes are durable. */
  async write<Args, Result>(
    task: TaskName<WriteTask<Args, Result>>,
    args: Args,
    options: WriteRequestOptions & Abortable,
  ): Promise<Result> {
    if (options.signal?.aborted) throw cancelled(options.signal.reason);
    const write = this.writer.submit(task.url, args, options);
    return (await write.result.finally(cancelOnAbort(write, options.signal))) as Result;
  }

  /** For bytes on their way to the writer. It is on the database's disk. */
  spool(): Spool {
    return new Spool(this.writer.address.path);
  }

  /** Cancels the queries, and waits for the writes. */
  close(): Promise<void> {
    return (this.#closing ??= (async () => {
      await Promise.all([this.pool.close(), this.writer.close()]);
      await this.#cleanUp();
    })());
  }

  #startAt<Args, Result>(
    version: number,
    task: TaskName<ReadTask<Args, Result>>,
    args: Args,
    options: JobOptions,
    consumer: Consumer<Result>,
  ): Job {
    const { versions } = this.writer;
    const root = versions.hold(versions.find(version));
    const releasing: Consumer<Result> = {
      part: (part, label, release) => consumer.part(part, label, release),
      done: (result, rest, label) => {
        versions.release(root);
        consumer.done(result, rest, label);
      },
      failed: (error) => {
        versions.release(root);
        consumer.failed(error);
      },
    };
    try {
      return this.start(task, args, { ...options, version: undefined, root }, releasing);
    } catch (error) {
      versions.release(root);
      throw error;
    }
  }
}
