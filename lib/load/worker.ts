// A loader's worker thread. It tokenises chunks and sorts runs, and answers its jobs in the order that they came.
import { parentPort, workerData } from 'node:worker_threads';
import { type ErrorCode, messageOf, TrefoilError } from '../rdf/errors.js';
import { type SortedQuads, sortQuads, transferListOf } from '../store/runs/sort.js';
import type { Chunk } from './chunks.js';
import { type EncodedChunk, Encoder, type LineOptions } from './encoder.js';

export type Job = { chunk: Chunk; options: LineOptions } | { rows: Int32Array<ArrayBuffer> };

/** `spare` is the buffer that came with the job, to be filled again. */
export type Reply<Result = EncodedChunk | SortedQuads> =
  { result: Result; spare?: ArrayBuffer } | { failure: { code: ErrorCode; message: string; file?: string } };

let encoder: Encoder | undefined;

function perform(job: Job): { result: EncodedChunk | SortedQuads; spare?: ArrayBuffer; buffers: ArrayBufferLike[] } {
  if ('rows' in job) {
    const result = sortQuads(job.rows, job.rows.length / 4);
    return { result, spare: job.rows.buffer, buffers: transferListOf(result) };
  }
  encoder ??= new Encoder((workerData as { tableBytes: number }).tableBytes);
  const result = encoder.encodeChunk(job.chunk, job.options);
  const { rows, terms } = result.tokens;
  const spare = job.chunk.kind === 'bytes' ? job.chunk.bytes.buffer : undefined;
  return { result, spare, buffers: [rows.buffer, terms.bytes.buffer] };
}

parentPort?.on('message', (job: Job) => {
  try {
    const { result, spare, buffers } = perform(job);
    parentPort?.postMessage(
      { result, spare } satisfies Reply,
      (spare ? [...buffers, spare] : buffers) as ArrayBuffer[],
    );
  } catch (error) {
    if (!(error instanceof TrefoilError)) throw error;
    parentPort?.postMessage({
      failure: { code: error.code, message: messageOf(error), file: error.file },
    } satisfies Reply);
  }
});
