// A store of quads on a page store: snapshots for any number of readers, and transactions one at a time.
import { TrefoilError } from '../rdf/errors.js';
import { contest, type Outcome } from './contest.js';
import { headOfNewStore } from './head.js';
import { History } from './history.js';
import { type StoreOptions, type Tuning, tuningOf } from './options.js';
import { checkIdsLeft, corruption } from './pages/format.js';
import type { PageAddress, Pages, PageStore, Sharing } from './pages/page-store.js';
import { type IdRange, PageWriter } from './pages/writer.js';
import { Queue } from './queue.js';
import { HeldSnapshot, StoreReader } from './reader.js';
import { type Contents, findVersion, type Root } from './root.js';
import { OpenTransaction, type Transaction } from './transaction.js';

export type { StoreOptions } from './options.js';

/** A transaction starts with at least half this many page ids, which is room for about a terabyte. */
const RESERVED_IDS = 2 ** 28;
/** Replaced pages go with the next commit, or after this long without one. */
const COLLECT_AFTER_MS = 1000;
/** So many go before the next transaction starts, so that their room can come back while it writes. */
const MANY_PAGES = 1024;

type Body<Result> = (tx: Transaction) => Result | Promise<Result>;

export class Store {
  readonly #pages: PageStore;
  readonly #reader: StoreReader;
  readonly #tuning: Tuning;
  readonly #keepVersions: number | undefined;
  #history: History;
  /** Stored pages of transactions that failed. */
  #orphans: number[] = [];
  /** The number of holds on each version. */
  readonly #holds = new Map<number, number>();
  #ids: IdRange = { next: 0, end: 0 };
  #writer: PageWriter | undefined;
  /** The last pages of the last commit. The next small one starts by reading most of them. */
  #lastWritten: Pages = new Map();
  readonly #queue = new Queue();
  #discarding: Promise<void> | undefined;
  #freedMany = false;
  #collector: NodeJS.Timeout | undefined;
  #closing: Promise<void> | undefined;

  private constructor(pages: PageStore, options: StoreOptions, head: string) {
    this.#pages = pages;
    this.#tuning = tuningOf(options, pages.scratchFolder);
    this.#keepVersions = options.keepVersions;
    const read = (id: number): Buffer | undefined =>
      this.#writer?.unwritten(id) ?? this.#lastWritten.get(id) ?? pages.read(id);
    this.#reader = new StoreReader({ read, expect: pages.expect?.bind(pages), close: () => pages.close() }, options);
    this.#history = new History(pages, head);
  }

