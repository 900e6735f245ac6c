// A file of the journal: small commits, one record each, which LevelDB does not have yet. See docs/storage.md.
import { closeSync, fdatasyncSync, ftruncateSync, openSync, readdirSync, readSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { JOURNAL_FILE, syncFolder } from './level-folder.js';
import type { RootSwap } from './page-store.js';

export const MAX_RECORD_BYTES = 1 << 20;

/** Where the uint32 at the start of a record are. The description follows them, and then the pages. */
const DESCRIPTION_CHECKSUM = 0;
const DESCRIPTION_BYTES = 4;
const PAGES_CHECKSUM = 8;
const DESCRIPTION = 12;

interface Description extends Omit<RootSwap, 'pages'> {
  readonly pages: readonly (readonly [id: number, bytes: number])[];
}

export interface JournalRecord extends Description {
  /** Where its pages start in the file, and where they end. */
  readonly start: number;
  readonly end: number;
  readonly checksum: number;
}

/** Their paths, oldest first. */
export function journalFiles(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => JOURNAL_FILE.test(name));
  return names.sort().map((name) => join(folder, name));
}

/** Undefined if the file ends too soon. */
export function readBytes(descriptor: number, position: number, length: number): Buffer | undefined {
  const bytes = Buffer.allocUnsafe(length);
  for (let done = 0, count; done < length; done += count) {
    count = readSync(descriptor, bytes, done, length - done, position + done);
    if (count === 0) return undefined;
  }
  return bytes;
}

/** The records from a position on, up to the first whose description is unfinished or damaged. No page is read. */
export function* recordsFrom(descriptor: number, position: number): Generator<JournalRecord> {
  for (;;) {
    const length = readBytes(descriptor, position, DESCRIPTION)?.readUInt32LE(DESCRIPTION_BYTES) ?? 0;
    const head = length > 0 && length <= MAX_RECORD_BYTES && readBytes(descriptor, position, DESCRIPTION + length);
    if (!head || head.readUInt32LE(DESCRIPTION_CHECKSUM) !== crc32(head.subarray(DESCRIPTION_BYTES))) return;
    const { expected, root, pages, deletions } = JSON.parse(head.toString('utf8', DESCRIPTION)) as Description;
    const start = position + head.length;
    position = pages.reduce((end, [, bytes]) => end + bytes, start);
    yield { expected, root, pages, deletions, start, end: position, checksum: head.readUInt32LE(PAGES_CHECKSUM) };
  }
}

/** The commits in a file, up to the first that is unfinished or damaged. */
export function* swapsIn(path: string): Generator<RootSwap> {
  const descriptor = openSync(path, 'r');
  try {
    for (const record of recordsFrom(descriptor, 0)) {
      const bytes = readBytes(descriptor, record.start, record.end - record.start);
      if (bytes === undefined || crc32(bytes) !== record.checksum) return;
      let at = 0;
      yield { ...record, pages: new Map(record.pages.map(([id, length]) => [id, bytes.subarray(at, (at += length))])) };
    }
  } finally {
    closeSync(descriptor);
  }
}

let scratch: Buffer | undefined;

/** Its calls block, since handing a small write to another thread and back takes as long as the write. */
export class JournalFile {
  readonly path: string;
  size = 0;
  readonly #descriptor: number;

  /** It is named after its first page, so later files sort after it. */
  constructor(folder: string, firstPage: number) {
    this.path = join(folder, `journal-${String(firstPage).padStart(16, '0')}`);
    this.#descriptor = openSync(this.path, 'wx');
  }

  /** The commit is on disk when this returns. After an error, nothing more may be added. */
  append({ expected, root, pages, deletions }: RootSwap): void {
    const record = (scratch ??= Buffer.allocUnsafeSlow(DESCRIPTION + MAX_RECORD_BYTES));
    const sizes = Array.from(pages, ([id, page]) => [id, page.length] as const);
    const description: Description = { expected, root, pages: sizes, deletions };
    const start = DESCRIPTION + record.write(JSON.stringify(description), DESCRIPTION);
    let end = start;
    for (const page of pages.values()) {
      record.set(page, end);
      end += page.length;
    }
    record.writeUInt32LE(start - DESCRIPTION, DESCRIPTION_BYTES);
    record.writeUInt32LE(crc32(record.subarray(start, end)), PAGES_CHECKSUM);
    record.writeUInt32LE(crc32(record.subarray(DESCRIPTION_BYTES, start)), DESCRIPTION_CHECKSUM);

    if (this.size === 0) syncFolder(dirname(this.path));
    for (let done = 0; done < end;) done += writeSync(this.#descriptor, record, done, end - done, this.size + done);
    try {
      fdatasyncSync(this.#descriptor);
    } catch (error) {
      this.#takeBack();
      throw error;
    }
    this.size += end;
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  /** The next start would take a whole record for a commit, though its writer was told that it had failed. */
  #takeBack(): void {
    try {
      ftruncateSync(this.#descriptor, this.size);
      fdatasyncSync(this.#descriptor);
    } catch {
      // The first failure is the one to report.
    }
  }
}
