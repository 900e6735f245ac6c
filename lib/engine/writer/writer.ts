// The one writer as the main thread sees it: the queue of writes, their deadlines, and the version that they make.
import type { Worker } from 'node:worker_threads';
import { TrefoilError } from '../../rdf/errors.js';
import type { PageAddress } from '../../store/pages/page-store.js';
import { type Activity, nextActivityId } from '../activity.js';
import { busy, closed, errorOf, startThread, type TaskSettings, timedOut } from '../threads.js';
import { Versions } from '../versions.js';
import {
  DOOMED,
  type FromWriter,
  MAX_GROUP,
  NOBODY,
  RUNNING,
  type ToWriter,
  type Write,
  type WriterData,
} from './protocol.js';

/** How long a cancelled write may go on before the writer is replaced. */
const GRACE_MS = 2000;
const WATCH_MS = 100;
const TELL_OLDEST_MS = 100;

export interface WriteRequestOptions {
  readonly settings: TaskSettings;
  /** In milliseconds, waiting included. A commit that has begun is not stopped. */
  readonly timeout?: number;
  /** Whether it is cheap and harmless to run twice, so that it can share a commit. */
  readonly small?: boolean;
  /** What a list of running work shows. */
  readonly text?: string;
}

export interface PendingWrite<Result> extends Activity {
  /** Resolves once the write is durable and readers see it. A cancelled write may still do so. */
  readonly result: Promise<Result>;
}

interface Request extends PendingWrite<unknown> {
  state: Activity['state'];
  readonly write: Write;
  readonly small: boolean;
  cancellation?: { readonly error: Error; since: number };
  resolve(result: unknown): void;
  reject(error: Error): void;
}

function stoppedInCommit(cause: Error | undefined): TrefoilError {
  const advice = 'The write may or may not have taken place: look before you repeat it.';
  return new TrefoilError('OUTCOME_UNKNOWN', `The writer's thread stopped. ${advice}`, { cause });
}

export class Writer {
  readonly address: PageAddress;
  /** Set by `open`. */
  versions!: Versions;
  /** How many writers had to be replaced. */
  replaced = 0;
  /** Why there is no writer, if one could not be started again. */
  failure: Error | undefined;
  readonly #maxQueue: number;
  readonly #keepVersions: number | undefined;
  readonly #cells = new Int32Array(new SharedArrayBuffer(4 * (RUNNING + 1)));
  /** Undefined while one is starting. */
  #thread: Worker | undefined;
  #exit: Promise<void> = Promise.resolve();
  #queue: Request[] = [];
  /** Those that the thread has, by their position, until they have an outcome. */
  readonly #group = new Map<number, Request>();
  #watch: NodeJS.Timeout | undefined;
  #telling = false;
  #closing: Promise<void> | undefined;

  private constructor(address: PageAddress, maxQueue: number, keepVersions: number | undefined) {
    this.address = address;
    this.#keepVersions = keepVersions;
    this.#maxQueue = maxQueue;
  }

  /** The caller keeps the pages at the address open until the writer is closed. */
  static async open(address: PageAddress, maxQueue: number, keepVersions?: number): Promise<Writer> {
    const writer = new Writer(address, maxQueue, keepVersions);
    await writer.#start();
    return writer;
  }

