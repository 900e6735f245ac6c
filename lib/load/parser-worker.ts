// The thread that parses one input. It answers each chunk, and the `null` that ends them, with the tokens so far.
import { on } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { FormatName, ParseOptions } from '../formats/format.js';
import { requireFormat } from '../formats/registry.js';
import type { Tokens } from '../kernels/tokenise/tokeniser.js';
import { Encoder, QUADS_PER_STEP } from './encoder.js';
import { copyTokens, type Failure, failureOf } from './messages.js';

export interface ParserSetup {
  format: FormatName;
  options: Pick<ParseOptions, 'file' | 'baseIRI' | 'blankPrefix'>;
  tableBytes: number;
}

interface Parsed {
  tokens: Tokens[];
  prefixes: [prefix: string, namespace: string][];
}

export type ParserReply = Parsed | Failure;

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

try {
  const onPrefix = (prefix: string, namespace: string): unknown => parsed.prefixes.push([prefix, namespace]);
  for await (const quads of requireFormat(format).parse(chunks(), { ...options, onPrefix })) {
    for (let start = 0; start < quads.length; start += QUADS_PER_STEP) {
      const tokens = encoder.encodeQuads(quads.slice(start, start + QUADS_PER_STEP));
      parsed.tokens.push(copyTokens(tokens, (size) => new ArrayBuffer(size)));
    }
  }
  answer();
} catch (error) {
  port.postMessage(failureOf(error) satisfies ParserReply);
}
