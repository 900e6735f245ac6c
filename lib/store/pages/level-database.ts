// What the page store needs of LevelDB: its keys, its batches, and its errors as Trefoil's.
import type { DatabaseOptions, Level } from 'level';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { corruption } from './format.js';

/** On Node.js, `level` is classic-level, which can also compact. */
export type Database = Level<Buffer, Buffer> & {
  approximateSize(start: Buffer, end: Buffer): Promise<number>;
  compactRange(start: Buffer, end: Buffer): Promise<void>;
  /** What `batch` calls once it has copied each operation, which takes three times as long. It must be open. */
  _batch(operations: Operation[], options: typeof SYNCED): Promise<void>;
};

export interface Operation {
  readonly type: 'put' | 'del';
  readonly key: Buffer;
  readonly value: Buffer | undefined;
  readonly keyEncoding: 'buffer';
  readonly valueEncoding: 'buffer';
}

const PAGE_MARK = 0x70;
export const ROOT_KEY = Buffer.from('root');
export const NEXT_ID_KEY = Buffer.from('unreserved');
/** An estimate of the bytes in use, from which the next start knows how much is waste. */
export const LIVE_KEY = Buffer.from('used');
export const END_OF_PAGES = Buffer.of(PAGE_MARK + 1);
const SYNCED = { sync: true };

export function pageKey(id: number, key: Buffer = Buffer.allocUnsafe(9)): Buffer {
  const upper = Math.floor(id / 2 ** 32);
  key[0] = PAGE_MARK;
  for (let byte = 0; byte < 4; byte++) {
    key[4 - byte] = upper >>> (8 * byte);
    key[8 - byte] = id >>> (8 * byte);
  }
  return key;
}

/** Without a value it is a deletion. */
export function operation(key: Buffer, value?: Buffer): Operation {
  return { type: value === undefined ? 'del' : 'put', key, value, keyEncoding: 'buffer', valueEncoding: 'buffer' };
}

/** Writes all operations or none, and syncs. A chained batch would keep its copy of them until it is collected. */
export function writeBatch(database: Database, operations: Operation[]): Promise<void> {
  // A database that is not open refuses the public call.
  return database.status === 'open' ? database._batch(operations, SYNCED) : database.batch([]);
}

export function translate(error: unknown, action: string, path: string): TrefoilError {
  const { code, cause } = error as { code?: string; cause?: unknown };
  if (code === 'LEVEL_DATABASE_NOT_OPEN' && cause !== undefined) return translate(cause, action, path);
  if (code === 'LEVEL_DATABASE_NOT_OPEN') return new TrefoilError('CLOSED', `The database at ${path} is closed.`);
  if (code === 'LEVEL_CORRUPTION') return corruption(`LevelDB reports "${messageOf(error)}"`, error);
  if (code === 'LEVEL_LOCKED') {
    const message = `The database at ${path} is in use. Stop the program that has it open, or go through its server.`;
    return new TrefoilError('DATABASE_LOCKED', message, { cause: error });
  }
  return new TrefoilError('IO', `Could not ${action} the database at ${path}: ${messageOf(error)}`, { cause: error });
}

export async function openLevel(
  location: string,
  options: DatabaseOptions<Buffer, Buffer>,
  path: string,
): Promise<Database> {
  const { Level } = await import('level');
  const database = new Level<Buffer, Buffer>(location, options);
  try {
    await database.open();
  } catch (error) {
    throw translate(error, 'open', path);
  }
  return database as Database;
}
