// What the query workers and the writer have in common: how they start, find a task, and send back a failure.
import { Worker } from 'node:worker_threads';
import type { OutboundPolicy } from '../formats/input/outbound.js';
import { type ErrorCode, messageOf, TrefoilError } from '../rdf/errors.js';

/** What an operator decides for all queries and updates. One object serves many, and is sent to a thread once. */
export interface TaskSettings {
  readonly unionDefaultGraph?: boolean;
  readonly memoryLimit?: number;
  readonly disabledRules?: readonly string[];
  /** Governs SERVICE, LOAD and JSON-LD contexts. Without it they reach nothing. */
  readonly outbound?: OutboundPolicy;
  /** Local files that stand for JSON-LD contexts, by URL. */
  readonly contexts?: Readonly<Record<string, string>>;
}

/** Names an exported function for another thread to call. The type parameter only carries the function's type. */
export interface TaskName<Task = unknown> {
  /** The module's URL, a `#`, and the name of the export. */
  readonly url: string;
  readonly type?: Task;
}

/** The module's URL is to be spelt out as in tasks/names.ts, which is how the bundler finds it. */
export function taskName<Task>(module: URL, name: string): TaskName<Task> {
  return { url: `${module.href}#${name}` };
}

export async function importTask<Task>(url: string): Promise<Task> {
  const [module, name] = url.split('#');
  const task = ((await import(module)) as Record<string, Task | undefined>)[name];
  if (!task) throw new TrefoilError('INVALID_ARGUMENT', `${module} exports no task ${name}.`);
  return task;
}

/** Cloning an error would lose its class and its code. */
export interface Failure {
  readonly message: string;
  readonly code?: ErrorCode;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly cause?: string;
  readonly stack?: string;
}

export function failureOf(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof TrefoilError) {
    const { code, file, line, column, cause } = error;
    return { message, code, file, line, column, cause: cause === undefined ? undefined : messageOf(cause) };
  }
  if (error instanceof RangeError && message.includes('call stack')) {
    return { code: 'LIMIT_EXCEEDED', message: 'The request is nested too deeply. Make it simpler.' };
  }
  if (error instanceof RangeError && /allocation failed|Invalid string length|maximum size/.test(message)) {
    return { code: 'MEMORY_LIMIT', message: `The request needs more memory than it can have (${message}).` };
  }
  return { message, stack: error instanceof Error ? error.stack : undefined };
}

export function errorOf({ message, code, cause, stack, ...place }: Failure): Error {
  if (!code) return Object.assign(new Error(message), stack ? { stack } : {});
  return new TrefoilError(code, message, { ...place, cause: cause === undefined ? undefined : new Error(cause) });
}

export function timedOut(timeoutMs: number): TrefoilError {
  return new TrefoilError('TIMEOUT', `The request was stopped at its time limit of ${timeoutMs / 1000} s.`);
}

export function cancelled(cause?: unknown): TrefoilError {
  return new TrefoilError('CANCELLED', 'The request was cancelled.', { cause });
}

export function closed(): TrefoilError {
  return new TrefoilError('CLOSED', 'The database is closed.');
}

export function busy(): TrefoilError {
  return new TrefoilError('BUSY', 'Too many requests are waiting. Try again shortly.');
}

export interface ThreadEvents<Message> {
  message(message: Message): void;
  /** Comes after the last message, with the error that ended the thread, if one did. */
  exit(error: Error | undefined): void;
}

/** The thread does not keep the process alive until it is told to with `ref`. */
export function startThread<Message>(entry: URL, workerData: unknown, events: ThreadEvents<Message>): Worker {
  // A program given on the command line has a flag that a thread cannot start with.
  const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
  const thread = new Worker(entry, { workerData, execArgv });
  let fatal: Error | undefined;
  thread.on('message', events.message);
  thread.on('error', (error: NodeJS.ErrnoException) => {
    const outOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
    fatal = outOfMemory ? new TrefoilError('MEMORY_LIMIT', 'The request used up the memory of its thread.') : error;
  });
  thread.on('exit', () => events.exit(fatal));
  thread.unref();
  return thread;
}
