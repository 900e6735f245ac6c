// What the threads of a process say to the one that talks to the cluster. A thread finds that one by the name of its
// channel, which can be cloned into a new worker as a port cannot.
import type { ErrorCode } from '../../../rdf/errors.js';
import type { ClusterAddress } from '../../pages/page-store.js';
import type { Advance } from '../member/follower.js';
import type { ClusterUrl } from '../url.js';

/** The cells of an address: whether the thread has ended, and the newest generation of the local cache. */
export const ENDED = 0;
export const GENERATION = 1;
export const CELLS = 2;

export interface MemberSetup {
  readonly url: ClusterUrl;
  readonly create: boolean;
  readonly address: ClusterAddress;
}

/** Asks for a channel of one's own. `signal` rises after each message on it. */
export interface Hello {
  readonly channel: string;
  readonly signal: Int32Array;
}

export interface Fault {
  readonly code: ErrorCode;
  readonly message: string;
}

export type MemberEvent =
  | ({ readonly type: 'advance' } & Advance)
  /** If it has a `question` number, the sender waits for the answer to that. */
  | { readonly type: 'message'; readonly value: unknown; readonly question?: number };

/** Without a number, no reply is wanted. */
export type Call = { readonly number?: number; readonly method: string; readonly args: unknown[] } | 'goodbye';

export type Response =
  { readonly number: number; readonly result?: unknown; readonly fault?: Fault } | { event: MemberEvent };

/** The number of the response to a hello. */
export const WELCOME = 0;
