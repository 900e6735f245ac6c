// A loader's worker thread. It tokenises chunks and sorts runs, and answers its jobs in the order that they came.
import { parentPort, workerData } from 'node:worker_threads';
import { type SortedQuads, sortQuads } from '../store/runs/sort.js';
import type { Chunk } from './chunks.js';
import { type EncodedChunk, Encoder, type LineOptions } from './encoder.js';
import { type Failure, failureOf, shareTokens } from './messages.js';

/** `room` is a buffer that earlier tokens came in, for the next ones. Sorted runs take the place of their `rows`. */
export type Job = { chunk: Chunk; options: LineOptions; room?: ArrayBufferLike } | { rows: Int32Array };

/** `spare` is the buffer that held the chunk's bytes, to be filled again. */
export type Reply = { result: EncodedChunk | SortedQuads; spare?: ArrayBuffer } | Failure;

const encoder = new Encoder((workerData as { tableBytes: number }).tableBytes);

function perform(job: Job): [reply: Reply, moved: ArrayBuffer[]] {
  if ('rows' in job) return [{ result: sortQuads(job.rows, job.rows.length / 4, job.rows.buffer) }, []];
  const { chunk, options, room } = job;
  const encoded = encoder.encodeChunk(chunk, options);
  const tokens = shareTokens(encoded.tokens, room);
  const spares = chunk.kind === 'bytes' ? [chunk.bytes.buffer] : [];
  return [{ result: { ...encoded, tokens }, spare: spares.at(0) }, spares];
}

parentPort?.on('message', (job: Job) => {
  try {
    parentPort?.postMessage(...perform(job));
  } catch (error) {
    parentPort?.postMessage(failureOf(error) satisfies Reply);
  }
});
