// The streams and emitters of RDF/JS (https://rdf.js.org/stream-spec/), made and read.
import { EventEmitter, on } from 'node:events';
import { Readable } from 'node:stream';
import type * as RDF from '@rdfjs/types';
import { toRdfJsQuad } from '../../rdf/rdfjs.js';
import type { Quad, Term } from '../../rdf/terms.js';
import type { QuadFilter } from '../tasks/matches.js';
import { READ_MATCHES } from '../tasks/names.js';
import { isIterable, type Many } from './arguments.js';
import type { View } from './backend.js';
import { type Chunks, giveWay } from './chunks.js';

/** An RDF/JS stream that is also a stream of Node.js. */
export interface QuadStream extends Readable {
  read(): RDF.Quad | null;
  toArray(options?: { signal?: AbortSignal }): Promise<RDF.Quad[]>;
  [Symbol.asyncIterator](): NodeJS.AsyncIterator<RDF.Quad>;
}

/** Emits `end` or `error`, as RDF/JS asks. It can be awaited instead, for the number of quads that changed. */
export type Completion = EventEmitter & Promise<number>;

/** Pages grow, since many readers want only the first few quads. */
const FIRST_PAGE = 256;
const LARGEST_PAGE = 4096;

/** Closing them leaves the view as it is. */
export function matchesOf(view: View, filter: QuadFilter): Chunks<Quad> {
  let next: { from?: number; limit: number } | undefined = { limit: FIRST_PAGE };
  return {
    async next() {
      if (!next) return undefined;
      const { limit } = next;
      const { terms, next: from } = await view.read(READ_MATCHES, { filter, ...next });
      next = from === undefined ? undefined : { from, limit: Math.min(2 * limit, LARGEST_PAGE) };
      const quads: Quad[] = [];
      for (let i = 0; i < terms.length; i += 4) {
        quads.push({
          subject: terms[i] as Term,
          predicate: terms[i + 1] as Term,
          object: terms[i + 2] as Term,
          graph: terms[i + 3],
        });
      }
      return quads;
    },
    close: () => undefined,
  };
}

/** Takes over the view. */
export function streamOf(view: View, filter: QuadFilter): QuadStream {
  const pages = matchesOf(view, filter);
  async function push(stream: Readable): Promise<void> {
    await giveWay();
    const quads = stream.destroyed ? undefined : await pages.next();
    if (!quads?.length) {
      view.release();
      stream.push(null);
    }
    for (const quad of quads ?? []) if (!stream.destroyed) stream.push(toRdfJsQuad(quad));
  }
  let pushing = Promise.resolve();
  return new Readable({
    objectMode: true,
    highWaterMark: FIRST_PAGE / 2,
    read() {
      pushing = pushing.then(() => push(this)).catch((error: Error) => void this.destroy(error));
    },
    destroy(error, callback) {
      void pushing.then(() => view.release());
      callback(error);
    },
  });
}

class EmittingPromise extends EventEmitter implements Promise<number> {
  readonly [Symbol.toStringTag] = 'Completion';
  readonly #work: Promise<number>;
  #awaited = false;

  constructor(work: Promise<number>) {
    super();
    this.#work = work;
    // Outside the promise, an error that nobody hears is as loud as that of any other emitter.
    work.then(
      () => process.nextTick(() => this.emit('end')),
      (error: unknown) =>
        process.nextTick(() => (!this.#awaited || this.listenerCount('error') > 0) && this.emit('error', error)),
    );
  }

  readonly then: Promise<number>['then'] = (onDone, onFailure) => this.#promise().then(onDone, onFailure);
  readonly catch: Promise<number>['catch'] = (onFailure) => this.#promise().catch(onFailure);
  readonly finally: Promise<number>['finally'] = (onEnd) => this.#promise().finally(onEnd);

  #promise(): Promise<number> {
    this.#awaited = true;
    return this.#work;
  }
}

export function completionOf(work: Promise<number>): Completion {
  return new EmittingPromise(work);
}

/** The items of an iterable, or of a stream that only emits them. Undefined for anything else. */
export function itemsOf(source: unknown): Many<unknown> | undefined {
  if (isIterable(source)) return source;
  if (typeof (source as Partial<EventEmitter> | undefined)?.on !== 'function') return undefined;
  const events = on(source as EventEmitter, 'data', { close: ['end'] });
  return (async function* () {
    for await (const [item] of events) yield item as unknown;
  })();
}
