// The thread that parses one input. It answers each piece, and the `null` that ends them, with its tokens.
import { on } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { FormatName, ParseOptions } from '../formats/format.js';
import { requireFormat } from '../formats/registry.js';
import type { Tokens } from '../kernels/tokenise/tokeniser.js';
import type { Quad } from '../rdf/terms.js';
import { type FileRange, readRange } from './chunks.js';
import { Encoder } from './encoder.js';
import { type Failure, failureOf, shareTokens } from './messages.js';

export interface ParserSetup {
  format: FormatName;
  options: Pick<ParseOptions, 'baseIRI' | 'blankPrefix'> & { file: string };
  tableBytes: number;
}

export interface ParserJob {
  piece: Uint8Array | FileRange | null;
  /** Buffers that earlier tokens came in, for later ones. */
  rooms: ArrayBufferLike[];
}

type Prefix = [prefix: string, namespace: string];
export type ParserReply = { tokens: Tokens[]; prefixes: Prefix[] } | Failure;

const port = parentPort as MessagePort;
const { format, options, tableBytes } = workerData as ParserSetup;
const encoder = new Encoder(tableBytes);
const rooms: ArrayBufferLike[] = [];
const parsed: Quad[] = [];
const prefixes: Prefix[] = [];

function answer(): void {
  const tokens = Array.from(encoder.encodeQuads(parsed.splice(0)), (step) => shareTokens(step, rooms.pop()));
  port.postMessage({ tokens, prefixes: prefixes.splice(0) } satisfies ParserReply);
}

/** The parsers have finished with a piece when they ask for the next. */
async function* pieces(): AsyncGenerator<Uint8Array> {
  let buffer = new Uint8Array(0);
  for await (const [{ piece, rooms: returned }] of on(port, 'message') as AsyncIterable<[ParserJob]>) {
    rooms.push(...returned);
    if (piece === null) return;
    if (piece instanceof Uint8Array) {
      yield piece;
    } else {
      if (buffer.length !== piece.length) buffer = new Uint8Array(piece.length);
      readRange(piece, buffer, options.file);
      yield buffer;
    }
    answer();
  }
}

try {
  const onPrefix = (prefix: string, namespace: string): unknown => prefixes.push([prefix, namespace]);
  for await (const quads of requireFormat(format).parse(pieces(), { ...options, onPrefix })) {
    for (const quad of quads) parsed.push(quad);
  }
  answer();
} catch (error) {
  port.postMessage(failureOf(error) satisfies ParserReply);
}
