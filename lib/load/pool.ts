// The worker threads of one load. Each job goes to the thread with the least work ahead of it.
import { Worker } from 'node:worker_threads';
import { messageOf, TrefoilError } from '../rdf/errors.js';
import type { SortedQuads } from '../store/runs/sort.js';
import type { Budget } from './budget.js';
import type { Chunk } from './chunks.js';
import type { EncodedChunk, LineOptions } from './encoder.js';
import { errorOf } from './messages.js';
import type { Job, Reply } from './worker.js';

/** Sorting this many quads takes about as long as tokenising a chunk. */
const QUADS_PER_CHUNK_OF_WORK = 10_000;

interface Waiting {
  readonly work: number;
  readonly settle: (reply: Reply | TrefoilError) => void;
}

class Thread {
  /** In chunks. */
  work = 0;
  private readonly worker: Worker;
  private readonly waiting: Waiting[] = [];
  private failure: TrefoilError | undefined;

  constructor(tableBytes: number) {
    // The options of the process may be ones that a worker refuses, such as --input-type.
    this.worker = new Worker(new URL('worker.js', import.meta.url), { workerData: { tableBytes }, execArgv: [] });
    this.worker.on('message', (reply: Reply) => this.answer(reply));
    this.worker.on('error', (cause) => {
      const code = cause instanceof RangeError ? 'MEMORY_LIMIT' : 'INVALID_STATE';
      this.failure = new TrefoilError(code, `A thread of the loader failed: ${messageOf(cause)}`, { cause });
      while (this.waiting.length > 0) this.answer(this.failure);
    });
  }

  /** The promise may be left unawaited, since a failure elsewhere ends the whole load. */
  run<Result>(job: Job, work: number, moved: ArrayBuffer[] = [], spares: ArrayBuffer[] = []): Promise<Result> {
    const promise = new Promise<Result>((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.worker.postMessage(job, moved);
      this.work += work;
      this.waiting.push({
        work,
        settle: (reply) => {
          if (reply instanceof TrefoilError) return reject(reply);
          if ('failure' in reply) return reject(errorOf(reply));
          if (reply.spare) spares.push(reply.spare);
          resolve(reply.result as Result);
        },
      });
    });
    promise.catch(() => undefined);
    return promise;
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private answer(reply: Reply | TrefoilError): void {
    const job = this.waiting.shift();
    this.work -= job?.work ?? 0;
    job?.settle(reply);
  }
}

export class Pool {
  /** Buffers that have been used and can be used again. Fresh memory is far slower to fill. */
  readonly spareChunks: ArrayBuffer[] = [];
  readonly spareTokens: ArrayBufferLike[] = [];
  private threads: Thread[] = [];

  constructor(private readonly budget: Budget) {}

  /** How many threads are running. */
  get size(): number {
    return this.threads.length;
  }

  start(): void {
    while (this.threads.length < this.budget.threads) this.threads.push(new Thread(this.budget.tableBytes));
  }

  /** `table` stands for the table of terms that the tokens will be numbered from. */
  encode(chunk: Chunk, options: LineOptions): { table: object; result: Promise<EncodedChunk> } {
    const thread = this.leastBusy();
    const buffer = chunk.kind === 'bytes' ? chunk.bytes.buffer : undefined;
    const spares = buffer?.byteLength === this.budget.chunkBytes ? this.spareChunks : [];
    const room = this.spareTokens.pop();
    return { table: thread, result: thread.run({ chunk, options, room }, 1, buffer && [buffer], spares) };
  }

  /** If the rows' buffer is shared, the result is written over them. */
  sort(rows: Int32Array): Promise<SortedQuads> {
    return this.leastBusy().run({ rows }, Math.ceil(rows.length / 4 / QUADS_PER_CHUNK_OF_WORK));
  }

  /** Jobs that are under way never settle. */
  async close(): Promise<void> {
    this.spareChunks.length = this.spareTokens.length = 0;
    await Promise.all(this.threads.splice(0).map((thread) => thread.close()));
  }

  private leastBusy(): Thread {
    return this.threads.reduce((best, thread) => (thread.work < best.work ? thread : best));
  }
}
