// Reads and writes the file of a backup. A new one gets its name only once it is complete and on disk.
import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { messageOf, TrefoilError } from '../rdf/errors.js';
import { BACKUP_MARK } from '../store/operations/backup.js';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const READ_BYTES = 1 << 20;
const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

function failure(action: 'read' | 'write', path: string, cause: unknown): TrefoilError {
  if (cause instanceof TrefoilError) return cause;
  const { code = '' } = cause as NodeJS.ErrnoException;
  const missing = action === 'read' ? 'there is no such file' : 'its folder does not exist';
  const reason = code === 'ENOENT' ? missing : (REASONS[code] ?? messageOf(cause));
  return new TrefoilError('IO', `Could not ${action} ${path}: ${reason}.`, { cause });
}

export async function* readBackupFile(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* path === '-' ? process.stdin : (await open(path)).createReadStream({ highWaterMark: READ_BYTES });
  } catch (cause) {
    throw failure('read', path, cause);
  }
}

/** Where a backup for this path goes. A slip of the hand must not replace anything but an earlier backup. */
async function replaceable(path: string): Promise<string> {
  const stats = await stat(path).catch(() => undefined);
  if (stats === undefined) return path;
  if (stats.isFile()) {
    const file = await open(path);
    const { buffer } = await file.read(Buffer.alloc(BACKUP_MARK.length)).finally(() => file.close());
    if (stats.size === 0 || buffer.toString('latin1') === BACKUP_MARK) return realpath(path);
  }
  throw new TrefoilError('INVALID_ARGUMENT', `${path} exists and is not a backup. Name a new file.`);
}

async function syncFolder(path: string): Promise<void> {
  // Not every system can open or sync a folder.
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

/** Returns the file's size. If the chunks fail, an earlier backup at the path stays as it was. */
export async function writeBackupFile(path: string, chunks: Chunks, signal: AbortSignal): Promise<number> {
  let partial: string | undefined;
  let size = 0;
  try {
    const target = await replaceable(path);
    partial = `${target}.${randomUUID().slice(0, 8)}.partial`;
    const file = await open(partial, 'ax', (await stat(target).catch(() => undefined))?.mode);
    try {
      for await (const chunk of chunks) {
        signal.throwIfAborted();
        await file.appendFile(chunk);
        size += chunk.length;
      }
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(partial, target);
    await syncFolder(dirname(target));
    return size;
  } catch (cause) {
    if (partial) await rm(partial, { force: true }).catch(() => undefined);
    throw failure('write', path, signal.aborted ? signal.reason : cause);
  }
}
