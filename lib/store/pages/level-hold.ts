// Opens the LevelDB in a database's folder for a process, and keeps it open while that process's threads come and go.
// They all share one instance, which has the block cache of the handle that was opened first. classic-level frees that
// cache when it closes the handle, and the next read through any other would crash the process.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { DatabaseOptions } from 'level';
import type { TrefoilError } from '../../rdf/errors.js';
import { type Database, openLevel } from './level-database.js';
import { databaseFolder, WRITER_LOCK } from './level-folder.js';
import type { FolderAddress } from './page-store.js';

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

export interface HoldOptions {
  /** Without it, a missing database is an error. */
  readonly create?: boolean;
  /** Keeps as few files open as LevelDB allows. It maps them into memory, where what was read counts as resident. */
  readonly fewFiles?: boolean;
}

export interface FolderHold {
  readonly address: FolderAddress;
  /** Comes after all that was opened with the address has been closed. */
  release(): Promise<void>;
}

/**
 * LevelDB's lock keeps out other processes, but all threads of this one share it. An empty database that is not shared
 * keeps out a second holder among them, and is let go even if its thread is terminated.
 */
async function lock(folder: string, path: string): Promise<Database> {
  const location = join(folder, WRITER_LOCK);
  try {
    return await openLevel(location, {}, path);
  } catch (error) {
    if ((error as TrefoilError).code === 'DATABASE_LOCKED') throw error;
    await rm(location, { recursive: true, force: true }).catch(() => Promise.reject(error as TrefoilError));
    return openLevel(location, {}, path);
  }
}

/** The holder sees to it that only one thread at a time writes. */
export async function holdFolder(path: string, { create = false, fewFiles }: HoldOptions = {}): Promise<FolderHold> {
  const folder = await databaseFolder(path, create);
  const locked = await lock(folder, path);
  try {
    const first = await openLevel(folder, { ...OPTIONS, ...(fewFiles && FEW_FILES), createIfMissing: create }, path);
    return { address: { kind: 'level', path: folder }, release: () => first.close().finally(() => locked.close()) };
  } catch (error) {
    await locked.close();
    throw error;
  }
}

/** Another handle on the LevelDB of a folder that this process holds. */
export function openHeld({ path }: FolderAddress): Promise<Database> {
  return openLevel(path, { ...OPTIONS, createIfMissing: false }, path);
}
