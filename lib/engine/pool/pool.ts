// The query workers and the queue before them. Every job is first taken for a quick one. One that proves slow or large
// is a long job, and long jobs never keep the last worker from quick ones: one that is in their way is stopped, and
// starts again in its turn.
import { setTimeout as sleep } from 'node:timers/promises';
import type { MapResult, MapTask } from '../../exec/map-task.js';
import { TrefoilError } from '../../rdf/errors.js';
import type { PageAddress } from '../../store/pages/page-store.js';
import { busy, closed, timedOut } from '../threads.js';
import type { Versions } from '../versions.js';
import { type Errand, errandFor, Helpers } from './helpers.js';
import type { Job } from './job.js';
import { SLOTS } from './protocol.js';
import { QueryWorker, type Run, type WorkerHost } from './worker.js';

/** One timer looks after all deadlines, so that a quick job sets none. */
const TICK_MS = 20;
const LONG_AFTER_MS = 100;
/** How long a job may keep the last worker from others, by try. So one that is only a little slow still gets through. */
const ALLOWANCES_MS = [LONG_AFTER_MS, 400, 1600];
/** How long a cancelled job may go on computing before its worker is replaced. */
const GRACE_MS = 1000;
/** The other slots are left to quick jobs. */
const LONG_JOBS_PER_WORKER = SLOTS / 2;
/** A job whose consumer has read nothing for this long gives up its slot if another needs it. */
const STALLED_AFTER_MS = 5000;

export interface PoolOptions {
  readonly workers: number;
  /** How many quick jobs may wait, and how many long ones. */
  readonly maxQueue: number;
  /** For each worker, in bytes. */
  readonly cacheSize: number;
}

export class Pool implements WorkerHost {
  readonly address: PageAddress;
  readonly cacheSize: number;
  readonly versions: Versions;
  readonly helped: boolean;
  /** How many workers had to be replaced. */
  replaced = 0;
  /** In a cluster, adds the help of other nodes to that of the workers here. */
  share: ((owner: Run, task: MapTask, local: Promise<MapResult[]>) => Promise<MapResult[]>) | undefined;
  readonly #options: PoolOptions;
  /** A job goes to the first that is idle, so the first has the warmest caches and code. */
  #workers: QueryWorker[] = [];
  readonly #helpers = new Helpers();
  readonly #quick = new Set<Job>();
  readonly #long = new Set<Job>();
  /** Keeps rising while there are jobs, for the workers that practise only while there are none. */
  readonly #activity = new Int32Array(new SharedArrayBuffer(4));
  #timer: NodeJS.Timeout | undefined;
  #practising = false;
  #closed = false;

  constructor(address: PageAddress, versions: Versions, options: PoolOptions) {
    this.address = address;
    this.cacheSize = options.cacheSize;
    this.versions = versions;
    this.helped = options.workers > 2 || address.kind === 'cluster';
    this.#options = options;
  }

  /** Those that are running, then those that wait. */
  jobs(): Job[] {
    const running = this.#workers.flatMap(({ runs }) =>
      [...runs].flatMap(({ job }) => (job && !job.helper ? job : [])),
    );
    return [...running, ...this.#quick, ...this.#long];
  }

