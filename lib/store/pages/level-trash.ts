// Puts off the deletion of all but recent pages. A file with deletions spans every page between them, and a hundred
// reads that pass through it make LevelDB merge it with all of those: the whole database, for a few pages' worth.
// So their ids wait in records of their own, which are written with the commit, until a compaction is due anyway.
import { randomBytes } from 'node:crypto';
import { type Database, type Operation, operation, pageKey, writeBatch } from './level-database.js';
import type { Pages } from './page-store.js';

const RECORDS = { gte: Buffer.from('t'), lt: Buffer.from('u') };
const ID_BYTES = 8;
/** A page is recent for between one and two times this much writing. LevelDB has yet to merge it then. */
const RECENT_BYTES = 8 << 20;
const DELETIONS_PER_BATCH = 1 << 16;

function idsOf(record: Buffer): number[] {
  return Array.from({ length: Math.floor(record.length / ID_BYTES) }, (_, i) => record.readDoubleLE(i * ID_BYTES));
}

export class Trash {
  /** The highest id that was written, or 0. */
  newest = 0;
  readonly #database: Database;
  /** Keeps the records apart from any that a crash has left. */
  readonly #prefix = `t${randomBytes(6).toString('hex')}`;
  #records = 0;
  #firstRecent = Infinity;
  /** What `firstRecent` becomes once enough has been written. */
  #mark = { id: Infinity, bytes: 0 };

  constructor(database: Database) {
    this.#database = database;
  }

  /** Whether one of these ids may wait here, as when a restore that failed is tried again. */
  mayHold(pages: Pages): boolean {
    for (const id of pages.keys()) if (this.newest === 0 || id <= this.newest) return true;
    return false;
  }

  /** Adds what deletes some pages, now or later, to the batch that writes others. */
  add(written: Pages, deletions: readonly number[], operations: Operation[]): void {
    if (this.#mark.bytes >= RECENT_BYTES) {
      this.#firstRecent = this.#mark.id;
      this.#mark = { id: Infinity, bytes: 0 };
    }
    for (const [id, page] of written) {
      this.newest = Math.max(this.newest, id);
      this.#mark.id = Math.min(this.#mark.id, id);
      this.#mark.bytes += page.length;
    }
    this.#firstRecent = Math.min(this.#firstRecent, this.#mark.id);
    const later: number[] = [];
    for (const id of deletions) {
      if (id >= this.#firstRecent) operations.push(operation(pageKey(id)));
      else later.push(id);
    }
    if (later.length === 0) return;
    const record = Buffer.allocUnsafe(later.length * ID_BYTES);
    later.forEach((id, i) => record.writeDoubleLE(id, i * ID_BYTES));
    operations.push(operation(Buffer.from(this.#prefix + this.#records++), record));
  }

  /** Those of the ids that do not wait here. */
  async without(ids: readonly number[]): Promise<number[]> {
    const left = new Set(ids);
    for (const record of await this.#database.values(RECORDS).all()) for (const id of idsOf(record)) left.delete(id);
    return [...left];
  }

  /** Deletes the pages that wait, and gives the highest of their ids, or 0. No other write may be under way. */
  async empty(): Promise<number> {
    let highest = 0;
    let operations: Operation[] = [];
    for (const [key, record] of await this.#database.iterator(RECORDS).all()) {
      for (const id of idsOf(record)) {
        operations.push(operation(pageKey(id)));
        highest = Math.max(highest, id);
      }
      if (operations.push(operation(key)) < DELETIONS_PER_BATCH) continue;
      await writeBatch(this.#database, operations);
      operations = [];
    }
    if (operations.length > 0) await writeBatch(this.#database, operations);
    return highest;
  }
}
