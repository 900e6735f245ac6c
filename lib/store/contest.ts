// Gets a transaction through when other processes write to the same pages. It starts from the last root that this
// process has heard of, which may be old: a commit finds that out from its swap, and any other outcome has to ask.
import { setTimeout as sleep } from 'node:timers/promises';
import { type ErrorCode, TrefoilError } from '../rdf/errors.js';
import type { Sharing } from './pages/page-store.js';

export interface Outcome<Result> {
  readonly result: Result;
  /** False if the transaction changed nothing. */
  readonly committed: boolean;
}

export interface Contestant<Result> {
  /** Runs the transaction once. Undefined if another writer committed first. */
  attempt(): Promise<Outcome<Result> | undefined>;
  /** The root that the last attempt started from. */
  base(): string;
  /** Whether to stop waiting for the turn, because the attempt would only report that it was cancelled. */
  readonly cancelled: (() => boolean) | undefined;
}

/** The failures that a later version might not have. */
const DUE_TO_THE_DATA: readonly ErrorCode[] = ['GRAPH_EXISTS', 'GRAPH_NOT_FOUND', 'PRECONDITION_FAILED'];
const WORTH_A_PAUSE_MS = 500;
const PAUSE_MS = 150;

export async function contest<Result>(sharing: Sharing, contestant: Contestant<Result>): Promise<Result> {
  let confirmed = false;
  async function startedFromOldRoot(): Promise<boolean> {
    if (confirmed) return false;
    confirmed = true;
    return (await sharing.confirmRoot()) !== contestant.base();
  }
  try {
    for (let lost = false, spentMs = 0; ; lost = true) {
      while (!(await sharing.awaitTurn(lost)) && !contestant.cancelled?.());
      // The others have heard of the claim only now, and a short transaction of theirs may be under way.
      if (spentMs > WORTH_A_PAUSE_MS) await sleep(PAUSE_MS);
      const started = performance.now();
      let outcome: Outcome<Result> | undefined;
      try {
        outcome = await contestant.attempt();
      } catch (error) {
        const doubtful = error instanceof TrefoilError && DUE_TO_THE_DATA.includes(error.code);
        if (!doubtful || !(await startedFromOldRoot())) throw error;
      }
      if (outcome && (outcome.committed || !(await startedFromOldRoot()))) return outcome.result;
      spentMs = performance.now() - started;
    }
  } finally {
    sharing.endTurn();
  }
}
