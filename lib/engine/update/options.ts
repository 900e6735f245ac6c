// What an update may do, and how it is stopped.
import type { OutboundPolicy } from '../../formats/input/outbound.js';
import type { Change, ChangeCounts } from '../../store/transaction.js';
import type { QueryOptions } from '../answer.js';

/** The options of a query apply to each WHERE. There, `dataset` stands for USING and USING NAMED. */
export interface UpdateOptions extends QueryOptions {
  /** The hosts that LOAD may fetch from: by default, none. */
  outbound?: OutboundPolicy;
  /** Local files that stand for JSON-LD contexts, by URL. */
  contexts?: Readonly<Record<string, string>>;
  /** Lets LOAD read a `file:` IRI. It is only for updates that the owner of the files wrote. */
  localFiles?: boolean;
  /** Ends the update even while it waits for the network, which `checkpoint` cannot. */
  signal?: AbortSignal;
}

export const NO_CHANGE: Readonly<ChangeCounts> = { inserted: 0, deleted: 0 };

/** How many quads are handled between two checkpoints. */
export const QUADS_PER_STEP = 8192;

export function applyChange(change: Change, { signal, checkpoint }: UpdateOptions): Promise<ChangeCounts> {
  return change.apply({ signal, onProgress: checkpoint });
}
