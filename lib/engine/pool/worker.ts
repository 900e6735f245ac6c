// One query worker as the main thread sees it: its slots, and the runs of jobs in them.
import type { Worker } from 'node:worker_threads';
import type { MapResult, MapTask } from '../../exec/map-task.js';
import type { PageAddress } from '../../store/pages/page-store.js';
import type { Root } from '../../store/root.js';
import { errorOf, startThread, type TaskSettings } from '../threads.js';
import type { Versions } from '../versions.js';
import type { Job } from './job.js';
import {
  BUFFER_BYTES,
  BUFFERS_PER_SLOT,
  bufferStart,
  type Done,
  type FromWorker,
  NOBODY,
  RUNNING,
  SLOTS,
  type ToWorker,
  type WorkerData,
} from './protocol.js';

/** A job's time in a slot. It ends when the worker has stopped on it and its buffers are free. */
export interface Run {
  readonly slot: number;
  readonly root: Root;
  readonly started: number;
  /** Undefined once the job is withdrawn. */
  job: Job | undefined;
  parts: number;
  unreleased: number;
  /** When a part was last sent or released, or when the job was withdrawn. */
  progress: number;
  /** Whether the worker has stopped on it. */
  stopped: boolean;
  done: Done | undefined;
}

export interface WorkerHost {
  readonly address: PageAddress;
  readonly cacheSize: number;
  readonly versions: Versions;
  readonly helped: boolean;
  help(owner: Run, task: MapTask): Promise<MapResult[]>;
  /** Is asked before a job's first part reaches its consumer, and may withdraw the job. */
  onFirstPart(worker: QueryWorker, run: Run): void;
  /** The worker may be able to take another job. */
  onChange(): void;
  /** Gives the jobs that can be started again. */
  onExit(worker: QueryWorker, unharmed: Job[], error: Error | undefined): void;
}

export class QueryWorker {
  readonly runs = new Set<Run>();
  state: 'starting' | 'ready' | 'ending' = 'starting';
  readonly #host: WorkerHost;
  readonly #thread: Worker;
  readonly #cells = new Int32Array(new SharedArrayBuffer(4 * (RUNNING + 1)));
  readonly #buffers: Buffer;
  readonly #slots: (Run | undefined)[] = new Array<undefined>(SLOTS).fill(undefined);
  #unstopped = 0;
  #root: Root | undefined;
  #settings: TaskSettings | undefined;

