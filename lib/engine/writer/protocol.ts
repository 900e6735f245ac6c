// What the main thread and the writer say to each other, and the memory that they share.
import type { PageAddress } from '../../store/pages/page-store.js';
import type { Root } from '../../store/root.js';
import type { Transaction } from '../../store/transaction.js';
import type { QueryOptions } from '../answer.js';
import type { Failure, TaskSettings } from '../threads.js';

export type WriteOptions = QueryOptions & TaskSettings & { readonly signal: AbortSignal };

/** Work for the writer. It runs again if its transaction is undone for the sake of another. */
export type WriteTask<Args, Result> = (tx: Transaction, args: Args, options: WriteOptions) => Result | Promise<Result>;

/** The most writes in one commit. */
export const MAX_GROUP = 128;

/** The first cells, one for each write of the group, are set to cancel it. This one says which is running. */
export const RUNNING = MAX_GROUP;
export const NOBODY = -1;
/** Put in place of the running write by the main thread, before it ends the writer. Nothing is committed after that. */
export const DOOMED = -2;

export interface WriterData {
  readonly address: PageAddress;
  /** Whether it replaces a writer whose thread has ended. */
  readonly takingOver: boolean;
  readonly keepVersions?: number;
  readonly cells: Int32Array;
}

export interface Write {
  readonly task: string;
  readonly args: unknown;
  readonly settings: TaskSettings;
}

export type Outcome = { position: number; result: unknown } | { position: number; failure: Failure };

export type ToWriter =
  /** The next group is sent only when each write of this one has its outcome. */
  | { type: 'write'; group: Write[]; oldest: number }
  | { type: 'cancel'; position: number }
  /** No version before this one has a reader. */
  | { type: 'oldest'; version: number }
  | { type: 'close' };

export type FromWriter =
  | { type: 'open'; kept: Root[] }
  | { type: 'refused'; failure: Failure }
  /** `roots` are the kept versions that were not reported yet. */
  | { type: 'outcomes'; outcomes: Outcome[]; roots: Root[]; oldestKept: number };
