// Opens a database for one transaction, so that a first load which fails leaves no empty database behind.
import { existsSync } from 'node:fs';
import { readdir, rm, rmdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { isClusterUrl } from '../store/cluster/location.js';
import { isDatabaseEntry } from '../store/pages/level-folder.js';
import { openPageStore } from '../store/pages/open.js';
import { Store, type StoreOptions } from '../store/store.js';
import type { Transaction } from '../store/transaction.js';

/** The folder and those of its parents that do not exist, innermost first. */
function missingFolders(path: string): string[] {
  return existsSync(path) || dirname(path) === path ? [] : [path, ...missingFolders(dirname(path))];
}

async function undoCreation(path: string, folders: readonly string[]): Promise<void> {
  for (const name of await readdir(path)) {
    if (isDatabaseEntry(name)) await rm(join(path, name), { recursive: true });
  }
  for (const folder of folders) await rmdir(folder);
}

export function writeToDatabase<Result>(
  path: string,
  options: StoreOptions,
  body: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  return withDatabase(path, options, (store) => store.transact(body));
}

export async function withDatabase<Result>(
  path: string,
  options: StoreOptions,
  work: (store: Store) => Promise<Result>,
): Promise<Result> {
  const folders = missingFolders(resolve(path));
  const before = await readdir(path).catch(() => []);
  const store = await Store.open(await openPageStore(path, { create: true, fewFiles: true }), options);
  let unused = false;
  try {
    return await work(store);
  } catch (error) {
    unused = !before.some(isDatabaseEntry) && store.versions().every(({ version }) => version === 0);
    throw error;
  } finally {
    await store.close();
    // The failure of the load is the one to report.
    // Another node may be about to write to an empty database in a cluster.
    if (unused && !isClusterUrl(path)) await undoCreation(path, folders).catch(() => undefined);
  }
}
