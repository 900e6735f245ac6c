// Keeps a stream in a nameless temporary file until it is complete, so that a slow sender never holds the writer.
import { randomUUID } from 'node:crypto';
import { read } from 'node:fs';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, TrefoilError } from '../../rdf/errors.js';

const CHUNK_BYTES = 1 << 20;

/** Some bytes of a spool, which any thread can read until the spool is closed. */
export interface Spooled {
  readonly descriptor: number;
  readonly start: number;
  readonly end: number;
}

function cannotKeep(cause: unknown): never {
  throw new TrefoilError('IO', `Could not keep the data in a temporary file: ${messageOf(cause)}`, { cause });
}

export class Spool {
  readonly #folder: string;
  #file: Promise<FileHandle> | undefined;
  #size = 0;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Takes one stream at a time. */
  async add(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Spooled> {
    const start = this.#size;
    for await (const chunk of chunks) {
      await (await this.#open()).appendFile(chunk).catch(cannotKeep);
      this.#size += chunk.length;
    }
    return { descriptor: this.#file ? (await this.#file).fd : -1, start, end: this.#size };
  }

  async close(): Promise<void> {
    const file = this.#file;
    this.#file = Promise.reject(new TrefoilError('CLOSED', 'The upload has ended.'));
    this.#file.catch(() => undefined);
    await file?.then((handle) => handle.close()).catch(() => undefined);
  }

  #open(): Promise<FileHandle> {
    return (this.#file ??= (async () => {
      const path = join(this.#folder, `upload-${randomUUID()}`);
      const file = await open(path, 'ax+', 0o600);
      await unlink(path);
      return file;
    })().catch(cannotKeep));
  }
}

export async function* readSpooled({ descriptor, start, end }: Spooled): AsyncGenerator<Buffer> {
  while (start < end) {
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - start));
    const { bytesRead } = await promisify(read)(descriptor, buffer, 0, buffer.length, start);
    if (bytesRead === 0) throw new TrefoilError('IO', 'The temporary file of an upload was cut short.');
    start += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}
