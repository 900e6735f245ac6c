// A piece of reading as the main thread sees it, from when it is asked for until its consumer has heard the end.
import type { Root } from '../../store/root.js';
import { type Activity, nextActivityId } from '../activity.js';
import type { TaskSettings } from '../threads.js';

/** Hears any number of parts, and then either `done` or `failed`, once. */
export interface Consumer<Result = unknown> {
  /** Bytes are the worker's again once released. Parts are to be released in order, and until they are, few follow. */
  part(part: Buffer | unknown, label: string, release: () => void): void;
  /** Comes when all parts are released. `rest` is the last of the bytes, and is valid only during the call. */
  done(result: Result, rest: Buffer, label: string): void;
  failed(error: Error): void;
}

export interface JobOptions {
  readonly settings: TaskSettings;
  /** In milliseconds, waiting in the queue and for the consumer included. */
  readonly timeout?: number;
  /** The longest that the consumer may keep the job waiting at a time, in milliseconds. */
  readonly patience?: number;
  /** A version that the caller holds. Without it, the job reads the one that is the latest when it starts. */
  readonly root?: Root;
  /** The number of a kept version, which `Database.start` holds for the job and makes its `root`. */
  readonly version?: number;
  /** What a list of running work shows. */
  readonly text?: string;
}

export class Job implements Activity {
  readonly id = nextActivityId();
  readonly submitted = performance.now();
  readonly task: string;
  readonly args: unknown;
  readonly options: JobOptions;
  readonly consumer: Consumer;
  /** The version that it reads, once it has started. */
  root: Root | undefined;
  /** Whether it has proved to be slow or large. */
  long = false;
  /** How often it was stopped for being in the way, and when it may try again. */
  tries = 0;
  retryAt = Infinity;
  /** Whether it does a part of another job, which nobody asked for. */
  helper = false;
  ended = false;
  /** Takes it out of its queue or off its worker. */
  withdraw: (() => void) | undefined;

  constructor(task: string, args: unknown, options: JobOptions, consumer: Consumer) {
    this.task = task;
    this.args = args;
    this.options = options;
    this.consumer = consumer;
  }

  get state(): Activity['state'] {
    return this.root ? 'running' : 'waiting';
  }

  get text(): string | undefined {
    return this.options.text;
  }

  /** The consumer hears of it at once, and must not read its unreleased parts any more. Does nothing after the end. */
  cancel(error: Error): void {
    if (this.ended) return;
    this.ended = true;
    this.withdraw?.();
    this.consumer.failed(error);
  }
}
