// Starts and ends the thread that talks to a cluster.
import { randomUUID } from 'node:crypto';
import { Worker } from 'node:worker_threads';
import { TrefoilError } from '../../../rdf/errors.js';
import type { ClusterAddress } from '../../pages/page-store.js';
import { CacheReader } from '../local-cache.js';
import { parseClusterUrl } from '../url.js';
import { takeCacheFolder } from './cache-folder.js';
import { CELLS, ENDED, type Fault, type MemberSetup } from './protocol.js';

export interface JoinOptions {
  readonly create?: boolean;
  /** Leaves aside the cache that the address names, so that every page comes from the cluster. */
  readonly uncached?: boolean;
}

export interface Membership {
  readonly address: ClusterAddress;
  /** Gives up the lease. Every link is to be closed first. */
  leave(): Promise<void>;
}

export async function joinCluster(text: string, { create = false, uncached }: JoinOptions = {}): Promise<Membership> {
  const url = parseClusterUrl(text);
  const folder = await takeCacheFolder(uncached ? undefined : url.options.cache, url.name);
  const cells = new Int32Array(new SharedArrayBuffer(4 * CELLS));
  // The first handle on a shared LevelDB must outlast all others, however their threads end: see level-hold.ts.
  const first = await CacheReader.open(folder.path, cells).catch(async (error: unknown) => {
    await folder.release();
    throw error;
  });
  const address: ClusterAddress = { kind: 'cluster', path: folder.path, channel: randomUUID(), cells };
  // A program given on the command line has a flag that a thread cannot start with.
  const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
  const workerData: MemberSetup = { url, create, address };
  const thread = new Worker(new URL('member-thread.js', import.meta.url), { workerData, execArgv });
  const ended = new Promise((resolve) => thread.once('exit', resolve)).then(() => Atomics.store(cells, ENDED, 1));
  const fault = await new Promise<Fault | undefined>((resolve) => {
    thread.once('message', resolve).on('error', (error) => resolve({ code: 'IO', message: error.message }));
  });
  async function leave(): Promise<void> {
    thread.ref();
    thread.postMessage('leave');
    await ended;
    await first.close();
    await folder.release();
  }
  if (fault) {
    await leave();
    throw new TrefoilError(fault.code, fault.message);
  }
  thread.unref();
  let leaving: Promise<void> | undefined;
  return { address, leave: () => (leaving ??= leave()) };
}
