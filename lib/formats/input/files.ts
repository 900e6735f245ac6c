// Files and folders on disk, with errors that say what is wrong in plain words.
import { createReadStream, type Stats } from 'node:fs';
import { type FileHandle, open, readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { extensionOf, formatByFileName } from '../registry.js';

const CHUNK_BYTES = 256 * 1024;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
};

export function cannotRead(file: string, cause: unknown): TrefoilError {
  if (cause instanceof TrefoilError) return cause;
  const reason = REASONS[(cause as NodeJS.ErrnoException | undefined)?.code ?? ''] ?? messageOf(cause);
  return new TrefoilError('IO', `Cannot read ${file}: ${reason}.`, { file, cause });
}

export function statFile(path: string): Promise<Stats> {
  return stat(path).catch((error: unknown) => Promise.reject(cannotRead(path, error)));
}

export function openFile(path: string): Promise<FileHandle> {
  return open(path).catch((error: unknown) => Promise.reject(cannotRead(path, error)));
}

/** Opens the file when its first bytes are asked for. */
export async function* readFileBytes(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>;
}

// A folder's .html, .json, .xml and .txt files are seldom RDF, so they are read only when named.
function isDataFile(name: string): boolean {
  const format = formatByFileName(name);
  return format ? format.syntax !== 'html' : extensionOf(name) === 'owl';
}

/** The RDF files in and below a folder, by name. Hidden ones are left out, and a link is followed once. */
export async function listDataFiles(
  folder: string,
  onSkip?: (path: string) => void,
  seen = new Set<string>(),
): Promise<string[]> {
  const fail = (error: unknown): Promise<never> => Promise.reject(cannotRead(folder, error));
  const real = await realpath(folder).catch(fail);
  if (seen.has(real)) return [];
  seen.add(real);
  const lists: string[][] = [];
  const entries = await readdir(folder, { withFileTypes: true }).catch(fail);
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith('.')) continue;
    const path = join(folder, entry.name);
    const target = entry.isSymbolicLink() ? await stat(path).catch(() => entry) : entry;
    if (target.isDirectory()) lists.push(await listDataFiles(path, onSkip, seen));
    else if (isDataFile(entry.name)) lists.push([path]);
    else onSkip?.(path);
  }
  return lists.flat();
}
