// Opens anything that holds RDF: decompresses it, turns it into UTF-8 and settles its format.
import { TrefoilError } from '../../rdf/errors.js';
import type { Quad } from '../../rdf/terms.js';
import { checkIri } from '../../rdf/valid-terms.js';
import { scopeQuad } from '../blank-scope.js';
import type { Format, ParseOptions } from '../format.js';
import { formatByFileName, formatByMediaType, requireFormat } from '../registry.js';
import { decompress, detectCompression, SIGNATURE_BYTES } from './compression.js';
import { toUtf8 } from './encoding.js';
import { cannotRead, listDataFiles, statFile } from './files.js';
import { peek } from './peek.js';
import { SNIFF_BYTES, sniffFormat } from './sniff.js';
import { bytesOf, type Input, openSource, pathOf, type QuadInput } from './source.js';

export type { Input, StreamInput } from './source.js';

export interface InputOptions extends Omit<ParseOptions, 'file'> {
  /** A name or media type. Without it the format is found from the input's type, name and content. */
  format?: string;
  /** Whether bad lines will be skipped, so that they do not hide a line format. */
  skipErrors?: boolean;
}

/** Read either `bytes` or `quads()`, once. Call `close` in any case. */
export interface OpenedInput {
  readonly name: string;
  /** An input of quads has no format and no bytes. */
  readonly format?: Format;
  readonly baseIRI?: string;
  /** In bytes as stored, like `bytesRead`. */
  readonly size?: number;
  readonly bytesRead: number;
  /** Decompressed UTF-8 without a byte-order mark. It is not yet checked: the parsers do that. */
  readonly bytes: AsyncIterable<Uint8Array>;
  /** Set if `bytes` are just those of a regular file, from `start` on. */
  readonly plainFile?: { path: string; start: number };
  /** Parses the input. These options add to those that it was opened with. */
  quads(options?: ParseOptions): AsyncIterable<Quad[]>;
  close(): Promise<void>;
}

/** Replaces each folder with the RDF files below it, and fails on a missing file before any work is done. */
export async function expandInputs(inputs: readonly Input[], onSkip?: (path: string) => void): Promise<Input[]> {
  const lists: Input[][] = [];
  for (const input of inputs) {
    const path = pathOf(input);
    const files =
      path !== undefined && (await statFile(path)).isDirectory() ? await listDataFiles(path, onSkip) : [input];
    if (files.length === 0) {
      const problem = `The folder ${path} has no files with an RDF extension, such as .ttl or .nt. Name the files themselves.`;
      throw new TrefoilError('IO', problem, { file: path });
    }
    lists.push(files);
  }
  return lists.flat();
}

function openQuads({ quads: batches, name = 'the quads' }: QuadInput, opening: InputOptions): OpenedInput {
  return {
    name,
    bytesRead: 0,
    bytes: (async function* () {})(),
    async *quads(options) {
      const { blankPrefix, signal } = { ...opening, ...options };
      for await (const quads of batches) {
        signal?.throwIfAborted();
        if (quads.length > 0) yield quads.map((quad) => (blankPrefix ? scopeQuad(quad, blankPrefix) : quad));
      }
    },
    close: () => Promise.resolve(),
  };
}

/** Opens one input that is not a folder. */
export async function openInput(input: Input, options: InputOptions = {}): Promise<OpenedInput> {
  if (typeof input === 'object' && 'quads' in input) return openQuads(input, options);
  if (options.baseIRI !== undefined) checkIri(options.baseIRI);
  const chosen = options.format === undefined ? undefined : requireFormat(options.format);
  const source = await openSource(input, options);
  const { name, fileName, mediaType = '', size, path } = source;
  let bytesRead = 0;

  async function* read(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of bytesOf(source)) {
        options.signal?.throwIfAborted();
        bytesRead += chunk.length;
        yield chunk;
      }
    } catch (error) {
      options.signal?.throwIfAborted();
      throw cannotRead(name, error);
    }
  }

  const stages: AsyncGenerator<Uint8Array>[] = [read()];
  function close(): Promise<void> {
    source.close?.();
    // A stage that is waiting on a silent pipe ends when that wait does, which is not worth waiting for.
    for (const stage of stages) stage.return(undefined).catch(() => undefined);
    return Promise.resolve();
  }

  try {
    const raw = await peek(stages[0], SIGNATURE_BYTES);
    const compression = detectCompression(raw.head, fileName);
    const expanded = compression ? decompress(raw.bytes, compression, name) : raw.bytes;
    stages.push(expanded);
    const text = await toUtf8(expanded, name, /;\s*charset="?([^\s";]+)/i.exec(mediaType)?.[1]);
    let { bytes } = text;
    let format = source.format === undefined ? chosen : requireFormat(source.format);
    if (!format) {
      const { head, complete, bytes: replayed } = await peek(bytes, SNIFF_BYTES);
      const claimed = formatByMediaType(mediaType) ?? formatByFileName(fileName);
      format = sniffFormat({ head, complete, file: name, claimed, skipErrors: options.skipErrors });
      bytes = replayed;
    }
    const { parse } = format;
    const baseIRI = options.baseIRI ?? source.baseIRI;
    return {
      name,
      format,
      baseIRI,
      size,
      get bytesRead() {
        return bytesRead;
      },
      bytes,
      plainFile:
        path !== undefined && !compression && text.skipped !== undefined ? { path, start: text.skipped } : undefined,
      quads: (more) => parse(bytes, { ...options, file: name, baseIRI, ...more }),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The quads of all the inputs in turn. If there are several, each one's blank nodes are kept apart. */
export async function* readQuads(
  inputs: readonly Input[],
  options: InputOptions & { onSkip?: (path: string) => void } = {},
): AsyncGenerator<Quad[], void> {
  const expanded = await expandInputs(inputs, options.onSkip);
  for (const [index, input] of expanded.entries()) {
    const blankPrefix = (options.blankPrefix ?? '') + (expanded.length > 1 ? `f${index + 1}_` : '');
    const opened = await openInput(input, { ...options, blankPrefix });
    try {
      yield* opened.quads();
    } finally {
      await opened.close();
    }
  }
}