  /** Takes over the page store, and closes it if it cannot be opened. An empty one becomes an empty store. */
  static async open(pages: PageStore, options: StoreOptions = {}): Promise<Store> {
    try {
      const store = new Store(pages, options, await Store.#readOrMakeHead(pages));
      pages.witness?.check(store.#history.latest.version);
      if (pages.exclusive) store.#orphans = await pages.list(store.#history.firstUnusedPage);
      store.#collectSoon();
      return store;
    } catch (error) {
      await pages.close();
      throw error;
    }
  }

  static async #readOrMakeHead(pages: PageStore): Promise<string> {
    for (;;) {
      const head = await pages.readRoot();
      if (head !== undefined) return head;
      if (pages.exclusive && (await pages.list(0)).length > 0) throw corruption('its root is missing');
      await pages.swapRoot({ expected: undefined, root: headOfNewStore(), pages: new Map(), deletions: [] });
    }
  }

  /** For `openStoreReader` in another thread. Undefined if the pages are in this thread's memory. */
  get address(): PageAddress | undefined {
    return this.#pages.address;
  }

  /** How many pages this thread has read because they were not cached. */
  get pagesRead(): number {
    return this.#reader.pagesRead;
  }

  /** The versions that `snapshot` can show, oldest first. */
  versions(from?: number): Root[] {
    return this.#history.kept(from);
  }

  get latest(): Root {
    return this.#history.latest;
  }

  /** How many versions before the latest are to stay readable, as the last commit recorded it. */
  get keepVersions(): number {
    return this.#history.keepVersions;
  }

  /** The first of `versions`. */
  get oldestKept(): number {
    return this.#history.oldestKept;
  }

  /** The latest version, or a kept one. */
  snapshot(version?: number): HeldSnapshot {
    this.#checkOpen();
    const root = version === undefined ? this.#history.latest : findVersion(this.#history.kept(), version);
    return new HeldSnapshot(this.#reader, root, this.holdFrom(root.version));
  }

  /**
   * Deletes no page of this version or a later one until the result is called. An owner that takes over from another,
   * whose readers are still at work, holds from 0 as soon as it has opened the store.
   */
  holdFrom(version: number): () => void {
    this.#holds.set(version, (this.#holds.get(version) ?? 0) + 1);
    let held = true;
    return () => {
      if (!held) return;
      held = false;
      const others = (this.#holds.get(version) ?? 1) - 1;
      if (others > 0) this.#holds.set(version, others);
      else this.#holds.delete(version);
      if (others === 0 && version < this.#history.latest.version) this.#collectSoon();
    };
  }

  /**
   * Runs `body` after all earlier transactions, and commits its writes durably unless it throws. One that changes
   * nothing makes no version. If another writer of a shared page store commits first, `body` runs again. Once it
   * is `cancelled`, it no longer waits for such writers, and is expected to throw.
   */
  async transact<Result>(body: Body<Result>, cancelled?: () => boolean): Promise<Result> {
    this.#checkOpen();
    return this.#queue.run(async () => {
      const { sharing } = this.#pages;
      if (sharing)
        return contest(sharing, { attempt: () => this.#attempt(body), base: () => this.#history.text, cancelled });
      for (;;) {
        const outcome = await this.#attempt(body);
        if (outcome !== undefined) return outcome.result;
      }
    });
  }

  /** Commits the same quads in full pages and without unused terms. Kept and held versions keep their old pages. */
  async compact(): Promise<void> {
    if (this.#history.latest.version > 0) await this.transact((tx) => (tx as OpenTransaction).compact());
    await this.collect();
    await this.#pages.shrink?.();
  }

  /** Becomes the version in a backup, wholly or not at all. Only a store that has never had a commit can. */
  async restore(backup: AsyncIterable<Uint8Array>): Promise<void> {
    this.#checkOpen();
    await this.#queue.run(async () => {
      const { restore } = await import('./operations/restore.js');
      await this.#collect();
      if (this.#history.latest.version > 0) {
        throw new TrefoilError('DATABASE_EXISTS', 'There is a database there already. Restore to a new folder.');
      }
      await this.#discarding;
      this.#ids = { next: 0, end: 0 };
      await restore(this.#pages, this.#history.text, backup, this.#orphans);
      await this.#catchUp();
      this.#pages.witness?.record(this.#history.latest.version);
    });
  }

  /** Deletes the pages that nothing needs any more. This also happens by itself. */
  async collect(): Promise<void> {
    this.#checkOpen();
    await this.#queue.run(() => this.#collect());
    await this.#discarding;
    await this.#pages.sharing?.collect();
  }

  /** Waits for the transactions that were begun. Snapshots cannot be used afterwards. */
  close(): Promise<void> {
    clearTimeout(this.#collector);
    this.#closing ??= this.#queue.run(async () => {
      await this.#tryToCollect();
      await this.#discarding;
      await this.#pages.close();
    });
    return this.#closing;
  }

  #checkOpen(): void {
    if (this.#closing) throw new TrefoilError('CLOSED', 'The database is closed.');
  }

  #oldestHeld(): number {
    let oldest = Infinity;
    for (const version of this.#holds.keys()) oldest = Math.min(oldest, version);
    return oldest;
  }

  /** Returns undefined if another writer committed first. */
  async #attempt<Result>(body: Body<Result>): Promise<Outcome<Result> | undefined> {
    if (this.#freedMany) await this.#tryToCollect();
    this.#freedMany = false;
    await this.#catchUp();
    if (!this.#hasIds()) await this.#reserveIds();
    const writer = (this.#writer = new PageWriter(this.#pages, this.#ids, this.#tuning.batchBytes));
    const tx = new OpenTransaction(this.#reader, writer, this.#tuning, this.#history.latest);
    try {
      const result = await body(tx);
      const contents = await tx.finish();
      const committed = contents !== undefined;
      return !committed || (await this.#commit(writer, contents)) ? { result, committed } : undefined;
    } finally {
      await tx.end();
      this.#writer = undefined;
      this.#orphans = this.#orphans.concat(writer.sent);
      this.#collectSoon();
    }
  }

  /** Adopts the page store's root if it is news. */
  async #catchUp(): Promise<void> {
    const head = await this.#pages.readRoot();
    if (head === undefined) throw corruption('its root is missing');
    if (head !== this.#history.text) this.#history = new History(this.#pages, head, this.#history);
  }

  /** The sweep after a crash needs ids above all that are in use. Writers that share pages each keep to their range. */
  #hasIds(): boolean {
    const { next, end } = this.#ids;
    return end - next >= RESERVED_IDS / 2 && (this.#pages.sharing?.hasIds ?? next >= this.#history.firstUnusedPage);
  }

  async #reserveIds(): Promise<void> {
    const first = await this.#pages.reserveIds(RESERVED_IDS);
    if (!(first >= this.#history.firstUnusedPage)) throw corruption('its counter of page ids has gone back');
    checkIdsLeft(first + RESERVED_IDS);
    this.#ids = { next: first, end: first + RESERVED_IDS };
  }

  /** Empties `writer.sent`, unless it is certain that the commit did not take place. */
  async #commit(writer: PageWriter, contents: Contents): Promise<boolean> {
    const history = this.#history;
    const proposal = history.propose(writer, contents, this.#orphans, this.#oldestHeld(), this.#keepVersions);
    const { text, deletions } = proposal;
    const sent = writer.sent.splice(0);
    let swapped: boolean;
    let failure: { error: unknown } | undefined;
    try {
      swapped = await this.#pages.swapRoot({ expected: history.text, root: text, pages: writer.waiting, deletions });
    } catch (error) {
      // Over a network, a swap may yet arrive after the root was seen unchanged.
      if (this.#pages.sharing) throw error;
      const head = await this.#pages.readRoot().catch(() => undefined);
      if (head !== text && head !== history.text) throw error;
      swapped = head === text;
      if (!swapped) failure = { error };
    }
    if (swapped) {
      proposal.accept();
      this.#pages.witness?.record(history.latest.version);
      this.#lastWritten = writer.waiting;
      this.#freedMany = this.#pages.exclusive && writer.freed.length >= MANY_PAGES;
    }
    this.#orphans = swapped ? [] : this.#orphans.concat(sent, [...writer.waiting.keys()]);
    if (failure) throw failure.error;
    return swapped;
  }

  #collectSoon(): void {
    if (this.#closing) return;
    this.#collector ??= setTimeout(() => {
      this.#collector = undefined;
      void this.#queue.run(() => this.#tryToCollect());
    }, COLLECT_AFTER_MS).unref();
  }

  /** What cannot be deleted now stays on record, for the next try or the next start. */
  #tryToCollect(): Promise<void> {
    return this.#collect().catch(() => {});
  }

  /** Follows the other writers, so as to hold no old version for nothing. No transaction waits for the deletions. */
  async #letGo(sharing: Sharing): Promise<void> {
    this.#collectSoon();
    const orphans = this.#orphans;
    if (orphans.length > 0) {
      const forget = (): void => void (this.#orphans === orphans && (this.#orphans = []));
      const done = (): void => (this.#discarding = undefined);
      this.#discarding ??= this.#pages.delete(orphans).then(forget).then(done, done);
    }
    if (!this.#closing) await this.#catchUp();
    sharing.hold(Math.min(this.#oldestHeld(), this.#history.oldestKept));
  }

  async #collect(): Promise<void> {
    if (this.#pages.sharing) return this.#letGo(this.#pages.sharing);
    const garbage = this.#history.garbage(this.#oldestHeld());
    const pages = garbage.pages.concat(this.#orphans);
    if (pages.length === 0) return;
    await this.#pages.delete(pages);
    garbage.forget();
    this.#orphans = [];
  }
}
