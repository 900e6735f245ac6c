// A loader's worker thread. It tokenises chunks and sorts runs, and answers its jobs in the order that they came.
import { parentPort, workerData } from 'node:worker_threads';
import { type SortedQuads, sortQuads } from '../store/runs/sort.js';
import type { Chunk } from './chunks.js';
import { type EncodedChunk, Encoder, type LineOptions } from './encoder.js';
import { copyTokens, type Failure, failureOf } from './messages.js';

/** `room` is a buffer that earlier tokens came in, for the next ones. Sorted runs take the place of their `rows`. */
export type Job = { chunk: Chunk; options: LineOptions; room?: ArrayBufferLike } | { rows: Int32Array };

/** `spare` is the buffer that held the chunk's bytes, to be filled again. */
export type Reply = { result: EncodedChunk | SortedQuads; spare?: ArrayBuffer } | Failure;

/** Enough for the tokens of nearly any chunk. */
const ROOM_BYTES = 1 << 20;

const encoder = new Encoder((workerData as { tableBytes: number }).tableBytes);

function perform(job: Job): [reply: Reply, moved: ArrayBuffer[]] {
  if ('rows' in job) return [{ result: sortQuads(job.rows, job.rows.length / 4, job.rows.buffer) }, []];
  const { chunk, options, room } = job;
  const encoded = encoder.encodeChunk(chunk, options);
  const tokens = copyTokens(encoded.tokens, (size) =>
    room && room.byteLength >= size ? room : new SharedArrayBuffer(Math.max(size, ROOM_BYTES)),
  );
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
