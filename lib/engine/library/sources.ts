// What a program can hand to `load`, and how it gets to the writer's thread.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type * as RDF from '@rdfjs/types';
import { bytesOf, pathOf } from '../../formats/input/source.js';
import { formatByFileName } from '../../formats/registry.js';
import { quadToLine } from '../../formats/term-text.js';
import { untilAborted } from '../../load/abort.js';
import type { SpooledInput } from '../tasks/load.js';
import { cancelled } from '../threads.js';
import type { Spool } from '../writer/spool.js';
import { invalid, type Many } from './arguments.js';
import { quadOf } from './quad-lists.js';
import { itemsOf } from './streams.js';

/** A path, a folder or a URL; the bytes or text of a document; or RDF/JS quads. */
export type Source = string | URL | Uint8Array | Many<Uint8Array | string> | Many<RDF.Quad> | RDF.Stream;

const CHUNK_LENGTH = 64 * 1024;

async function* linesOf(quads: AsyncIterable<unknown>): AsyncGenerator<Buffer> {
  let text = '';
  for await (const quad of quads) {
    text += quadToLine(quadOf(quad));
    if (text.length < CHUNK_LENGTH) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

/** Refuses a document's text where a path belongs, and paths where text does. */
export function checkSource(source: Source): void {
  if (typeof source === 'string' && /\n|^\s*(?:[<{]|@?prefix\s)/i.test(source) && !existsSync(source))
    invalid('load() takes a string for a path or a URL. To load the text itself, pass [text].');
  const isFileName = (item: unknown): boolean =>
    typeof item === 'string' && !/[\s<"]/.test(item) && !!formatByFileName(item);
  if (Array.isArray(source) && source.length > 0 && source.every(isFileName))
    invalid(
      'load() takes an array of strings for the text of one document. Load each file by itself, or their folder.',
    );
}

/** The path or the URL, if the source is one that the writer can open by itself. */
export function namedInput(source: Source): string | undefined {
  if (source === '-' || !(typeof source === 'string' || source instanceof URL)) return undefined;
  const path = pathOf(source);
  return path === undefined ? String(source) : resolve(path);
}

export async function portableInput(
  source: Source,
  spool: Spool,
  signal?: AbortSignal,
): Promise<string | SpooledInput> {
  const named = namedInput(source);
  if (named !== undefined) return named;
  if (source instanceof Uint8Array) return { spooled: await spool.add([source]) };
  const given =
    itemsOf(source === '-' ? process.stdin : source) ??
    invalid('load() takes a path, a URL, a stream or RDF/JS quads.');
  const items = (async function* (): AsyncGenerator<unknown> {
    try {
      for await (const item of signal && Symbol.asyncIterator in given ? untilAborted(given, signal) : given) {
        signal?.throwIfAborted();
        yield item;
      }
    } catch (error) {
      throw signal?.aborted ? cancelled(signal.reason) : error;
    }
  })();
  const first = await items.next();
  const all = (async function* (): AsyncGenerator<unknown> {
    try {
      if (!first.done) yield first.value;
      yield* items;
    } finally {
      await items.return(undefined);
    }
  })();
  if (typeof first.value !== 'string' && !(first.value instanceof Uint8Array)) {
    return { spooled: await spool.add(linesOf(all)), name: 'the quads', format: 'nquads' };
  }
  // The file behind a stream tells the format.
  const { path } = source as { path?: unknown };
  const name = typeof path === 'string' ? path : 'the stream';
  return { spooled: await spool.add(bytesOf({ bytes: all as AsyncIterable<string>, name, fileName: name })), name };
}
