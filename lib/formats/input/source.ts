// Where an input's raw bytes come from: a file, standard input, a URL or the caller's stream.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TrefoilError } from '../../rdf/errors.js';
import { escapeIri } from '../../rdf/iri.js';
import { excerpt } from '../../rdf/valid-terms.js';
import type { ParseOptions, QuadBatches } from '../format.js';
import { acceptHeader } from '../registry.js';
import { readFileBytes, statFile } from './files.js';
import { ALLOW_ALL, fetchOutbound, type OutboundPolicy, REFUSE_ALL } from './outbound.js';
import { STANDARD_INPUT } from './text-file.js';

/** A URL from someone other than the caller, as in LOAD. It obeys the outbound policy, and is never a local file. */
export interface RemoteInput {
  url: string;
}

export interface StreamInput {
  bytes: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
  /** For messages, and as a hint of the format. */
  name?: string;
  /** A Content-Type, as a hint of the format and the charset. */
  mediaType?: string;
  /** Settles the format, where a hint can be overruled by the content. */
  format?: string;
  baseIRI?: string;
}

export interface QuadInput {
  /** They must be valid, as those from a parser or from fromRdfJsQuad are. */
  quads: QuadBatches;
  name?: string;
}

/** A string is a path, a folder, `-`, or a URL. The caller chose such a URL, so no policy restricts it. */
export type Input = string | URL | RemoteInput | StreamInput | QuadInput;

export interface Source extends Omit<StreamInput, 'name'> {
  name: string;
  /** The name without a URL's query. */
  fileName: string;
  size?: number;
  /** Only for a regular file. */
  path?: string;
  close?(): void;
}

function pathOfUrl(url: string | URL): string {
  try {
    return fileURLToPath(url);
  } catch (cause) {
    const problem = `Cannot read ${excerpt(String(url))}: a file's URL has three slashes and a whole path.`;
    throw new TrefoilError('IO', `${problem} Or give just the path.`, { cause });
  }
}

/** The path of an input that is a file or a folder. */
export function pathOf(input: Input): string | undefined {
  if (input instanceof URL) return input.protocol === 'file:' ? pathOfUrl(input) : undefined;
  if (input === '') throw new TrefoilError('IO', 'The name of a file is empty.');
  if (typeof input !== 'string' || input === '-') return undefined;
  if (/^file:\/\//i.test(input)) return pathOfUrl(input);
  // Any other URL goes to be fetched, which refuses all but http and https.
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(input) ? undefined : input;
}

async function openUrl(address: string, policy: OutboundPolicy, signal?: AbortSignal): Promise<Source> {
  const request = { headers: { accept: `${acceptHeader()}, */*;q=0.1` }, signal };
  const { url, headers, body, close } = await fetchOutbound(address, policy, request);
  const length = headers.has('content-encoding') ? null : headers.get('content-length');
  return {
    name: url,
    fileName: new URL(url).pathname,
    baseIRI: escapeIri(url),
    mediaType: headers.get('content-type') ?? undefined,
    size: length === null ? undefined : Number(length),
    bytes: body,
    close,
  };
}

export async function openSource(
  input: Exclude<Input, QuadInput>,
  { outbound, signal }: ParseOptions,
): Promise<Source> {
  const path = pathOf(input);
  if (path !== undefined) {
    const stats = await statFile(path);
    const file = stats.isFile() ? { path, size: stats.size } : {};
    return {
      name: path,
      fileName: path,
      baseIRI: escapeIri(pathToFileURL(path).href),
      bytes: readFileBytes(path),
      ...file,
    };
  }
  if (input === '-') return { name: STANDARD_INPUT, fileName: '', bytes: process.stdin };
  if (typeof input === 'string' || input instanceof URL) {
    return openUrl(String(input), { ...outbound, ...ALLOW_ALL }, signal);
  }
  if ('url' in input) return openUrl(input.url, outbound ?? REFUSE_ALL, signal);
  return { ...input, name: input.name ?? 'the input', fileName: input.name ?? '' };
}

/** A stream may give text in place of bytes, and cut it in the middle of a surrogate pair. */
export async function* bytesOf({ bytes, name }: Source): AsyncGenerator<Uint8Array> {
  const notText = (): TrefoilError =>
    new TrefoilError('ENCODING', `${name}: The text holds half of a surrogate pair.`, { file: name });
  let half = '';
  let first = true;
  for await (const chunk of bytes) {
    if (typeof chunk !== 'string') {
      yield chunk;
      continue;
    }
    const text = half + chunk;
    half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    const whole = text.slice(0, text.length - half.length);
    if (!whole.isWellFormed()) throw notText();
    if (whole === '') continue;
    // Text has been decoded already, and a mark makes sure that no declaration in it is obeyed again.
    yield Buffer.from(first && whole[0] !== '\ufeff' ? '\ufeff' + whole : whole);
    first = false;
  }
  if (half) throw notText();
}
