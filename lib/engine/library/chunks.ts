// Results as they arrive, some at a time, and the iterator that hands them to a program one by one.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { TrefoilError } from '../../rdf/errors.js';

export interface Chunks<Item> {
  /** Undefined after the last. A chunk may be empty. One call at a time. */
  next(): Promise<readonly Item[] | undefined>;
  /** Stops the work, even during a call of `next`. May be called more than once. */
  close(): void;
  /** Throws if even the items that have arrived must not be read any more. */
  check?(): void;
}

/** An iterator that is read once. Leaving its loop, or `return()`, stops the work behind it. */
export interface Results<Item> extends AsyncIterableIterator<Item> {
  return(): Promise<IteratorResult<Item>>;
  toArray(): Promise<Item[]>;
}

export const CHUNK_ITEMS = 1024;
const MAX_BUSY_MS = 10;

let lastTurn = 0;

/** Messages from a thread that is always ahead of its reader would otherwise keep timers and sockets waiting. */
export async function giveWay(): Promise<void> {
  if (performance.now() - lastTurn < MAX_BUSY_MS) return;
  await nextTurn();
  lastTurn = performance.now();
}

/** The chunks that a generator makes out of `sources`, which are closed along with it. */
export function derived<Item>(
  generator: AsyncGenerator<readonly Item[], void>,
  ...sources: Chunks<unknown>[]
): Chunks<Item> {
  return {
    next: async () => (await generator.next()).value ?? undefined,
    close() {
      for (const source of sources) source.close();
      generator.return().catch(() => undefined);
    },
    check: () => sources.forEach((source) => source.check?.()),
  };
}

export async function* eachChunk<Item>(source: Chunks<Item>): AsyncGenerator<readonly Item[], void> {
  try {
    for (let chunk = await source.next(); chunk; chunk = await source.next()) {
      source.check?.();
      yield chunk;
      await giveWay();
    }
  } finally {
    source.close();
  }
}

export async function collect<Item>(source: Chunks<Item>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const chunk of eachChunk(source)) for (const item of chunk) items.push(item);
  return items;
}

export function chunksOfArray<Item>(items: readonly Item[]): Chunks<Item> {
  let end = 0;
  return {
    next: async () => (end < items.length ? items.slice(end, (end += CHUNK_ITEMS)) : undefined),
    close: () => undefined,
  };
}

/** `source`, with some items put back in front of it. */
export function startingWith<Item>(items: readonly Item[], source: Chunks<Item>): Chunks<Item> {
  let first: readonly Item[] | undefined = items;
  return {
    ...source,
    async next() {
      const chunk = first;
      first = undefined;
      return chunk ?? source.next();
    },
  };
}

export class ChunkIterator<Raw, Item> implements Results<Item> {
  #source: Chunks<Raw> | undefined;
  readonly #convert: (raw: Raw) => Item;
  #chunk: readonly Raw[] = [];
  #position = 0;
  #filling: Promise<void> | undefined;

  constructor(source: Chunks<Raw>, convert: (raw: Raw) => Item) {
    this.#source = source;
    this.#convert = convert;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Item>> {
    try {
      while (this.#source) {
        this.#source.check?.();
        if (this.#position < this.#chunk.length) {
          return { done: false, value: this.#convert(this.#chunk[this.#position++]) };
        }
        await (this.#filling ??= this.#fill());
      }
    } catch (error) {
      // The failure of a read that `return` cut short is no news.
      if (this.#source) {
        this.#close();
        throw error;
      }
    }
    return { done: true, value: undefined };
  }

  async return(): Promise<IteratorResult<Item>> {
    this.#close();
    return { done: true, value: undefined };
  }

  async toArray(): Promise<Item[]> {
    const items: Item[] = [];
    for await (const chunk of eachChunk(this.rest())) for (const raw of chunk) items.push(this.#convert(raw));
    return items;
  }

  /** Hands over what has not been read, and ends. */
  rest(): Chunks<Raw> {
    if (this.#filling) throw new TrefoilError('INVALID_STATE', 'The results are being read. Await next() first.');
    const source = this.#source;
    this.#source = undefined;
    return source ? startingWith(this.#chunk.slice(this.#position), source) : chunksOfArray([]);
  }

  async #fill(): Promise<void> {
    try {
      await giveWay();
      const chunk = await this.#source?.next();
      if (!chunk) this.#close();
      this.#chunk = chunk ?? [];
      this.#position = 0;
    } finally {
      this.#filling = undefined;
    }
  }

  #close(): void {
    this.#source?.close();
    this.#source = undefined;
  }
}
