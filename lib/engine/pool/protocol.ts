// What the main thread and a query worker say to each other, and the memory that they share.
import type { MapResult, MapTask } from '../../exec/map-task.js';
import type { Sink } from '../../formats/results/format.js';
import type { PageAddress } from '../../store/pages/page-store.js';
import type { Root } from '../../store/root.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { QueryOptions } from '../answer.js';
import type { Failure, TaskSettings } from '../threads.js';

/** Where a task puts what is too large to return. Wait for any promise before the next call. */
export interface Output extends Sink {
  /** Reaches the consumer with the first bytes, to say what they are. */
  label: string;
  /** Sends a clonable value in place of bytes. */
  send(value: unknown): Promise<void> | undefined;
}

/** Work for a query worker. It may be stopped and started afresh until it has sent something, so it only reads. */
export type ReadTask<Args, Result> = (
  snapshot: Snapshot,
  args: Args,
  options: QueryOptions,
  output: Output,
) => Result | Promise<Result>;

/** A worker runs one job at a time, but can have this many that wait for their reader or for another server. */
export const SLOTS = 16;
/** Each slot has this many shared buffers, which its job fills in turn. */
export const BUFFERS_PER_SLOT = 4;
export const BUFFER_BYTES = 256 * 1024;

/** The first cells, one for each slot, are set to cancel its job. This one holds the slot whose job is computing. */
export const RUNNING = SLOTS;
export const NOBODY = -1;

export function bufferStart(slot: number, part: number): number {
  return (slot * BUFFERS_PER_SLOT + (part % BUFFERS_PER_SLOT)) * BUFFER_BYTES;
}

export interface WorkerData {
  readonly address: PageAddress;
  readonly cacheSize: number;
  /** Whether there are enough workers for one to help another. */
  readonly helped: boolean;
  readonly cells: Int32Array;
  readonly buffers: SharedArrayBuffer;
}

export type ToWorker =
  /** The root and the settings are left out if they are those of the job before. */
  | { type: 'run'; slot: number; task: string; args: unknown; root?: Root; settings?: TaskSettings }
  /** The consumer is done with the oldest part. */
  | { type: 'release' | 'cancel'; slot: number }
  /** Answers the call for help with this number. */
  | { type: 'helped'; call: number; results: MapResult[] }
  /** Asks for practice. It goes on only while this count stands still, which it does when the pool has no jobs. */
  | { type: 'warmUp'; activity: Int32Array };

export interface Done {
  type: 'done';
  slot: number;
  label: string;
  /** How many bytes are in the next buffer. */
  length: number;
  result: unknown;
}

export type FromWorker =
  | { type: 'ready' }
  /** Without a value, the next buffer is full. */
  | { type: 'part'; slot: number; label: string; value?: unknown }
  | { type: 'help'; slot: number; call: number; task: MapTask }
  | Done
  | { type: 'failed'; slot: number; failure: Failure };
