// Reads the body of a request that is held whole: a query, an update or a form.
import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { describeSize } from '../rdf/sizes.js';
import { excerpt } from '../rdf/valid-terms.js';
import type { Charset } from './parameters.js';
import { HttpError } from './problems.js';

export interface SizeLimit {
  readonly bytes: number;
  /** The name of the setting. */
  readonly setting: string;
}

/** Without parameters and in lower case; '' if there is none. */
export function mediaTypeOf(request: IncomingMessage): string {
  return (request.headers['content-type'] ?? '').split(';', 1)[0].trim().toLowerCase();
}

export function charsetOf(request: IncomingMessage): Charset {
  const name = /;\s*charset="?([^\s";]*)/i.exec(request.headers['content-type'] ?? '')?.[1] ?? 'utf-8';
  if (/^(?:utf-?8|us-ascii)$/i.test(name)) return 'utf8';
  if (/^iso-8859-1$/i.test(name)) return 'latin1';
  throw new HttpError('UNSUPPORTED_MEDIA_TYPE', `The charset ${excerpt(name)} is not accepted. Send UTF-8.`);
}

export function isGzipped(request: IncomingMessage): boolean {
  const coding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (coding === 'identity' || coding === 'gzip' || coding === 'x-gzip') return coding !== 'identity';
  const problem = `The content encoding ${excerpt(coding)} is not accepted. Use gzip or none.`;
  throw new HttpError('UNSUPPORTED_MEDIA_TYPE', problem, { 'Accept-Encoding': 'gzip' });
}

export function tooLarge({ bytes, setting }: SizeLimit): HttpError {
  return new HttpError('TOO_LARGE', `The request is larger than the limit of ${describeSize(bytes)} (${setting}).`);
}

function readBytes(request: IncomingMessage, limit: SizeLimit): Promise<Buffer> {
  if (Number(request.headers['content-length']) > limit.bytes) throw tooLarge(limit);
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const onData = (chunk: Buffer): void => {
      if ((size += chunk.length) <= limit.bytes) return void chunks.push(chunk);
      // The rest flows away unread, since a client that is cut off while it sends never sees the reply.
      request.off('data', onData);
      chunks.length = 0;
      reject(tooLarge(limit));
    };
    request.on('data', onData);
    request.on('end', () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    request.on('error', () => reject(new HttpError('CANCELLED', 'The client left before its request was complete.')));
  });
}

async function expand(bytes: Buffer, limit: SizeLimit): Promise<Buffer> {
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: limit.bytes });
  } catch (error) {
    throw error instanceof RangeError
      ? tooLarge(limit)
      : new HttpError('ENCODING', 'The gzip data is damaged or cut short.');
  }
}

/** What a body parser of a host app has made of the request, as text again. */
function parsedByHost({ body }: IncomingMessage & { body?: unknown }): string {
  if (typeof body !== 'object' || body === null || Buffer.isBuffer(body)) return String(body ?? '');
  const pairs = Object.entries(body).flatMap(([name, value]) =>
    [value].flat().map((one): [string, string] => [name, String(one)]),
  );
  return new URLSearchParams(pairs).toString();
}

export async function readText(request: IncomingMessage, charset: Charset, limit: SizeLimit): Promise<string> {
  if (request.readableEnded) return parsedByHost(request);
  const gzipped = isGzipped(request);
  const raw = await readBytes(request, limit);
  const bytes = gzipped ? await expand(raw, limit) : raw;
  if (charset === 'utf8' && !isUtf8(bytes)) throw new HttpError('ENCODING', 'The request is not valid UTF-8.');
  const text = bytes.toString(charset);
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}
