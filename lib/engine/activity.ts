// What a query and a write have in common while they wait or run: they can be listed, and cancelled.
import { cancelled } from './threads.js';

/** A line in the list of running work. */
export interface Activity {
  readonly id: number;
  readonly state: 'waiting' | 'running';
  readonly submitted: number;
  readonly text?: string;
  cancel(error: Error): void;
}

let lastId = 0;

export function nextActivityId(): number {
  return ++lastId;
}

/** Returns what stops the listening. */
export function cancelOnAbort(activity: Activity, signal: AbortSignal | undefined): () => void {
  const abort = (): void => activity.cancel(cancelled(signal?.reason));
  signal?.addEventListener('abort', abort);
  return () => signal?.removeEventListener('abort', abort);
}
