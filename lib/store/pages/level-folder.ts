// Decides whether a folder is a Trefoil database before LevelDB sees it, because LevelDB changes any folder it opens.
import { closeSync, existsSync, fsyncSync, openSync } from 'node:fs';
import { mkdir, open, readdir, readFile, realpath } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { checkFormat, corruption, FORMAT_VERSION } from './format.js';

const MARKER = 'TREFOIL';
export const WITNESS = 'ACKNOWLEDGED';
export const JOURNAL_FILE = /^journal-\d{16}$/;
export const WRITER_LOCK = 'writer-lock';
const MARKER_TEXT = /^Trefoil database, format (\d+)\r?\n/;
/** What a system puts in a folder that its user thinks of as empty. */
const SYSTEM_FILES = new Set(['lost+found', '.DS_Store', 'Thumbs.db', 'desktop.ini']);
const DATA_FILE = /\.(ldb|sst|log)$/;
const LEVELDB_FILE = /^(CURRENT|LOCK|LOG|LOG\.old|MANIFEST-\d+|\d+\.(log|ldb|dbtmp))$/;

/** Whether an entry of a database's folder is part of the database. */
export function isDatabaseEntry(name: string): boolean {
  return [MARKER, WITNESS, WRITER_LOCK].includes(name) || JOURNAL_FILE.test(name) || LEVELDB_FILE.test(name);
}

export function isDatabaseFolder(path: string): boolean {
  return existsSync(join(path, MARKER));
}

/** A new file is sure to survive a power cut only once its folder is synced. Windows cannot do that, and need not. */
export function syncFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const descriptor = openSync(folder, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function notADatabase(path: string, reason: string): TrefoilError {
  return new TrefoilError(
    'NOT_A_DATABASE',
    `${path} is not a Trefoil database: ${reason}. Name a database, or a new or empty folder to make one.`,
  );
}

async function entriesOf(path: string): Promise<string[]> {
  try {
    return (await readdir(path)).filter((name) => !SYSTEM_FILES.has(name));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return [];
    throw code === 'ENOTDIR' ? notADatabase(path, 'it is not a folder') : error;
  }
}

/** LevelDB syncs the folder itself, but not the entries that lead to it. */
async function makeFolder(path: string): Promise<void> {
  const outermost = await mkdir(path, { recursive: true });
  for (let made = path; outermost && made.length >= outermost.length; made = dirname(made)) syncFolder(dirname(made));
}

async function writeMarker(path: string): Promise<void> {
  await makeFolder(resolve(path));
  const file = await open(join(path, MARKER), 'w');
  try {
    await file.writeFile(`Trefoil database, format ${FORMAT_VERSION}\n`);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function checkFolder(path: string, create: boolean): Promise<void> {
  const entries = await entriesOf(path);
  const marker = entries.includes(MARKER) ? await readFile(join(path, MARKER), 'latin1') : '';
  // A crash while the database was being made can leave an empty marker.
  const empty = marker === '' && entries.every((name) => name === MARKER);
  if (!empty) {
    const format = MARKER_TEXT.exec(marker)?.[1];
    if (format === undefined) throw notADatabase(path, 'it holds other files');
    checkFormat(Number(format));
    if (entries.includes('CURRENT')) return;
    // LevelDB would start afresh, and delete the data.
    if (entries.some((name) => DATA_FILE.test(name) || JOURNAL_FILE.test(name)))
      throw corruption(`${join(path, 'CURRENT')} is missing`);
  }
  if (!create) {
    throw new TrefoilError(
      'DATABASE_NOT_FOUND',
      `There is no database at ${path}. Check the path, or load data first.`,
    );
  }
  if (empty) await writeMarker(path);
}

/** The real path of a database's folder, which is made if it is missing or empty and `create` is set. */
export async function databaseFolder(path: string, create: boolean): Promise<string> {
  try {
    await checkFolder(path, create);
    return await realpath(path);
  } catch (cause) {
    if (cause instanceof TrefoilError) throw cause;
    throw new TrefoilError('IO', `Could not open the database at ${path}: ${messageOf(cause)}`, { cause });
  }
}
