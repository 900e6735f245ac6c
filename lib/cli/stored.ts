// What the commands that read a store in their own thread share: opening it, and taking its size.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { LoadOptions } from '../load/load.js';
import type { ClusterReport } from '../store/cluster/member/member.js';
import type { Store, StoreOptions } from '../store/store.js';
import { reportLeftOut } from './output.js';

/** Never makes a database. */
export async function withStore<Result>(
  db: string,
  work: (store: Store) => Result | Promise<Result>,
  { uncached, ...options }: StoreOptions & { uncached?: boolean } = {},
): Promise<Result> {
  const [{ openPageStore }, { Store }] = await Promise.all([
    import('../store/pages/open.js'),
    import('../store/store.js'),
  ]);
  const store = await Store.open(await openPageStore(db, { uncached }), options);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** Works on a store in memory that holds these files. */
export async function withFiles<Result>(
  files: readonly string[],
  options: LoadOptions,
  work: (store: Store) => Promise<Result>,
): Promise<Result> {
  const [{ MemoryPageStore }, { Store }, { load }] = await Promise.all([
    import('../store/pages/memory.js'),
    import('../store/store.js'),
    import('../load/load.js'),
  ]);
  const store = await Store.open(new MemoryPageStore());
  try {
    await store.transact((tx) => load(tx, files, { onSkippedFile: reportLeftOut, ...options }));
    return await work(store);
  } finally {
    await store.close();
  }
}

export const EMPTY_DEFAULT_GRAPH = 'The default graph is empty. To read the named graphs, add --union-default-graph.';

/** Undefined unless the store is in a cluster. */
export async function clusterOf({ address }: Store): Promise<ClusterReport | undefined> {
  if (address?.kind !== 'cluster') return undefined;
  return (await import('../store/cluster/pages.js')).reportOnCluster(address);
}

/** The size of the files in a database's folder. */
export function bytesOnDisk(db: string): number {
  return readdirSync(db, { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .reduce((sum, { name }) => sum + (statSync(join(db, name), { throwIfNoEntry: false })?.size ?? 0), 0);
}
