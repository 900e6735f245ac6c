// A loader's worker thread. It tokenises chunks and sorts runs, and answers its jobs in the order that they came.
import { parentPort, workerData } from 'node:worker_threads';
import type { Tokens } from '../kernels/tokenise/tokeniser.js';
import { type ErrorCode, TrefoilError } from '../rdf/errors.js';
import { type SortedQuads, sortQuads, transferListOf } from '../store/runs/sort.js';
import type { Chunk } from './chunks.js';
import { type EncodedChunk, Encoder, type LineOptions } from './encoder.js';

/** `room` is a buffer that earlier tokens came in, for the next ones. */
export type Job = { chunk: Chunk; options: LineOptions; room?: ArrayBuffer } | { rows: Int32Array<ArrayBuffer> };

/** `spare` is the buffer that held the job's bytes or rows, to be filled again. */
export type Reply =
  | { result: EncodedChunk | SortedQuads; spare?: ArrayBuffer }
  | { failure: { code: ErrorCode; message: string; file?: string } };

/** Enough for the tokens of nearly any chunk. */
const ROOM_BYTES = 1 << 20;

const encoder = new Encoder((workerData as { tableBytes: number }).tableBytes);

/** Copies tokens into one buffer, which is `room` if they fit. */
function pack({ rows, terms, firstNumber }: Tokens, room?: ArrayBuffer): Tokens {
  const { count, hashes, offsets, kinds, bytes } = terms;
  const size = [rows, hashes, offsets, kinds, bytes].reduce((sum, items) => sum + items.byteLength, 0);
  const buffer = room && room.byteLength >= size ? room : new ArrayBuffer(Math.max(size, ROOM_BYTES));
  let used = 0;
  function place<Items extends Int32Array | Uint8Array>(items: Items): Items {
    const Type = items.constructor as new (buffer: ArrayBuffer, offset: number, length: number) => Items;
    const copy = new Type(buffer, used, items.length);
    copy.set(items);
    used += items.byteLength;
    return copy;
  }
  return {
    rows: place(rows),
    terms: { count, hashes: place(hashes), offsets: place(offsets), kinds: place(kinds), bytes: place(bytes) },
    firstNumber,
  };
}

function perform(job: Job): [reply: Reply, moved: ArrayBuffer[]] {
  if ('rows' in job) {
    const result = sortQuads(job.rows, job.rows.length / 4);
    return [{ result, spare: job.rows.buffer }, [job.rows.buffer, ...transferListOf(result)]];
  }
  const encoded = encoder.encodeChunk(job.chunk, job.options);
  const tokens = pack(encoded.tokens, job.room);
  const spares = job.chunk.kind === 'bytes' ? [job.chunk.bytes.buffer] : [];
  return [{ result: { ...encoded, tokens }, spare: spares.at(0) }, [tokens.rows.buffer as ArrayBuffer, ...spares]];
}

parentPort?.on('message', (job: Job) => {
  try {
    parentPort?.postMessage(...perform(job));
  } catch (error) {
    if (!(error instanceof TrefoilError)) throw error;
    const { code, message, file } = error;
    parentPort?.postMessage({ failure: { code, message, file } } satisfies Reply);
  }
});
