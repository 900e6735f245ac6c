// Finds the folder for a process's cache of pages. It is locked by an empty LevelDB that no thread shares, so the lock
// goes when the process does.
import { rmSync } from 'node:fs';
import { lstat, mkdir, mkdtemp, readdir, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Level } from 'level';
import { messageOf, TrefoilError } from '../../../rdf/errors.js';

export interface CacheFolder {
  readonly path: string;
  release(): Promise<void>;
}

const LOCK = 'lock';
const TEMPORARY_NAME = /^trefoil-cache-(\d+)-\w{6}$/;
/** A younger folder may be one that is about to be locked. */
const ABANDONED_AFTER_MS = 10_000;

/** The lasting folders that this thread has. To try the lock of one again would release it. */
const taken = new Set<string>();

/** Undefined if another process or thread has it. */
async function lock(folder: string): Promise<Level | undefined> {
  const database = new Level(join(folder, LOCK));
  try {
    await database.open();
    return database;
  } catch (error) {
    const cause = (error as Error).cause ?? error;
    if ((cause as NodeJS.ErrnoException).code === 'LEVEL_LOCKED') return undefined;
    throw cause;
  }
}

/** A process that was killed could not remove its temporary cache. */
async function removeIfAbandoned(path: string): Promise<void> {
  const [folder] = await Promise.all([lstat(path), lstat(join(path, LOCK))]);
  const own = folder.isDirectory() && folder.uid === (process.getuid?.() ?? folder.uid);
  const held = own && Date.now() - folder.mtimeMs > ABANDONED_AFTER_MS ? await lock(path) : undefined;
  await held?.close();
  if (held) await rm(path, { recursive: true, force: true });
}

async function temporaryFolder(): Promise<CacheFolder> {
  for (const name of await readdir(tmpdir()).catch(() => [])) {
    // To try a lock that this process holds would release it.
    const pid = Number(TEMPORARY_NAME.exec(name)?.[1] ?? process.pid);
    if (pid !== process.pid) await removeIfAbandoned(join(tmpdir(), name)).catch(() => {});
  }
  const path = await mkdtemp(join(tmpdir(), `trefoil-cache-${process.pid}-`));
  const remove = (): void => {
    process.off('exit', remove);
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  };
  process.on('exit', remove);
  const held = await lock(path);
  return { path, release: async () => (await held?.close(), remove()) };
}

/** Undefined if it is in use. */
async function lastingFolder(path: string): Promise<CacheFolder | undefined> {
  if (taken.has(path)) return undefined;
  taken.add(path);
  let held: Level | undefined;
  const release = async (): Promise<void> => {
    await held?.close();
    taken.delete(path);
  };
  try {
    held = await lock(path);
    return held && { path, release };
  } finally {
    if (!held) taken.delete(path);
  }
}

/** It is in `parent` and lasts, if that is given and no other process is using it. Otherwise it is temporary. */
export async function takeCacheFolder(parent: string | undefined, name: string): Promise<CacheFolder> {
  try {
    if (parent === undefined) return await temporaryFolder();
    const wanted = join(parent, `${name}.trefoil-cache`);
    await mkdir(wanted, { recursive: true, mode: 0o700 });
    return (await lastingFolder(await realpath(wanted))) ?? (await temporaryFolder());
  } catch (cause) {
    const remedy = 'Name another folder with "cache" in the nats:// address.';
    throw new TrefoilError('IO', `Could not keep a cache in ${parent ?? tmpdir()}: ${messageOf(cause)}. ${remedy}`, {
      cause,
    });
  }
}
