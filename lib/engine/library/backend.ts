// Where the methods of a model are carried out: on the database's threads, or inside one transaction.
import { isForWantOfHost } from '../../formats/input/outbound.js';
import { TrefoilError } from '../../rdf/errors.js';
import type { LookUp } from '../answer.js';
import type { AnswerArgs, AnswerPart } from '../tasks/answers.js';
import type { TaskName } from '../threads.js';
import type { WriteTask } from '../writer/protocol.js';
import type { Spool } from '../writer/spool.js';

export interface Limits {
  readonly signal?: AbortSignal;
  /** In milliseconds. */
  readonly timeout?: number;
}

export interface CallOptions extends Limits {
  /** What a list of running work shows. */
  readonly text?: string;
  readonly version?: number;
}

export interface PartSource {
  /** Undefined after the last. There is at least one. */
  next(): Promise<AnswerPart | undefined>;
  close(): void;
  /** Throws if even the parts that have arrived must not be read any more. */
  check(): void;
}

export interface Reader {
  read<Args, Result>(task: TaskName<LookUp<Args, Result>>, args: Args, options?: CallOptions): Promise<Result>;
  /** Starts a SELECT, a CONSTRUCT or a DESCRIBE. */
  query(args: AnswerArgs, options: CallOptions): PartSource;
}

/** Reads the data as it was when the view was made. */
export interface View extends Reader {
  /** A view that is forgotten is released too, but only when it is collected. */
  release(): void;
}

export interface PreparedWrite<Args> {
  readonly args: Args;
  /** Whether it is cheap and harmless to run twice, so that it can share a commit. */
  readonly small?: boolean;
}

/** Checks a write's arguments and gathers its data. Writes that need not wait for data run in the order of the calls. */
export type Prepare<Args> = (spool: Spool) => PreparedWrite<Args> | Promise<PreparedWrite<Args>>;

export interface Backend extends Reader {
  hold(version?: number): View;
  write<Args, Result>(
    task: TaskName<WriteTask<Args, Result>>,
    prepare: Prepare<Args>,
    options?: CallOptions,
  ): Promise<Result>;
}

const forgotten = new FinalizationRegistry<() => void>((release) => release());

/** `release` is called at most once, and must not refer to `reader`. */
export function viewOf(reader: Reader, release: () => void): View {
  const view = { ...reader, release: (): void => void (forgotten.unregister(view) && release()) };
  forgotten.register(view, release, view);
  return view;
}

/**
 * An error from another thread was made in a message handler. This gives it the stack of the calls that await it, and
 * the remedy that only a program has.
 */
export async function traced<Result>(call: Promise<Result>): Promise<Result> {
  try {
    return await call;
  } catch (error) {
    if (isForWantOfHost(error) && !error.message.includes('allowedHosts'))
      error.message += ' To allow the host, list it in the allowedHosts of Trefoil.open().';
    if (error instanceof TrefoilError) Error.captureStackTrace(error, traced);
    throw error;
  }
}

/** Submits a write as soon as it is prepared, which may be before this returns. */
export async function prepareAndSubmit<Args, Result>(
  spool: Spool,
  prepare: Prepare<Args>,
  submit: (write: PreparedWrite<Args>) => Promise<Result>,
): Promise<Result> {
  try {
    const write = prepare(spool);
    return await submit(write instanceof Promise ? await write : write);
  } finally {
    await spool.close();
  }
}

/** The calls that have not settled yet. */
export class PendingCalls {
  readonly #calls = new Set<Promise<unknown>>();

  /** The caller gets a promise of its own, so that a failure which it ignores is still reported. */
  add<Result>(call: Promise<Result>): Promise<Result> {
    this.#calls.add(call);
    return traced(call.finally(() => this.#calls.delete(call)));
  }

  async settled(): Promise<void> {
    while (this.#calls.size > 0) await Promise.allSettled(this.#calls);
  }
}
