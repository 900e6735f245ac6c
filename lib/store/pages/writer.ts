// The pages that one transaction adds and replaces. New ones are held in memory until there are enough for a batch.
import { setImmediate } from 'node:timers/promises';
import { TrefoilError } from '../../rdf/errors.js';
import { type PageType, sealPage } from './format.js';
import type { Pages, PageStore } from './page-store.js';

/** The reserved page ids that are left. */
export interface IdRange {
  next: number;
  end: number;
}

/** Work that yields whenever it has added pages, so that its caller can wait for them to be written, or not. */
export type Steps<Result> = Generator<void, Result, void>;

/** Steps that add no pages, as when all quads are there already, still let the thread see signals now and then. */
const STEPS_BETWEEN_PAUSES = 1024;

export function runAtOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export class PageWriter {
  readonly #store: PageStore;
  readonly #ids: IdRange;
  readonly #batchBytes: number;
  /** Pages that were handed to the page store. */
  readonly sent: number[] = [];
  /** Pages of the version before that the transaction's result does not use. */
  readonly freed: number[] = [];
  /** Pages that were sent and then replaced, so that no version uses them. */
  readonly unused: number[] = [];
  readonly #firstId: number;
  #waiting = new Map<number, Buffer>();
  #waitingBytes = 0;
  #travelling: Pages | undefined;
  #arrival: Promise<void> = Promise.resolve();
  /** No view of the transaction can see a page from this id on. */
  #firstUnseen = 0;
  /** Replaced pages that were still waiting, and that a view may need. */
  readonly #seenOnly: number[] = [];
  #ended = false;

  constructor(store: PageStore, ids: IdRange, batchBytes: number) {
    this.#store = store;
    this.#ids = ids;
    this.#firstId = ids.next;
    this.#batchBytes = batchBytes;
  }

  /** A page that the page store may not have yet. */
  unwritten(id: number): Buffer | undefined {
    return this.#waiting.get(id) ?? this.#travelling?.get(id);
  }

  /** Takes over a page whose header is still blank, and returns its id. */
  add(type: PageType, page: Buffer): number {
    this.checkOpen();
    if (this.#ids.next === this.#ids.end) {
      throw new TrefoilError('LIMIT_EXCEEDED', 'The transaction writes too many pages. Split it into several.');
    }
    const id = this.#ids.next++;
    sealPage(page, type, id);
    this.#waiting.set(id, page);
    this.#waitingBytes += page.length;
    return id;
  }

  /** Records that the transaction's result no longer uses a page. */
  free(id: number): void {
    if (id < this.#firstId || id >= this.#ids.next) this.freed.push(id);
    else if (!this.#waiting.has(id)) this.unused.push(id);
    else if (id < this.#firstUnseen) this.#seenOnly.push(id);
    else this.#discard(id);
  }

  /** Keeps all pages so far readable until the transaction ends. */
  pin(): void {
    this.#firstUnseen = this.#ids.next;
  }

  /** Undoes the pins that are made during `work`. */
  async unpinAfter<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const [firstUnseen, seen] = [this.#firstUnseen, this.#seenOnly.length];
    try {
      return await work();
    } finally {
      this.#unpin(firstUnseen, seen);
    }
  }

  /** Whether enough pages wait for a batch, which `run` sends. */
  get full(): boolean {
    return this.#waitingBytes >= this.#batchBytes;
  }

  /** Runs the steps, writing one batch while they fill the next. `atPause` may throw to stop them. */
  async run<Result>(steps: Steps<Result>, atPause?: () => void): Promise<Result> {
    for (let count = 1; ; count++) {
      const step = steps.next();
      const { full } = this;
      if (full || count % STEPS_BETWEEN_PAUSES === 0) {
        await (full ? this.#arrival : setImmediate());
        this.checkOpen();
        if (full) this.#send();
        atPause?.();
      }
      if (step.done) return step.value;
    }
  }

  /** Waits for the batches sent so far, and completes `unused`. No view may be used after this. */
  async settle(): Promise<void> {
    await this.#arrival;
    this.#unpin(0, 0);
  }

  /** The pages that are still to be written. */
  get waiting(): Pages {
    return this.#waiting;
  }

  /** Refuses further pages, and waits until no write is under way. */
  async end(): Promise<void> {
    this.#ended = true;
    await this.#arrival.catch(() => {});
  }

  checkOpen(): void {
    if (this.#ended) throw new TrefoilError('INVALID_STATE', 'The transaction has ended.');
  }

  /** Goes back to an earlier pin, at which so many pages were kept only for views. */
  #unpin(firstUnseen: number, seen: number): void {
    this.#firstUnseen = firstUnseen;
    for (const id of this.#seenOnly.splice(seen)) this.free(id);
  }

  #discard(id: number): void {
    this.#waitingBytes -= this.#waiting.get(id)?.length ?? 0;
    this.#waiting.delete(id);
  }

  #send(): void {
    const batch = (this.#travelling = this.#waiting);
    this.#waiting = new Map();
    this.#waitingBytes = 0;
    for (const id of batch.keys()) this.sent.push(id);
    this.#arrival = this.#store.write(batch);
    // A failure is thrown by whatever waits for the batch next, which the commit does at the latest.
    this.#arrival.catch(() => {});
  }
}
