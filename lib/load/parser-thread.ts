// Parses a long input of Turtle, TriG, N3 or RDF/XML in a thread of its own, while this one stores what it has parsed.
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { FormatName, ParseOptions } from '../formats/format.js';
import type { OpenedInput } from '../formats/input/input.js';
import { unlessAborted, untilAborted } from './abort.js';
import type { LineContext } from './lines.js';
import { errorOf } from './messages.js';
import type { ParserReply, ParserSetup } from './parser-worker.js';

const CHUNK_BYTES = 256 * 1024;
/** How far the thread may be ahead of this one, which is away for a while whenever it interns a batch. */
const CHUNKS_AHEAD = 16;

export async function readInThread(
  input: Pick<OpenedInput, 'name' | 'baseIRI' | 'bytesRead'>,
  format: FormatName,
  bytes: AsyncIterable<Uint8Array>,
  { blankPrefix, onPrefix }: ParseOptions,
  context: LineContext,
): Promise<void> {
  const { budget, signal } = context;
  const options = { file: input.name, baseIRI: input.baseIRI, blankPrefix };
  const workerData: ParserSetup = { format, options, tableBytes: budget.tableBytes };
  const worker = new Worker(new URL('parser-worker.js', import.meta.url), { workerData, execArgv: [] });
  const replies = on(worker, 'message') as AsyncIterableIterator<[ParserReply], never>;
  let unanswered = 0;

  async function collect(leaving: number): Promise<void> {
    for (; unanswered > leaving; unanswered--) {
      const [reply] = (await unlessAborted(replies.next(), signal)).value;
      if ('failure' in reply) throw errorOf(reply);
      for (const [prefix, namespace] of reply.prefixes) onPrefix?.(prefix, namespace);
      for (const tokens of reply.tokens) await context.accept(worker, tokens, input.bytesRead);
    }
  }

  try {
    for await (const piece of untilAborted(bytes, signal)) {
      for (let start = 0; start < piece.length; start += CHUNK_BYTES) {
        const chunk = new Uint8Array(piece.subarray(start, start + CHUNK_BYTES));
        worker.postMessage(chunk, [chunk.buffer]);
        unanswered++;
        await collect(CHUNKS_AHEAD);
      }
    }
    worker.postMessage(null);
    unanswered++;
    await collect(0);
  } finally {
    await worker.terminate();
  }
}
