// Parses a long input of Turtle, TriG, N3 or RDF/XML in a thread of its own, while this one stores what it has parsed.
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { FormatName, ParseOptions } from '../formats/format.js';
import { openFile } from '../formats/input/files.js';
import type { OpenedInput } from '../formats/input/input.js';
import { unlessAborted, untilAborted } from './abort.js';
import type { LineContext } from './lines.js';
import { errorOf } from './messages.js';
import type { ParserJob, ParserReply, ParserSetup } from './parser-worker.js';

const PIECE_BYTES = 256 * 1024;
/** How far the thread may be ahead of this one, which is away for a while whenever it interns a batch. */
const PIECES_AHEAD = 32;

class ParserThread {
  private readonly worker: Worker;
  private readonly replies: AsyncIterableIterator<[ParserReply], never>;
  private readonly rooms: ArrayBufferLike[] = [];
  /** For each piece that is not answered yet, how much of the input had been read with it. */
  private readonly unanswered: number[] = [];

  constructor(
    workerData: ParserSetup,
    private readonly onPrefix: ParseOptions['onPrefix'],
    private readonly context: LineContext,
  ) {
    this.worker = new Worker(new URL('parser-worker.js', import.meta.url), { workerData, execArgv: [] });
    this.replies = on(this.worker, 'message') as AsyncIterableIterator<[ParserReply], never>;
  }

  async readFile(descriptor: number, start: number, size: number): Promise<void> {
    for (let position = start; position < size; position += PIECE_BYTES) {
      const length = Math.min(PIECE_BYTES, size - position);
      await this.send({ kind: 'range', descriptor, position, length }, position + length);
    }
    await this.send(null, size);
  }

  async readStream(bytes: AsyncIterable<Uint8Array>, bytesRead: () => number): Promise<void> {
    for await (const some of untilAborted(bytes, this.context.signal)) {
      for (let start = 0; start < some.length; start += PIECE_BYTES) {
        const piece = new Uint8Array(some.subarray(start, start + PIECE_BYTES));
        await this.send(piece, bytesRead(), [piece.buffer]);
      }
    }
    await this.send(null, bytesRead());
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private async send(piece: ParserJob['piece'], bytesRead: number, moved: ArrayBuffer[] = []): Promise<void> {
    const { unanswered, context } = this;
    this.worker.postMessage({ piece, rooms: this.rooms.splice(0) } satisfies ParserJob, moved);
    unanswered.push(bytesRead);
    for (const bytesParsed of unanswered.splice(0, unanswered.length - (piece === null ? 0 : PIECES_AHEAD))) {
      const [reply] = (await unlessAborted(this.replies.next(), context.signal)).value;
      if ('failure' in reply) throw errorOf(reply);
      for (const [prefix, namespace] of reply.prefixes) this.onPrefix?.(prefix, namespace);
      for (const tokens of reply.tokens) {
        await context.accept(this, tokens, bytesParsed);
        this.rooms.push(tokens.rows.buffer);
      }
    }
  }
}

/** Without `bytes`, the thread reads the input's plain file for itself. */
export async function readInThread(
  input: OpenedInput,
  format: FormatName,
  { blankPrefix, onPrefix }: ParseOptions,
  context: LineContext,
  bytes?: AsyncIterable<Uint8Array>,
): Promise<void> {
  const plainFile = bytes ? undefined : input.plainFile;
  const file = plainFile && (await openFile(plainFile.path));
  const options = { file: input.name, baseIRI: input.baseIRI, blankPrefix };
  const thread = new ParserThread({ format, options, tableBytes: context.budget.tableBytes }, onPrefix, context);
  try {
    if (file) await thread.readFile(file.fd, plainFile.start, input.size ?? 0);
    else await thread.readStream(bytes ?? input.bytes, () => input.bytesRead);
  } finally {
    // The thread ends first, or it could read a descriptor that has come to mean another file.
    await thread.close();
    await file?.close();
  }
}
