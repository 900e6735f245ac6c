// Writes quads in an RDF format, to a string, a file or a stream.
import { chmod, open, realpath, rename, rm, stat } from 'node:fs/promises';
import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { createBrotliCompress, createGzip } from 'node:zlib';
import { checkOptions } from '../engine/library/arguments.js';
import { formatByFileName, requireFormat } from '../formats/registry.js';
import { WELL_KNOWN } from '../formats/well-known.js';
import { TrefoilError } from '../rdf/errors.js';
import { NamespaceMap, type PrefixSource, prefixesOf } from './namespaces/map.js';
import { declaredPrefixes, quadBatches, type Quads } from './sources.js';
import { freshLabel, hasMethod, wrongKind } from './values.js';

export interface SerializeOptions {
  /** A name or a media type. By default that of the file's extension, or else Turtle, or TriG for named graphs. */
  format?: string;
  /** A file, which is replaced once all is written, or a stream, which is left open. */
  to?: string | URL | NodeJS.WritableStream;
  /** They come before those of the parsed documents and the well-known ones. Only those in use are declared. */
  prefixes?: PrefixSource;
  signal?: AbortSignal;
}

function compressorsFor(path: string): Transform[] {
  if (/\.(?:bz2|xz|zstd?)$/i.test(path)) {
    throw new TrefoilError('UNSUPPORTED', `Cannot write ${path}: only .gz and .br files are compressed.`);
  }
  return /\.gz$/i.test(path) ? [createGzip()] : /\.br$/i.test(path) ? [createBrotliCompress()] : [];
}

/** Writes beside the file and then renames, so that a failure leaves what was there. */
async function writeFile(path: string, chunks: AsyncIterable<string>): Promise<void> {
  const compressors = compressorsFor(path);
  const target = await realpath(path).catch(() => path);
  const before = await stat(target).catch(() => undefined);
  // A device or a pipe is written to, and not replaced.
  const draft = before && !before.isFile() ? path : `${target}.${freshLabel()}.partial`;
  try {
    // A stream that opened the file itself could create it after a quick failure had already been cleaned up.
    const file = await open(draft, 'w', before?.mode);
    await pipeline([chunks, ...compressors, file.createWriteStream()] as NodeJS.ReadWriteStream[]);
    if (draft === path) return;
    if (before) await chmod(draft, before.mode);
    await rename(draft, target);
  } catch (cause) {
    if (draft !== path) await rm(draft, { force: true }).catch(() => undefined);
    const { syscall, code, message } = cause as NodeJS.ErrnoException;
    if (syscall === undefined) throw cause;
    const reason = code === 'ENOENT' ? 'its folder does not exist' : message.replace(/^\w+: |,.*$/gs, '');
    throw new TrefoilError('IO', `Cannot write ${path}: ${reason}.`, { file: path, cause });
  }
}

export function serialize(data: Quads, options?: SerializeOptions & { to?: undefined }): Promise<string>;
export function serialize(data: Quads, options: SerializeOptions): Promise<undefined>;
export async function serialize(data: Quads, options: SerializeOptions = {}): Promise<string | undefined> {
  checkOptions(options, ['format', 'to', 'prefixes', 'signal']);
  const to = options.to instanceof URL ? fileURLToPath(options.to) : options.to;
  if (to !== undefined && typeof to !== 'string' && !hasMethod(to, 'write')) wrongKind('a path or a stream for to', to);
  // TriG without named graphs is Turtle.
  const name = options.format ?? (typeof to === 'string' ? formatByFileName(to)?.name : undefined) ?? 'trig';
  const format = requireFormat(name, 'write');
  const { namespaces } = Object(data) as { namespaces?: unknown };
  const own = namespaces instanceof NamespaceMap ? namespaces : declaredPrefixes.get(data);
  const prefixes = prefixesOf(options.prefixes, own, WELL_KNOWN);
  const chunks = format.serialize(quadBatches(data, options.signal), { prefixes });
  if (typeof to === 'string') return void (await writeFile(to, chunks));
  if (to !== undefined) return void (await pipeline(chunks, to, { end: false }));
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return text;
}
