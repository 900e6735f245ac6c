// Requests to JetStream's API (https://docs.nats.io/reference/reference-protocols/nats_api_reference), repeated while
// the cluster elects a leader or the client finds another server.
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, TrefoilError } from '../../../rdf/errors.js';
import type { Connection, Message } from './connection.js';

export const STREAM_NAME_IN_USE = 10058;
export const STREAM_NOT_FOUND = 10059;
export const WRONG_LAST_SEQUENCE = 10071;
const NO_MESSAGE = 10037;
/** What a deletion says of a message that is gone already. */
const NOT_DELETED = [10043, 10057];
/** No suitable peers, not the leader, no such stream on this server yet, the stream is offline. */
const PASSING = [10005, 10009, STREAM_NOT_FOUND, 10118];
/** The account's limits are reached, or the server's. */
const FULL = [10002, 10023];
/** Those, and JetStream not enabled, do not pass even if they have the status 503. */
const LASTING = [...FULL, 10039, 10076];

const FIRST_TIMEOUT_MS = 1000;
const LONGEST_TIMEOUT_MS = 3000;
const PAUSE_MS = 100;
/** Room in a message for its headers and for a mark of our own. */
const OVERHEAD_BYTES = 256;

/** A request that may succeed if it is repeated. */
export class Unanswered extends Error {
  /** False if it is certain that the request had no effect. */
  readonly delivered: boolean;

  constructor(reason: string, delivered: boolean) {
    super(reason);
    this.delivered = delivered;
  }
}

export interface StoredMessage {
  readonly sequence: number;
  readonly data: Buffer;
  /** By the clock of the server that was the leader, in milliseconds since 1970. */
  readonly time: number;
}

export interface Reply {
  readonly error?: { readonly code: number; readonly err_code: number; readonly description: string };
}

interface RequestOptions {
  /** The errors to return. Any other is thrown. */
  readonly tolerated?: readonly number[];
  /** Makes a publication depend on the stream's last sequence number. */
  readonly after?: number;
}

export class JetStream {
  /** Rises whenever a request goes unanswered or the connection is lost. */
  troubles = 0;
  readonly label: string;
  readonly connection: Connection;
  readonly #patienceMs: number;
  /** The client forgets it while it reconnects. */
  #maxPayload: number;

  constructor(connection: Connection, label: string, patienceMs: number) {
    this.connection = connection;
    this.label = label;
    this.#patienceMs = patienceMs;
    this.#maxPayload = connection.server.max_payload;
    void (async () => {
      for await (const { type } of connection.client.status()) if (type === 'disconnect') this.troubles++;
    })();
  }

  /** The most bytes to put in one message. */
  get partBytes(): number {
    this.#maxPayload = this.connection.client.info?.max_payload ?? this.#maxPayload;
    return this.#maxPayload - OVERHEAD_BYTES;
  }

  /** When to give up on something that begins now. */
  deadline(): number {
    return performance.now() + this.#patienceMs;
  }

  /** Repeats an attempt for as long as it is `Unanswered`. */
  async persist<Result>(
    attempt: (timeout: number) => Promise<Result>,
    deadline = this.deadline(),
    longestMs = LONGEST_TIMEOUT_MS,
  ): Promise<Result> {
    let reason = 'earlier requests are still waiting';
    for (let timeout = FIRST_TIMEOUT_MS; performance.now() < deadline;) {
      try {
        return await attempt(timeout);
      } catch (error) {
        if (!(error instanceof Unanswered)) throw error;
        reason = error.message;
        if (error.delivered) timeout = Math.min(2 * timeout, longestMs);
        this.troubles++;
        await sleep(PAUSE_MS);
      }
    }
    throw new TrefoilError(
      'UNAVAILABLE',
      `The cluster at ${this.label} did not answer within ${this.#patienceMs / 1000} s (${reason}). ` +
        'It needs a quorum: more than half of its NATS servers must be running and reachable.',
    );
  }

