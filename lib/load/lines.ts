// Reads N-Triples and N-Quads: hands chunks to the threads, and takes their results back in the order of the input.
import { createReadStream } from 'node:fs';
import { openFile } from '../formats/input/files.js';
import type { OpenedInput } from '../formats/input/input.js';
import { errorAt } from '../formats/place.js';
import type { Tokens } from '../kernels/tokenise/tokeniser.js';
import type { TrefoilError } from '../rdf/errors.js';
import { untilAborted } from './abort.js';
import type { Budget } from './budget.js';
import { type Chunk, cutFile, cutStream } from './chunks.js';
import type { EncodedChunk, Encoder, LineOptions } from './encoder.js';
import type { Pool } from './pool.js';

/** How far each thread may be ahead of the writer, which is away for a while whenever it interns a batch. */
const CHUNKS_AHEAD = 12;

export interface LineContext {
  readonly budget: Budget;
  readonly pool: Pool;
  /** This thread's own. */
  readonly encoder: Encoder;
  readonly signal?: AbortSignal;
  /** Gets each chunk's tokens, and how many bytes of the input as stored have been read by then. */
  accept(table: object, tokens: Tokens, bytesRead: number): Promise<void>;
  /** Throws, unless bad lines are skipped. */
  refuse(error: TrefoilError): void;
}

interface Started {
  readonly table: object;
  readonly result: EncodedChunk | Promise<EncodedChunk>;
  readonly bytesRead: number;
}

class LineReader {
  private readonly started: Started[] = [];
  private line = 1;
  private bytes = 0;

  constructor(
    private readonly context: LineContext,
    private readonly options: LineOptions,
  ) {}

  async readFile(descriptor: number, path: string, start: number, size: number): Promise<void> {
    let position = start;
    for (const chunk of cutFile(descriptor, start, size, this.context.budget.chunkBytes)) {
      await this.add(chunk, (position += chunk.length));
    }
    if (position === size) return;
    const rest = createReadStream(path, { start: position });
    await this.readStream(rest, () => position + rest.bytesRead);
  }

  async readStream(bytes: AsyncIterable<Uint8Array>, bytesRead: () => number): Promise<void> {
    const { budget, pool, signal } = this.context;
    for await (const chunk of cutStream(untilAborted(bytes, signal), budget.chunkBytes, pool.spareChunks)) {
      if (chunk.kind === 'bytes' && (this.bytes += chunk.bytes.length) > budget.bytesWithoutThreads) pool.start();
      await this.add(chunk, bytesRead());
    }
  }

  /** Takes back results until only so many chunks are under way. */
  async collect(leaving: number): Promise<void> {
    for (const { table, result, bytesRead } of this.started.splice(0, this.started.length - leaving)) {
      const { tokens, lines, faults } = await result;
      for (const { code, problem, linesBefore, column } of faults) {
        this.context.refuse(errorAt(code, problem, { file: this.options.file, line: this.line + linesBefore, column }));
      }
      this.line += lines;
      await this.context.accept(table, tokens, bytesRead);
      if (table !== this.context.encoder) this.context.pool.spareTokens.push(tokens.rows.buffer);
    }
  }

  private async add(chunk: Chunk, bytesRead: number): Promise<void> {
    const { pool, encoder } = this.context;
    if (pool.size > 0 && chunk.kind !== 'line') {
      this.started.push({ ...pool.encode(chunk, this.options), bytesRead });
      await this.collect(CHUNKS_AHEAD * pool.size);
    } else {
      this.started.push({ table: encoder, result: encoder.encodeChunk(chunk, this.options), bytesRead });
      await this.collect(0);
    }
  }
}

export async function readLines(input: OpenedInput, options: LineOptions, context: LineContext): Promise<void> {
  const reader = new LineReader(context, options);
  const { plainFile, size = 0 } = input;
  if (size > context.budget.bytesWithoutThreads) context.pool.start();
  if (plainFile === undefined || size <= context.budget.chunkBytes) {
    await reader.readStream(input.bytes, () => input.bytesRead);
    return reader.collect(0);
  }
  const file = await openFile(plainFile.path);
  try {
    await reader.readFile(file.fd, plainFile.path, plainFile.start, size);
    await reader.collect(0);
  } catch (error) {
    // No thread may go on reading a descriptor that is closed, and could come to mean another file.
    await context.pool.close();
    throw error;
  } finally {
    await file.close();
  }
}