  constructor(host: WorkerHost) {
    const buffers = new SharedArrayBuffer(SLOTS * BUFFERS_PER_SLOT * BUFFER_BYTES);
    const { address, cacheSize, helped } = host;
    const data: WorkerData = { address, cacheSize, helped, cells: this.#cells, buffers };
    this.#host = host;
    this.#buffers = Buffer.from(buffers);
    this.#cells[RUNNING] = NOBODY;
    this.#thread = startThread<FromWorker>(new URL('worker-thread.js', import.meta.url), data, {
      message: (message) => this.#receive(message),
      exit: (error) => this.#exited(error),
    });
  }

  /** The run that has the thread now, and not just a slot. */
  get computing(): Run | undefined {
    const slot = Atomics.load(this.#cells, RUNNING);
    return slot === NOBODY ? undefined : this.#slots[slot];
  }

  /** Whether it could start a job now. Any that it has are waiting. */
  get available(): boolean {
    return this.state === 'ready' && this.runs.size < SLOTS && (this.#unstopped === 0 || !this.computing);
  }

  get idle(): boolean {
    return this.#unstopped === 0;
  }

  get longJobs(): number {
    let count = 0;
    for (const { job } of this.runs) if (job?.long) count++;
    return count;
  }

  start(job: Job): void {
    const { task, args, options } = job;
    const slot = this.#slots.indexOf(undefined);
    const root = options.root ?? this.#host.versions.latest;
    const message: ToWorker = { type: 'run', slot, task, args };
    if (root !== this.#root) message.root = root;
    if (options.settings !== this.#settings) message.settings = options.settings;
    Atomics.store(this.#cells, slot, 0);
    Atomics.compareExchange(this.#cells, RUNNING, NOBODY, slot);
    try {
      this.post(message);
    } catch (error) {
      Atomics.compareExchange(this.#cells, RUNNING, slot, NOBODY);
      job.withdraw = undefined;
      return job.cancel(error as Error);
    }
    this.#root = job.root = this.#host.versions.hold(root);
    this.#settings = options.settings;
    const started = performance.now();
    const run: Run = {
      slot,
      root,
      started,
      job,
      parts: 0,
      unreleased: 0,
      progress: started,
      stopped: false,
      done: undefined,
    };
    this.#slots[slot] = run;
    this.runs.add(run);
    this.#unstopped++;
    job.withdraw = () => this.#withdraw(run);
  }

  post(message: ToWorker): void {
    this.#thread.postMessage(message);
  }

  async terminate(): Promise<void> {
    this.state = 'ending';
    await this.#thread.terminate();
  }

  #withdraw(run: Run): void {
    run.job = undefined;
    run.progress = performance.now();
    if (run.stopped) return this.#settle(run);
    Atomics.store(this.#cells, run.slot, 1);
    this.post({ type: 'cancel', slot: run.slot });
  }

  #receive(message: FromWorker): void {
    if (message.type === 'ready') {
      if (this.state === 'starting') this.state = 'ready';
      return this.#host.onChange();
    }
    const run = this.#slots[message.slot] as Run;
    if (message.type === 'help') {
      const { call, task } = message;
      void this.#host.help(run, task).then((results) => this.post({ type: 'helped', call, results }));
    } else if (message.type === 'part') {
      this.#deliver(run, message.label, message.value);
    } else {
      run.stopped = true;
      this.#unstopped--;
      this.#host.versions.release(run.root);
      if (message.type === 'done') run.done = message;
      else run.job?.cancel(errorOf(message.failure));
      this.#settle(run);
    }
    this.#host.onChange();
  }

  #bytes(run: Run, length: number): Buffer {
    const start = bufferStart(run.slot, run.parts);
    return this.#buffers.subarray(start, start + length);
  }

  #deliver(run: Run, label: string, value: unknown): void {
    if (run.job && run.parts === 0) this.#host.onFirstPart(this, run);
    if (!run.job) return;
    const part = value ?? this.#bytes(run, BUFFER_BYTES);
    run.parts++;
    if (run.unreleased++ === 0) run.progress = performance.now();
    run.job.consumer.part(part, label, () => {
      if (!run.job) return;
      run.unreleased--;
      run.progress = performance.now();
      if (run.stopped) this.#settle(run);
      else this.post({ type: 'release', slot: run.slot });
      this.#host.onChange();
    });
  }

  /** Frees the slot of a stopped run, unless its consumer is still reading from it. */
  #settle(run: Run): void {
    const { job, done } = run;
    if (!this.runs.has(run) || (job && run.unreleased > 0)) return;
    run.job = undefined;
    if (job && done) {
      job.ended = true;
      job.consumer.done(done.result, this.#bytes(run, done.length), done.label);
    }
    this.runs.delete(run);
    this.#slots[run.slot] = undefined;
  }

  #exited(error: Error | undefined): void {
    const culprit = this.computing;
    const failedToStart = this.state === 'starting';
    const unharmed: Job[] = [];
    this.state = 'ending';
    for (const run of [...this.runs].filter(({ stopped }) => !stopped)) {
      const { job } = run;
      run.stopped = true;
      run.job = undefined;
      this.#host.versions.release(run.root);
      if (!job) continue;
      job.withdraw = undefined;
      if (run.parts === 0 && !job.helper && culprit && run !== culprit) unharmed.push(job);
      else
        job.cancel(
          (run === culprit && error) || new Error('The worker of this request had to stop.', { cause: error }),
        );
    }
    this.#host.onExit(this, unharmed, failedToStart ? (error ?? new Error('A worker did not start.')) : undefined);
  }
}
