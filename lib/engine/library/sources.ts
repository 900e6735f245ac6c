// What a program can hand to `load`, and how it gets to the writer's thread.
import { resolve } from 'node:path';
import type * as RDF from '@rdfjs/types';
import { bytesOf, pathOf } from '../../formats/input/source.js';
import { quadToLine } from '../../formats/term-text.js';
import { TrefoilError } from '../../rdf/errors.js';
import { fromRdfJsQuad } from '../../rdf/rdfjs.js';
import type { SpooledInput } from '../tasks/load.js';
import { cancelled } from '../threads.js';
import type { Spool } from '../writer/spool.js';

type Many<Item> = Iterable<Item> | AsyncIterable<Item>;

/** A path, a folder or a URL; the bytes or text of a document; or RDF/JS quads. */
export type Source = string | URL | Uint8Array | Many<Uint8Array | string> | Many<RDF.Quad>;

const CHUNK_LENGTH = 64 * 1024;

async function* linesOf(quads: AsyncIterable<unknown>): AsyncGenerator<Buffer> {
  let text = '';
  for await (const quad of quads) {
    text += quadToLine(fromRdfJsQuad(quad as RDF.Quad));
    if (text.length < CHUNK_LENGTH) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

export async function portableInput(
  source: Source,
  spool: Spool,
  signal?: AbortSignal,
): Promise<string | SpooledInput> {
  if (source === '-') return portableInput(process.stdin, spool, signal);
  if (typeof source === 'string' || source instanceof URL) {
    const path = pathOf(source);
    return path === undefined ? String(source) : resolve(path);
  }
  if (source instanceof Uint8Array) return { spooled: await spool.add([source]) };
  if (!(Symbol.iterator in Object(source) || Symbol.asyncIterator in Object(source))) {
    throw new TrefoilError('INVALID_ARGUMENT', 'load() takes a path, a URL, a stream or RDF/JS quads.');
  }
  const items = (async function* (): AsyncGenerator<unknown> {
    for await (const item of source) {
      if (signal?.aborted) throw cancelled(signal.reason);
      yield item;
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
