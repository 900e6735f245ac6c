// Finds pages in the journal for a thread other than the writer's. Its files only grow, and are removed once LevelDB has
// their pages, so no lock is needed: a page that is not found here is in LevelDB by then.
import { closeSync, openSync } from 'node:fs';
import { journalFiles, readBytes, recordsFrom } from './journal-file.js';

class IndexedFile {
  readonly #descriptor: number;
  readonly #places = new Map<number, { readonly position: number; readonly bytes: number }>();
  #indexedTo = 0;

  constructor(path: string) {
    this.#descriptor = openSync(path, 'r');
  }

  read(id: number): Buffer | undefined {
    if (!this.#places.has(id)) this.#catchUp();
    const place = this.#places.get(id);
    return place && readBytes(this.#descriptor, place.position, place.bytes);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #catchUp(): void {
    for (const { pages, start } of recordsFrom(this.#descriptor, this.#indexedTo)) {
      this.#indexedTo = start;
      for (const [id, bytes] of pages) {
        this.#places.set(id, { position: this.#indexedTo, bytes });
        this.#indexedTo += bytes;
      }
    }
  }
}

export class JournalReader {
  readonly #folder: string;
  /** By path. One that has been removed is still good for as long as it is open. */
  readonly #files = new Map<string, IndexedFile>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  read(id: number): Buffer | undefined {
    const page = this.#search(id);
    if (page !== undefined) return page;
    this.#keepOpen(journalFiles(this.#folder));
    return this.#search(id);
  }

  close(): void {
    this.#keepOpen([]);
  }

  #search(id: number): Buffer | undefined {
    let page: Buffer | undefined;
    for (const file of this.#files.values()) page ??= file.read(id);
    return page;
  }

  #keepOpen(paths: readonly string[]): void {
    for (const [path, file] of this.#files) if (!paths.includes(path) && this.#files.delete(path)) file.close();
    for (const path of paths) {
      try {
        if (!this.#files.has(path)) this.#files.set(path, new IndexedFile(path));
      } catch (error) {
        // Windows refuses to open a file that was removed while another thread has it open.
        const { code } = error as NodeJS.ErrnoException;
        if (code !== 'ENOENT' && code !== 'EPERM') throw error;
      }
    }
  }
}
