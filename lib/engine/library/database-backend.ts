// Carries out a model's methods on the query workers and the writer, each write in a transaction of its own.
import { AsyncLocalStorage } from 'node:async_hooks';
import { TrefoilError } from '../../rdf/errors.js';
import type { StoreReader } from '../../store/reader.js';
import type { Root } from '../../store/root.js';
import { cancelOnAbort } from '../activity.js';
import type { LookUp } from '../answer.js';
import type { Database } from '../database.js';
import type { Consumer } from '../pool/job.js';
import type { AnswerArgs, AnswerPart } from '../tasks/answers.js';
import { SEND_TERMS } from '../tasks/names.js';
import { cancelled, closed, type TaskName, type TaskSettings } from '../threads.js';
import type { WriteTask } from '../writer/protocol.js';
import {
  type Backend,
  type CallOptions,
  type Limits,
  type PartSource,
  PendingCalls,
  type Prepare,
  prepareAndSubmit,
  traced,
  type View,
  viewOf,
} from './backend.js';
import { transact } from './transaction.js';

type ReadOptions = CallOptions & { readonly root?: Root };

/** Keeps a job's parts until they are asked for, which is when the worker may make more. */
class PartQueue implements Consumer<AnswerPart> {
  readonly #parts: { part: AnswerPart; release?: () => void }[] = [];
  #ended = false;
  #error: Error | undefined;
  #wake: (() => void) | undefined;
  onEnd: (() => void) | undefined;

  part(part: unknown, _label: string, release?: () => void): void {
    this.#parts.push({ part: part as AnswerPart, release });
    this.#wake?.();
  }

  done(last: AnswerPart): void {
    this.#ended = true;
    this.onEnd?.();
    this.part(last, '');
  }

  failed(error: Error): void {
    this.#error = error;
    this.onEnd?.();
    this.#wake?.();
  }

  check(): void {
    if (this.#error) throw this.#error;
  }

  async next(): Promise<AnswerPart | undefined> {
    if (this.#parts.length === 0 && !this.#ended && !this.#error) {
      await new Promise<void>((wake) => (this.#wake = wake));
    }
    this.check();
    const first = this.#parts.shift();
    first?.release?.();
    return first?.part;
  }
}

export class DatabaseBackend implements Backend {
  readonly database: Database;
  readonly settings: TaskSettings;
  readonly #writes = new PendingCalls();
  /** Tells the code that a transaction's function has started from all other code. */
  readonly #caller = new AsyncLocalStorage<{ open: boolean }>();
  #transactions = 0;
  #reader: Promise<StoreReader> | undefined;
  #closed = false;

  constructor(database: Database, settings: TaskSettings) {
    this.database = database;
    this.settings = settings;
  }

  checkOpen(): void {
    if (this.#closed) throw closed();
  }

  /** For reading in the calling thread, until the database is closed. */
  reader(): Promise<StoreReader> {
    this.checkOpen();
    const { address } = this.database.writer;
    return (this.#reader ??= import('../../store/reader.js').then((module) => module.openStoreReader(address)));
  }

  async read<Args, Result>(task: TaskName<LookUp<Args, Result>>, args: Args, options?: ReadOptions): Promise<Result> {
    return traced(this.database.read(task, args, { ...options, settings: this.settings }));
  }

  query(args: AnswerArgs, options: ReadOptions): PartSource {
    const { signal } = options;
    const queue = new PartQueue();
    const check = (): void => {
      if (signal?.aborted) throw cancelled(signal.reason);
      queue.check();
    };
    check();
    const job = this.database.start(SEND_TERMS, args, { ...options, settings: this.settings }, queue);
    if (!job.ended) queue.onEnd = cancelOnAbort(job, signal);
    return { next: () => traced(queue.next()), close: () => job.ended || job.cancel(cancelled()), check };
  }

  hold(version?: number): View {
    const { versions } = this.database.writer;
    const root = versions.hold(version === undefined ? undefined : versions.find(version));
    return viewOf(
      {
        read: (task, args, options) => this.read(task, args, { ...options, version: undefined, root }),
        query: (args, options) => this.query(args, { ...options, version: undefined, root }),
      },
      () => versions.release(root),
    );
  }

  async write<Args, Result>(
    task: TaskName<WriteTask<Args, Result>>,
    prepare: Prepare<Args>,
    options?: CallOptions,
  ): Promise<Result> {
    this.#checkWritable();
    return this.#writes.add(
      prepareAndSubmit(this.database.spool(), prepare, ({ args, small }) =>
        this.database.write(task, args, { ...options, small, settings: this.settings }),
      ),
    );
  }

  async transaction<Result>(body: (backend: Backend) => Result | Promise<Result>, limits: Limits): Promise<Result> {
    this.#checkWritable();
    const caller = { open: true };
    this.#transactions++;
    try {
      const run = (backend: Backend): Result | Promise<Result> => this.#caller.run(caller, body, backend);
      return await this.#writes.add(transact(this.database, this.settings, run, limits));
    } finally {
      caller.open = false;
      // While it is enabled, every promise of the process is a little slower.
      if (--this.#transactions === 0) this.#caller.disable();
    }
  }

  /** Writes that are still gathering their data may go on reading. */
  async close(): Promise<void> {
    this.#refuseInsideTransaction('db.close() waits for the transaction that calls it. Close the database afterwards.');
    this.#closed = true;
    await this.#writes.settled();
    await this.#reader?.then((reader) => reader.close()).catch(() => undefined);
    await this.database.close();
  }

  #checkWritable(): void {
    this.#refuseInsideTransaction(
      "A write through db would wait for the transaction that it is in. Use the function's tx instead.",
    );
    this.checkOpen();
  }

  #refuseInsideTransaction(problem: string): void {
    if (this.#transactions > 0 && this.#caller.getStore()?.open) throw new TrefoilError('INVALID_STATE', problem);
  }
}
