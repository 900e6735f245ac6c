// A program's transaction, in the program's thread. The writer keeps one transaction open, and the calls that the
// program's function makes are sent to it over a channel of their own.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel } from 'node:worker_threads';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import type { LookUp } from '../answer.js';
import type { Database } from '../database.js';
import type { AnswerArgs, AnswerPart } from '../tasks/answers.js';
import { SERVE_TRANSACTION } from '../tasks/names.js';
import type { Call, FromTransaction, ToTransaction } from '../tasks/transaction.js';
import { cancelled, errorOf, type TaskName, type TaskSettings, timedOut } from '../threads.js';
import type { WriteTask } from '../writer/protocol.js';
import {
  type Backend,
  type CallOptions,
  type Limits,
  type PartSource,
  PendingCalls,
  type Prepare,
  prepareAndSubmit,
  type View,
  viewOf,
} from './backend.js';

type ReadOptions = CallOptions & { readonly view?: number };

/** Calls `stop` when the signal is aborted or the time is up, until the result is called. */
function watch({ signal, timeout }: Limits, stop: (error: Error) => void): () => void {
  if (signal?.aborted) throw cancelled(signal.reason);
  const abort = (): void => stop(cancelled(signal?.reason));
  const timer = timeout ? setTimeout(() => stop(timedOut(timeout)), Math.min(timeout, 2 ** 31 - 1)).unref() : undefined;
  signal?.addEventListener('abort', abort);
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  };
}

function checkNoVersion(version: number | undefined): void {
  if (version === undefined) return;
  throw new TrefoilError('INVALID_ARGUMENT', 'A transaction reads its own data. Ask db for an earlier version.');
}

let lastId = 0;

/** One run of the program's function. */
class Attempt implements Backend {
  /** What ended it early. */
  failure: { readonly error: unknown } | undefined;
  readonly #database: Database;
  readonly #channel: BroadcastChannel;
  readonly #rollBack: () => void;
  readonly #pending = new PendingCalls();
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: unknown): void }>();
  #ended = false;

  constructor(database: Database, channel: BroadcastChannel, rollBack: () => void) {
    this.#database = database;
    this.#channel = channel;
    this.#rollBack = rollBack;
  }

  read<Args, Result>(task: TaskName<LookUp<Args, Result>>, args: Args, options: ReadOptions = {}): Promise<Result> {
    const run = async (): Promise<Result> => {
      const { call, close } = this.#startReading(options);
      return (await this.#request({ type: 'read', ...call, task: task.url, args }).finally(close)) as Result;
    };
    return this.#pending.add(run());
  }

  query(args: AnswerArgs, options: ReadOptions): PartSource {
    const { call, close, check } = this.#startReading(options);
    let done = false;
    let request: ToTransaction & { id: number } = { type: 'query', ...call, args };
    const next = async (): Promise<AnswerPart | undefined> => {
      check();
      if (done) return undefined;
      const step = (await this.#request(request)) as IteratorResult<AnswerPart, AnswerPart>;
      request = { type: 'more', id: call.id };
      done = Boolean(step.done);
      if (done) close();
      return step.value;
    };
    return { next: () => this.#pending.add(next()), close, check };
  }

  hold(version?: number): View {
    this.#checkOpen();
    checkNoVersion(version);
    const view = ++lastId;
    this.#post({ type: 'hold', view });
    return viewOf(
      {
        read: (task, args, options) => this.read(task, args, { ...options, view }),
        query: (args, options) => this.query(args, { ...options, view }),
      },
      () => this.#post({ type: 'release', view }),
    );
  }

  /** There is no undoing a part of a transaction, so a write that fails takes all of it along. */
  write<Args, Result>(
    task: TaskName<WriteTask<Args, Result>>,
    prepare: Prepare<Args>,
    limits: Limits = {},
  ): Promise<Result> {
    const run = async (): Promise<Result> => {
      this.#checkOpen();
      let unwatch: (() => void) | undefined;
      try {
        unwatch = watch(limits, (error) => this.fail(error));
        return (await prepareAndSubmit(this.#database.spool(), prepare, ({ args }) =>
          this.#request({ type: 'write', id: ++lastId, task: task.url, args }),
        )) as Result;
      } catch (error) {
        this.fail(error);
        throw error;
      } finally {
        unwatch?.();
      }
    };
    return this.#pending.add(run());
  }

  receive(reply: Exclude<FromTransaction, { type: 'begin' }>): void {
    if (reply.type === 'result') this.#take(reply.id)?.resolve(reply.result);
    else this.#take(reply.id)?.reject(errorOf(reply.failure));
  }

  /** Waits for the calls that the function did not wait for. */
  async commit(): Promise<void> {
    await this.#pending.settled();
    if (this.failure) throw this.failure.error;
    this.#post({ type: 'commit' });
    this.#ended = true;
  }

  fail(error: unknown): void {
    if (this.#ended) return;
    this.#ended = true;
    this.failure = { error };
    for (const id of [...this.#waiting.keys()]) this.#take(id)?.reject(error);
    this.#rollBack();
  }

  #checkOpen(): void {
    if (!this.#ended) return;
    const problem = this.failure
      ? `The transaction has failed, and is undone: ${messageOf(this.failure.error)}`
      : 'The transaction has ended. Use tx, and read its results, before its function returns.';
    throw new TrefoilError('INVALID_STATE', problem, { cause: this.failure?.error });
  }

  #post(message: ToTransaction): void {
    if (!this.#ended) this.#channel.postMessage(message);
  }

  #request(message: ToTransaction & { id: number }): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#checkOpen();
      this.#post(message);
      this.#waiting.set(message.id, { resolve, reject });
    });
  }

  #take(id: number): { resolve(result: unknown): void; reject(error: unknown): void } | undefined {
    const waiting = this.#waiting.get(id);
    this.#waiting.delete(id);
    return waiting;
  }

  #startReading(options: ReadOptions): { call: Call; close(): void; check(): void } {
    this.#checkOpen();
    checkNoVersion(options.version);
    const call = { id: ++lastId, view: options.view, stop: new Int32Array(new SharedArrayBuffer(4)) };
    let reason: Error | undefined;
    const close = (): void => {
      if (Atomics.exchange(call.stop, 0, 1) !== 0) return;
      unwatch();
      this.#post({ type: 'close', id: call.id });
      this.#take(call.id)?.reject(reason ?? cancelled());
    };
    const unwatch = watch(options, (error) => {
      reason = error;
      close();
    });
    const check = (): void => {
      if (reason) throw reason;
      if (options.signal?.aborted) throw cancelled(options.signal.reason);
      this.#checkOpen();
    };
    return { call, close, check };
  }
}

