// The thread that parses one input. It answers each chunk, and the `null` that ends them, with the tokens so far.
import { on } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { FormatName, ParseOptions } from '../formats/format.js';
import { requireFormat } from '../formats/registry.js';
import type { Tokens } from '../kernels/tokenise/tokeniser.js';
import { type ErrorCode, type ErrorDetails, TrefoilError } from '../rdf/errors.js';
import { Encoder, QUADS_PER_STEP } from './encoder.js';

export interface ParserSetup {
  format: FormatName;
  options: Pick<ParseOptions, 'file' | 'baseIRI' | 'blankPrefix'>;
  tableBytes: number;
}

interface Parsed {
  tokens: Tokens[];
  prefixes: [prefix: string, namespace: string][];
}

export type ParserReply = Parsed | { failure: ErrorDetails & { code: ErrorCode; message: string } };

const port = parentPort as MessagePort;
const { format, options, tableBytes } = workerData as ParserSetup;
const encoder = new Encoder(tableBytes);
const parsed: Parsed = { tokens: [], prefixes: [] };

function answer(): void {
  port.postMessage(parsed satisfies ParserReply);
  parsed.tokens = [];
  parsed.prefixes = [];
}

async function* chunks(): AsyncGenerator<Uint8Array> {
  for await (const [chunk] of on(port, 'message') as AsyncIterable<[Uint8Array | null]>) {
    if (chunk === null) return;
    yield chunk;
    answer();
  }
}

/** The encoder's tokens are views of its own memory. */
function copyOf({ rows, terms: { count, kinds, hashes, offsets, bytes }, firstNumber }: Tokens): Tokens {
  const terms = { count, kinds: kinds.slice(), hashes: hashes.slice(), offsets: offsets.slice(), bytes: bytes.slice() };
  return { rows: rows.slice(), terms, firstNumber };
}

try {
  const onPrefix = (prefix: string, namespace: string): unknown => parsed.prefixes.push([prefix, namespace]);
  for await (const quads of requireFormat(format).parse(chunks(), { ...options, onPrefix })) {
    for (let start = 0; start < quads.length; start += QUADS_PER_STEP) {
      parsed.tokens.push(copyOf(encoder.encodeQuads(quads.slice(start, start + QUADS_PER_STEP))));
    }
  }
  answer();
} catch (error) {
  if (!(error instanceof TrefoilError)) throw error;
  const { code, message, file, line, column } = error;
  port.postMessage({ failure: { code, message, file, line, column } } satisfies ParserReply);
}
