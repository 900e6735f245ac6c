// Undoes compression: gzip and brotli with Node.js, and bzip2, xz and zstd with the system's tools.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Readable, type Writable } from 'node:stream';
import { createBrotliDecompress, createGunzip } from 'node:zlib';
import { messageOf, type TrefoilError } from '../../rdf/errors.js';
import { errorAt } from '../place.js';

export type Compression = 'gzip' | 'brotli' | 'bzip2' | 'xz' | 'zstd';

export const SIGNATURE_BYTES = 10;
const CHUNK_BYTES = 256 * 1024;
const MAX_COMPLAINT = 500;

const SIGNATURES: readonly [Compression, RegExp][] = [
  ['gzip', /^1f8b/],
  ['bzip2', /^425a683[1-9](314159265359|177245385090)/],
  ['xz', /^fd377a585a00/],
  ['zstd', /^(28b52ffd|5.2a4d18)/],
];

/** Goes by the first bytes. Only brotli, which has no signature, goes by the name. */
export function detectCompression(head: Buffer, fileName: string): Compression | undefined {
  const hex = head.toString('hex', 0, SIGNATURE_BYTES);
  return (
    SIGNATURES.find(([, signature]) => signature.test(hex))?.[0] ?? (/\.br$/i.test(fileName) ? 'brotli' : undefined)
  );
}

/** Pipes bytes into a decompressor. A failure to read them comes out of its output. */
function feed(bytes: AsyncIterable<Uint8Array>, input: Writable, output: Readable): Readable {
  const source = Readable.from(bytes, { objectMode: false });
  source.on('error', (error) => output.destroy(error)).pipe(input);
  return source;
}

function damaged(file: string, compression: Compression, reason: string, cause?: unknown): TrefoilError {
  return errorAt('IO', `The ${compression} data is damaged or cut short (${reason}).`, { file }, cause);
}

async function* withZlib(
  bytes: AsyncIterable<Uint8Array>,
  kind: 'gzip' | 'brotli',
  file: string,
): AsyncGenerator<Buffer> {
  const stream = (kind === 'gzip' ? createGunzip : createBrotliDecompress)({ chunkSize: CHUNK_BYTES });
  const source = feed(bytes, stream, stream);
  try {
    yield* stream as AsyncIterable<Buffer>;
  } catch (error) {
    throw source.errored ?? damaged(file, kind, messageOf(error), error);
  } finally {
    source.destroy();
  }
}

async function* withTool(bytes: AsyncIterable<Uint8Array>, tool: Compression, file: string): AsyncGenerator<Buffer> {
  const child = spawn(tool, ['-d', '-c']);
  try {
    await once(child, 'spawn');
  } catch (cause) {
    const problem = `Reading it takes the program ${tool}, which could not be run. Install it, or decompress the file.`;
    throw errorAt('UNSUPPORTED', problem, { file }, cause);
  }
  const status = new Promise<number | null>((resolve) => child.on('close', resolve));
  let complaint = '';
  child.stderr.on('data', (chunk: Buffer) => (complaint = (complaint + chunk.toString()).slice(0, MAX_COMPLAINT)));
  // A tool that stops reading has failed, and its exit status says so.
  child.stdin.on('error', () => undefined);
  const source = feed(bytes, child.stdin, child.stdout);
  try {
    yield* child.stdout as AsyncIterable<Buffer>;
    if ((await status) !== 0) throw damaged(file, tool, complaint.trim().split('\n')[0].trim() || `${tool} failed`);
  } finally {
    source.destroy();
    child.stdin.destroy();
    child.kill();
  }
}

export function decompress(bytes: AsyncIterable<Uint8Array>, kind: Compression, file: string): AsyncGenerator<Buffer> {
  return kind === 'gzip' || kind === 'brotli' ? withZlib(bytes, kind, file) : withTool(bytes, kind, file);
}