  writes(): PendingWrite<unknown>[] {
    return [...this.#group.values(), ...this.#queue];
  }

  submit(
    task: string,
    args: unknown,
    { settings, timeout, small = false, text }: WriteRequestOptions,
  ): PendingWrite<unknown> {
    if (this.#closing || this.failure) throw this.failure ?? closed();
    if (this.#group.size > 0 && this.#queue.length >= this.#maxQueue) throw busy();
    let settle!: Pick<Request, 'resolve' | 'reject'>;
    const outcome = new Promise((resolve, reject) => (settle = { resolve, reject }));
    const timer = timeout
      ? setTimeout(() => request.cancel(timedOut(timeout)), Math.min(timeout, 2 ** 31 - 1))
      : undefined;
    const request: Request = {
      id: nextActivityId(),
      state: 'waiting',
      submitted: performance.now(),
      text,
      write: { task, args, settings },
      small,
      result: outcome.finally(() => clearTimeout(timer)),
      ...settle,
      cancel: (error) => this.#cancel(request, error),
    };
    this.#queue.push(request);
    this.#sendGroup();
    return request;
  }

  /** Waits for the writes that were submitted. */
  close(): Promise<void> {
    return (this.#closing ??= (async () => {
      await Promise.allSettled(this.writes().map(({ result }) => result));
      // A writer that is being replaced first has to start.
      while (!this.#thread && !this.failure) await new Promise((resolve) => setTimeout(resolve, WATCH_MS));
      const thread = this.#thread;
      this.#thread = undefined;
      thread?.ref();
      thread?.postMessage({ type: 'close' } satisfies ToWriter);
      await this.#exit;
    })());
  }

  #post(message: ToWriter): void {
    this.#thread?.postMessage(message);
  }

  /** Each group tells it too. Waking the thread for this alone after every commit would delay the reply. */
  #tellOldestSoon(): void {
    if (this.#telling) return;
    this.#telling = true;
    setTimeout(() => {
      this.#telling = false;
      this.#post({ type: 'oldest', version: this.versions.oldest });
    }, TELL_OLDEST_MS).unref();
  }

  #start(): Promise<void> {
    this.#cells[RUNNING] = NOBODY;
    return new Promise((resolve, reject) => {
      let exited: () => void;
      this.#exit = new Promise((done) => (exited = done));
      const data: WriterData = {
        address: this.address,
        takingOver: this.replaced > 0,
        keepVersions: this.#keepVersions,
        cells: this.#cells,
      };
      const thread = startThread<FromWriter>(new URL('writer-thread.js', import.meta.url), data, {
        message: (message) => {
          if (message.type === 'refused') return reject(errorOf(message.failure));
          if (message.type === 'open') {
            this.#thread = thread;
            this.versions ??= new Versions(message.kept, () => this.#tellOldestSoon());
            // The writer before this one may have ended between a commit and its report.
            this.versions.advance(message.kept, message.kept[0].version);
            this.#post({ type: 'oldest', version: this.versions.oldest });
            resolve();
          } else {
            this.versions.advance(message.roots, message.oldestKept);
            this.#settle(message);
          }
          this.#sendGroup();
        },
        exit: (error) => {
          exited();
          if (this.#thread === thread) this.#replace(error);
          else reject(error ?? new Error('The writer did not start.'));
        },
      });
      thread.ref();
    });
  }

  #sendGroup(): void {
    if (!this.#thread || this.#group.size > 0) return;
    clearInterval(this.#watch);
    this.#watch = undefined;
    if (this.#queue.length === 0) return this.#thread.unref();
    let count = 1;
    while (count < MAX_GROUP && this.#queue[0].small && this.#queue[count]?.small) count++;
    const requests = this.#queue.splice(0, count);
    requests.forEach((request, position) => {
      request.state = 'running';
      this.#group.set(position, request);
      Atomics.store(this.#cells, position, 0);
    });
    this.#thread.ref();
    this.#post({ type: 'write', group: requests.map(({ write }) => write), oldest: this.versions.oldest });
  }

  #settle({ outcomes }: Extract<FromWriter, { type: 'outcomes' }>): void {
    for (const outcome of outcomes) {
      const request = this.#group.get(outcome.position) as Request;
      this.#group.delete(outcome.position);
      if ('failure' in outcome) request.reject(request.cancellation?.error ?? errorOf(outcome.failure));
      else request.resolve(outcome.result);
    }
  }

  /** Only the thread knows whether it is too late, so a write that it has gets its outcome from there. */
  #cancel(request: Request, error: Error): void {
    if (request.state === 'waiting') {
      this.#queue = this.#queue.filter((other) => other !== request);
      return request.reject(error);
    }
    for (const [position, member] of this.#group) {
      if (member !== request || request.cancellation) continue;
      request.cancellation = { error, since: performance.now() };
      Atomics.store(this.#cells, position, 1);
      this.#post({ type: 'cancel', position });
      this.#watch ??= setInterval(() => this.#endIfStuck(), WATCH_MS).unref();
    }
  }

  #endIfStuck(): void {
    const running = Atomics.load(this.#cells, RUNNING);
    const now = performance.now();
    for (const [position, { cancellation }] of this.#group) {
      if (cancellation && position !== running) cancellation.since = now;
      if (!cancellation || now - cancellation.since < GRACE_MS) continue;
      if (Atomics.compareExchange(this.#cells, RUNNING, running, DOOMED) === running) void this.#thread?.terminate();
    }
  }

  #replace(crash: Error | undefined): void {
    const running = Atomics.load(this.#cells, RUNNING);
    const again: Request[] = [];
    for (const [position, request] of this.#group) {
      // Only if no write was running can a commit have been under way.
      if (running === NOBODY) request.reject(stoppedInCommit(crash));
      else if (request.cancellation) request.reject(request.cancellation.error);
      else if (position === running) request.reject(crash ?? new Error('The writer stopped.'));
      else again.push(Object.assign(request, { state: 'waiting' }));
    }
    this.#group.clear();
    this.#queue.unshift(...again);
    this.#thread = undefined;
    this.replaced++;
    this.#start().catch((error: Error) => {
      this.failure = error;
      for (const request of this.#queue.splice(0)) request.reject(error);
    });
  }
}