  /** One try. */
  async request(subject: string, data: Uint8Array | string, timeout: number, after?: number): Promise<Message> {
    const { client, nats } = this.connection;
    const headers = after === undefined ? undefined : nats.headers();
    headers?.set('Nats-Expected-Last-Sequence', String(after));
    try {
      return await client.request(subject, data, { timeout, headers });
    } catch (error) {
      if (error instanceof nats.TimeoutError) throw new Unanswered('no reply', true);
      const { cause } = error as Error;
      if (cause instanceof nats.NoRespondersError) throw new Unanswered('no leader', false);
      if (client.isClosed()) throw new TrefoilError('CLOSED', `The connection to ${this.label} is closed.`);
      const refused = cause instanceof nats.PermissionViolationError || error instanceof nats.InvalidArgumentError;
      throw refused ? this.#refusal(messageOf(error)) : new Unanswered(messageOf(error), true);
    }
  }

  /** One try of a request with a reply in JSON. */
  async call<Fields>(
    subject: string,
    data: Uint8Array | string,
    timeout: number,
    { tolerated = [], after }: RequestOptions = {},
  ): Promise<Fields & Reply> {
    const reply = (await this.request(subject, data, timeout, after)).json<Fields & Reply>();
    const { error } = reply;
    if (!error || tolerated.includes(error.err_code)) return reply;
    const passing = PASSING.includes(error.err_code) || (error.code === 503 && !LASTING.includes(error.err_code));
    if (passing) throw new Unanswered(error.description, true);
    const remedy = FULL.includes(error.err_code) ? '. Give JetStream more room, as with max_file_store' : '';
    throw this.#refusal(error.description + remedy);
  }

  api<Fields>(
    operation: string,
    request: object,
    tolerated?: readonly number[],
    deadline?: number,
  ): Promise<Fields & Reply> {
    const text = JSON.stringify(request);
    return this.persist((timeout) => this.call<Fields>(`$JS.API.${operation}`, text, timeout, { tolerated }), deadline);
  }

  /** Resolves once a quorum has the message. It may be stored twice, so its subject is to keep only the last. */
  async publish(subject: string, data: Uint8Array | string): Promise<number> {
    return (await this.persist((timeout) => this.call<{ seq: number }>(subject, data, timeout))).seq;
  }

  /** Asks the stream's leader, which may be behind just after an election, or not know yet that it was replaced. */
  async get(stream: string, which: string | number, deadline?: number): Promise<StoredMessage | undefined> {
    type Fields = { message?: { seq: number; data?: string; time: string } };
    const request = typeof which === 'string' ? { last_by_subj: which } : { seq: which };
    const { message } = await this.api<Fields>(`STREAM.MSG.GET.${stream}`, request, [NO_MESSAGE], deadline);
    if (!message) return undefined;
    return { sequence: message.seq, data: Buffer.from(message.data ?? '', 'base64'), time: Date.parse(message.time) };
  }

  /**
   * This leaves no marker behind, as a deletion in a key-value bucket does. Nor is it a purge, which servers before
   * 2.9.18 can replay after a restart as a purge of the whole stream. Returns whether the message was there.
   */
  async remove(stream: string, sequence: number): Promise<boolean> {
    const { error } = await this.api(`STREAM.MSG.DELETE.${stream}`, { seq: sequence, no_erase: true }, NOT_DELETED);
    return !error;
  }

  /** The subjects that match and have a message. A reply has up to 100,000, and can take the server many seconds. */
  async subjects(stream: string, filter: string): Promise<string[]> {
    type Fields = { total?: number; state: { subjects?: Record<string, number> } };
    for (let found: string[] = []; ;) {
      const request = JSON.stringify({ subjects_filter: filter, offset: found.length });
      const ask = (timeout: number): Promise<Fields> => this.call(`$JS.API.STREAM.INFO.${stream}`, request, timeout);
      const { total = 0, state } = await this.persist(ask, this.deadline(), Infinity);
      const more = Object.keys(state.subjects ?? {});
      found = found.concat(more);
      if (more.length === 0 || found.length >= total) return found;
    }
  }

  #refusal(reason: string): TrefoilError {
    return new TrefoilError('IO', `The cluster at ${this.label} refused a request: ${reason}.`);
  }
}
