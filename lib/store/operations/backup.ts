// The backup file: the pages of one version, each after its length, and then a digest of it all. See docs/storage.md.
import { createHash } from 'node:crypto';
import { TrefoilError } from '../../rdf/errors.js';
import { loneCommitPage } from '../history.js';
import { checkFormat, FORMAT_VERSION, readPage } from '../pages/format.js';
import type { StoreReader } from '../reader.js';
import type { Root } from '../root.js';
import { listPages } from './page-list.js';

export const BACKUP_MARK = 'Trefoil backup, format ';
const FIRST_LINE = new RegExp(`^${BACKUP_MARK}(\\d+)(\\r?)\\n`);
const LENGTH_BYTES = 4;
const DIGEST_BYTES = 32;
/** Above any page, so that a damaged length does not make the reader hold the rest of the file. */
const MAX_PAGE_BYTES = 1 << 30;
const CHUNK_BYTES = 1 << 18;
const PACKED_STARTS = ['1f8b', '28b52ffd', 'fd377a58', '425a68', '504b0304'];

function lengthOf(bytes: number): Buffer {
  const length = Buffer.allocUnsafe(LENGTH_BYTES);
  length.writeUInt32LE(bytes);
  return length;
}

/** The version must be held until the last chunk. A damaged page throws, and never gets into a backup. */
export function* backupChunks(reader: StoreReader, root: Root): Generator<Buffer> {
  // In the order of their ids, pages are read and restored from one end of the page store to the other.
  const pages = [...listPages(reader.treePages, root)].sort(([a], [b]) => a - b);
  const commit = loneCommitPage(root, (pages.at(-1)?.[0] ?? 0) + 1);
  const hash = createHash('sha256');
  const pieces = [Buffer.from(`${BACKUP_MARK}${FORMAT_VERSION}\n`), lengthOf(commit.length), commit];
  let size = 0;
  const takeChunk = (): Buffer => {
    const chunk = Buffer.concat(pieces.splice(0));
    hash.update(chunk);
    size = 0;
    return chunk;
  };
  for (const [id, type] of pages) {
    const page = readPage(reader, id, type);
    pieces.push(lengthOf(page.length), page);
    size += page.length;
    if (size >= CHUNK_BYTES) yield takeChunk();
  }
  pieces.push(lengthOf(0));
  yield takeChunk();
  yield hash.digest();
}

export function damagedBackup(what: string): TrefoilError {
  return new TrefoilError('CORRUPTION', `The backup is damaged: ${what}.`);
}

/** Hands out the bytes of a stream in pieces of any size. */
class ByteReader {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #rest: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterator<Uint8Array>) {
    this.#chunks = chunks;
  }

  /** Gives fewer only at the end. */
  async peek(count: number): Promise<Buffer> {
    const pieces: Uint8Array[] = [this.#rest];
    for (let size = this.#rest.length; size < count;) {
      const next = await this.#chunks.next();
      if (next.done) break;
      pieces.push(next.value);
      size += next.value.length;
    }
    if (pieces.length > 1) this.#rest = Buffer.concat(pieces);
    return this.#rest.subarray(0, count);
  }

  async take(count: number): Promise<Buffer> {
    const bytes = await this.peek(count);
    if (bytes.length < count) throw damagedBackup('it is cut short');
    this.#rest = this.#rest.subarray(count);
    return bytes;
  }
}

/** The length of the first line. */
function checkStart(start: Buffer): number {
  const [line, format, carriageReturn] = FIRST_LINE.exec(start.toString('latin1')) ?? [];
  if (line === undefined) {
    const packed = PACKED_STARTS.some((mark) => start.toString('hex').startsWith(mark));
    const problem = packed
      ? 'The file is compressed. Unpack it first.'
      : start.includes(BACKUP_MARK) || start.includes(BACKUP_MARK, 0, 'utf16le')
        ? 'The backup was saved as text, which has damaged it. Make it again, straight to a file.'
        : 'The file is not a Trefoil backup. To add RDF to a database, use `trefoil load`.';
    throw new TrefoilError('UNKNOWN_FORMAT', problem);
  }
  if (carriageReturn) throw damagedBackup('its line ends were changed, as by copying it as text');
  checkFormat(Number(format), 'backup');
  return line.length;
}

/** The pages of a backup, its commit first. Only the end shows that they are all there and unchanged. */
export async function* backupPages(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  const iterator = chunks[Symbol.asyncIterator]();
  const bytes = new ByteReader(iterator);
  const hash = createHash('sha256');
  const take = async (count: number): Promise<Buffer> => {
    const piece = await bytes.take(count);
    hash.update(piece);
    return piece;
  };
  try {
    await take(checkStart(await bytes.peek(64)));
    for (let length; (length = (await take(LENGTH_BYTES)).readUInt32LE()) > 0;) {
      if (length > MAX_PAGE_BYTES) throw damagedBackup('the length of a page is wrong');
      yield await take(length);
    }
    if (!hash.digest().equals(await bytes.take(DIGEST_BYTES))) throw damagedBackup('it fails its checksum');
    if ((await bytes.peek(1)).length > 0) throw damagedBackup('something follows its end');
  } finally {
    await iterator.return?.();
  }
}

/** Passes the bytes of a backup on, and throws before their end if they are not all of an intact one. */
export async function* checkedBackup(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const seen: Buffer[] = [];
  async function* noted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      seen.push(chunk);
      yield chunk;
    }
  }
  const pages = backupPages(noted());
  try {
    while (!(await pages.next()).done) yield* seen.splice(0);
    yield* seen;
  } finally {
    await pages.return(undefined);
  }
}