  /** Starts all workers now, in place of when they are needed. Resolves when they are ready. */
  async startAll(): Promise<void> {
    while (this.#workers.length < this.#options.workers) this.#addWorker();
    while (this.#workers.some(({ state }) => state === 'starting')) await sleep(TICK_MS / 4);
  }

  /** Has each worker that is not yet prepared, and any later one, practise while there are no jobs. */
  practise(): void {
    this.#practising = true;
    for (const worker of this.#workers) worker.post({ type: 'warmUp', activity: this.#activity });
  }

  /** Throws if the job cannot even wait. Any other failure goes to its consumer. */
  submit(job: Job): void {
    if (this.#closed) throw closed();
    const worker = this.#quick.size === 0 ? this.#workerFor(job) : undefined;
    if (!worker && this.#quick.size >= this.#options.maxQueue + this.#unstartedWorkers()) throw busy();
    if (worker) worker.start(job);
    else this.#enqueue(job);
    this.#timer ??= setInterval(() => this.#tick(), TICK_MS);
    this.onChange();
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#timer);
    for (const job of this.jobs().reverse()) job.cancel(closed());
    await Promise.all(this.#workers.map((worker) => worker.terminate()));
  }

  onChange(): void {
    this.#timer?.ref();
    if (this.#quick.size + this.#long.size === 0 || this.#closed) return;
    for (const queue of [this.#long, this.#quick]) {
      for (const job of queue) {
        const worker = this.#workerFor(job);
        if (!worker) break;
        queue.delete(job);
        worker.start(job);
      }
    }
    if (this.#quick.size > 0) this.#helpers.recall('all');
    const starting = this.#workers.some(({ state }) => state === 'starting');
    if (this.#quick.size > 0 && !starting && this.#workers.length < this.#options.workers) this.#addWorker();
  }

  help(owner: Run, task: MapTask): Promise<MapResult[]> {
    const errand = errandFor(owner, task);
    const local = errand ? this.lend(errand) : Promise.resolve([]);
    return this.share?.(owner, task, local) ?? local;
  }

  /** The last idle worker stays free for quick jobs. */
  lend(errand: Errand): Promise<MapResult[]> {
    if (this.#closed) return Promise.resolve([]);
    this.#timer ??= setInterval(() => this.#tick(), TICK_MS);
    if (this.#workers.length < this.#options.workers) this.#addWorker();
    const idle = this.#workers.filter((worker) => worker.available && worker.idle);
    return this.#helpers.lend(idle.slice(0, -1), errand);
  }

  onFirstPart(worker: QueryWorker, run: Run): void {
    const job = run.job as Job;
    // What has been sent cannot be started again, so a large answer has to wait for a place of its own.
    if (!this.#takeForLong(worker, job)) this.#putOff(job, Infinity);
  }

  onExit(worker: QueryWorker, unharmed: Job[], startError: Error | undefined): void {
    this.#workers = this.#workers.filter((other) => other !== worker);
    if (this.#closed) return;
    if (startError) {
      for (const job of [...this.#quick, ...this.#long]) job.cancel(startError);
      return;
    }
    this.replaced++;
    this.#addWorker();
    for (const job of unharmed) this.#enqueue(job);
    this.onChange();
  }

  #addWorker(): void {
    const worker = new QueryWorker(this);
    if (this.#practising) worker.post({ type: 'warmUp', activity: this.#activity });
    this.#workers.push(worker);
  }

  #unstartedWorkers(): number {
    return this.#options.workers - this.#workers.filter(({ state }) => state !== 'starting').length;
  }

  #enqueue(job: Job): void {
    const queue = job.long ? this.#long : this.#quick;
    job.root = undefined;
    job.withdraw = () => queue.delete(job);
    queue.add(job);
  }

  #workerFor(job: Job): QueryWorker | undefined {
    let waiting: QueryWorker | undefined;
    for (const worker of this.#workers) {
      if (!worker.available || (job.long && !this.#hasRoomForLong(worker))) continue;
      if (worker.idle) return worker;
      waiting ??= worker;
    }
    // A job that shares a worker can hold up the others there, so a new worker is better.
    return job.long || this.#unstartedWorkers() === 0 ? waiting : undefined;
  }

  #hasRoomForLong(worker: QueryWorker): boolean {
    const { longJobs } = worker;
    if (longJobs > 0) return longJobs < LONG_JOBS_PER_WORKER;
    return this.#workers.filter((other) => other.longJobs > 0).length < Math.max(1, this.#options.workers - 1);
  }

  /** Whether the job can stay where it is for as long as it takes. */
  #takeForLong(worker: QueryWorker, job: Job): boolean {
    return job.helper || (job.long ||= this.#hasRoomForLong(worker));
  }

  /** Stops a job until there is room for a long one, or until its next try among the quick ones. */
  #putOff(job: Job, retryMs: number): void {
    if (this.#long.size >= this.#options.maxQueue) return job.cancel(busy());
    job.withdraw?.();
    job.long = true;
    job.retryAt = performance.now() + retryMs;
    this.#enqueue(job);
  }

  #tick(): void {
    const now = performance.now();
    this.#activity[0]++;
    for (const job of this.jobs()) {
      const { timeout } = job.options;
      if (timeout && now - job.submitted >= timeout) job.cancel(timedOut(timeout));
    }
    for (const job of this.#long) {
      if (now < job.retryAt) continue;
      this.#long.delete(job);
      job.long = false;
      this.#enqueue(job);
    }
    this.#helpers.recall('needless');
    for (const worker of this.#workers) for (const run of worker.runs) this.#watch(worker, run, now);
    this.onChange();

    const runs = this.#workers.flatMap((worker) => [...worker.runs]);
    if (this.#quick.size + this.#long.size > 0 || runs.some((run) => run.unreleased === 0)) return;
    // A program that walks away from its results can still end.
    if (runs.length > 0) return void this.#timer?.unref();
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #watch(worker: QueryWorker, run: Run, now: number): void {
    const { job } = run;
    if (!job) {
      if (worker.computing !== run) run.progress = now;
      else if (now - run.progress > GRACE_MS && worker.state === 'ready') void worker.terminate();
    } else if (run.unreleased > 0) {
      const needed = this.#long.size > 0 && worker.longJobs >= LONG_JOBS_PER_WORKER;
      const patience = Math.min(job.options.patience || Infinity, needed ? STALLED_AFTER_MS : Infinity);
      if (now - run.progress < patience) return;
      job.cancel(new TrefoilError('TIMEOUT', `Nothing was read of the results for ${patience / 1000} s.`));
      this.onChange();
    } else if (now - run.started > LONG_AFTER_MS && !run.stopped) {
      const inTheWay = !this.#takeForLong(worker, job) && this.#quick.size > 0;
      if (inTheWay && now - run.started > ALLOWANCES_MS[job.tries])
        this.#putOff(job, ALLOWANCES_MS[++job.tries] ?? Infinity);
    }
  }
}