/** Calls `body` each time that the writer starts the transaction, which is again after it has lost a race. */
export async function transact<Result>(
  database: Database,
  settings: TaskSettings,
  body: (backend: Backend) => Result | Promise<Result>,
  limits: Limits,
): Promise<Result> {
  const undo = new AbortController();
  let attempt: Attempt | undefined;
  let stop: (error: unknown) => void;
  /** Rejects if the transaction is ended from outside, in which case nothing waits for `body`. */
  const stopped = new Promise<never>((_, reject) => (stop = reject));
  stopped.catch((error: unknown) => attempt?.fail(error));
  let limitError: Error | undefined;
  const unwatch = watch(limits, (error) => {
    undo.abort();
    stop((limitError = error));
  });

  const name = `trefoil-${randomUUID()}`;
  const channel = new BroadcastChannel(name);
  let onBegin: ((again: true) => void) | undefined;
  const begun = (): Promise<true> => new Promise((resolve) => (onBegin = resolve));
  channel.unref().onmessage = (event) => {
    const { data } = event as { data: FromTransaction };
    if (data.type === 'begin') onBegin?.(true);
    else attempt?.receive(data);
  };
  const options = { settings, signal: undo.signal, text: 'A transaction of the program' };
  const outcome = database.write(SERVE_TRANSACTION, name, options);
  outcome.catch((error: unknown) => attempt?.failure ?? stop(error));

  try {
    let result: Result | undefined;
    // Once the commit is asked for, only the writer knows whether it is too late to stop.
    while (await Promise.race([begun(), outcome])) {
      if (limitError) throw limitError;
      const current = (attempt = new Attempt(database, channel, () => undo.abort()));
      const run = async (): Promise<void> => {
        result = await body(current);
        await current.commit();
      };
      await Promise.race([run(), stopped]);
    }
    return result as Result;
  } catch (error) {
    const thrown = limitError ?? error;
    attempt?.fail(thrown);
    undo.abort();
    await outcome.catch(() => undefined);
    throw thrown;
  } finally {
    unwatch();
    channel.close();
  }
}
