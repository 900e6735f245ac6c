// A program's transaction, in the writer: it carries out the calls that come over a channel, one at a time, until it is
// told to commit. It is undone by cancelling it, like any other write.
import { BroadcastChannel } from 'node:worker_threads';
import type { Snapshot } from '../../store/snapshot.js';
import type { Transaction } from '../../store/transaction.js';
import type { LookUp, QueryOptions } from '../answer.js';
import { serviceClient } from '../service/client.js';
import { cancelled, type Failure, failureOf, importTask } from '../threads.js';
import type { WriteOptions, WriteTask } from '../writer/protocol.js';
import { type AnswerArgs, type AnswerPart, answerParts } from './answers.js';

/** Something that reads. It can be stopped without harm to the transaction. */
export interface Call {
  readonly id: number;
  /** Without one, it sees all writes so far. */
  readonly view?: number;
  /** Its one cell is set to stop it. */
  readonly stop: Int32Array;
}

type Request =
  | ({ type: 'read'; task: string; args: unknown } & Call)
  | ({ type: 'query'; args: AnswerArgs } & Call)
  | { type: 'write'; id: number; task: string; args: unknown }
  | { type: 'more'; id: number };

export type ToTransaction =
  | Request
  /** Ends each read and query, finished or not. */
  | { type: 'close'; id: number }
  | { type: 'hold'; view: number }
  | { type: 'release'; view: number }
  /** Is sent only when every write has succeeded. */
  | { type: 'commit' };

export type FromTransaction =
  | { type: 'begin' }
  | { type: 'result'; id: number; result: unknown }
  | { type: 'failure'; id: number; failure: Failure };

const tasks = new Map<string, Promise<unknown>>();

function taskAt<Task>(url: string): Promise<Task> {
  if (!tasks.has(url)) tasks.set(url, importTask(url));
  return tasks.get(url) as Promise<Task>;
}

class Session {
  readonly #tx: Transaction;
  readonly #options: WriteOptions;
  readonly #views = new Map<number, Snapshot>();
  readonly #queries = new Map<number, AsyncGenerator<AnswerPart, AnswerPart | undefined>>();
  /** Ends the wait of the running call for another server. */
  #running: { id: number; requests?: AbortController } | undefined;

  constructor(tx: Transaction, options: WriteOptions) {
    this.#tx = tx;
    this.#options = options;
  }

  /** May be called at any time. Without an id, whichever call is running is meant. */
  interrupt(id?: number): void {
    if (id === undefined || id === this.#running?.id) this.#running?.requests?.abort(cancelled());
  }

  async handle(message: Exclude<ToTransaction, { type: 'commit' }>): Promise<FromTransaction | undefined> {
    this.#options.checkpoint?.();
    if (message.type === 'hold') return void this.#views.set(message.view, this.#tx.view());
    if (message.type === 'release') return void this.#views.delete(message.view);
    const { id } = message;
    if (message.type === 'close') return void (await this.#close(id));
    this.#running = { id };
    try {
      return { type: 'result', id, result: await this.#answer(message) };
    } catch (error) {
      return { type: 'failure', id, failure: failureOf(error) };
    }
  }

  async end(): Promise<void> {
    for (const id of this.#queries.keys()) await this.#close(id);
  }

  async #answer(request: Request): Promise<unknown> {
    switch (request.type) {
      case 'write':
        return (await taskAt<WriteTask<unknown, unknown>>(request.task))(this.#tx, request.args, this.#options);
      case 'read': {
        const task = await taskAt<LookUp<unknown, unknown>>(request.task);
        return task(this.#snapshotFor(request), request.args, this.#optionsFor(request));
      }
      case 'query':
        this.#queries.set(request.id, answerParts(this.#snapshotFor(request), request.args, this.#optionsFor(request)));
        return this.#queries.get(request.id)?.next();
      case 'more':
        return this.#queries.get(request.id)?.next();
    }
  }

  async #close(id: number): Promise<void> {
    await this.#queries.get(id)?.return(undefined);
    this.#queries.delete(id);
  }

  #snapshotFor({ view }: Call): Snapshot {
    return view === undefined ? this.#tx.view() : (this.#views.get(view) as Snapshot);
  }

  #optionsFor({ id, stop }: Call): QueryOptions {
    const checkpoint = (): void => {
      this.#options.checkpoint?.();
      if (Atomics.load(stop, 0) !== 0) throw cancelled();
    };
    return {
      ...this.#options,
      checkpoint,
      service: (request) => {
        checkpoint();
        const requests = this.#running?.requests ?? new AbortController();
        this.#running = { id, requests };
        return serviceClient(this.#options.outbound, requests.signal)(request);
      },
    };
  }
}

export async function serveTransaction(tx: Transaction, channelName: string, options: WriteOptions): Promise<void> {
  const session = new Session(tx, options);
  const channel = new BroadcastChannel(channelName);
  let queue: Promise<unknown> = Promise.resolve();
  try {
    await new Promise<void>((commit, fail) => {
      options.signal.throwIfAborted();
      options.signal.addEventListener('abort', () => fail(cancelled()));
      channel.onmessage = (event) => {
        const { data } = event as { data: ToTransaction };
        if (data.type === 'close') session.interrupt(data.id);
        queue = queue.then(async () => {
          if (data.type === 'commit') return commit();
          const reply = await session.handle(data);
          if (reply) channel.postMessage(reply);
        });
        queue.catch(fail);
      };
      channel.postMessage({ type: 'begin' } satisfies FromTransaction);
    });
  } finally {
    channel.close();
    session.interrupt();
    // The transaction must not end under a call that is still at work on it.
    await queue.catch(() => undefined);
    await session.end();
  }
}
