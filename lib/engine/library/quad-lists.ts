// Gathers the quads that a program adds or deletes: a few in memory, and any more in a spool.
import type * as RDF from '@rdfjs/types';
import { untilAborted } from '../../load/abort.js';
import { fromRdfJsQuad } from '../../rdf/rdfjs.js';
import type { Quad } from '../../rdf/terms.js';
import type { QuadChange, QuadList } from '../tasks/changes.js';
import { cancelled } from '../threads.js';
import type { Spool, Spooled } from '../writer/spool.js';
import { invalid, type Many } from './arguments.js';
import type { PreparedWrite } from './backend.js';
import { itemsOf } from './streams.js';

/** One quad, or any number as a list, an iterator, a dataset or a stream. */
export type Quads = RDF.Quad | Many<RDF.Quad> | RDF.Stream;

type Prepared = PreparedWrite<QuadChange>;

const LIST_TERMS = 4 * 4096;
const LIST_CHARACTERS = 1 << 22;
/** A change of up to this many quads may share a commit. */
const SMALL_TERMS = 4 * 512;

class Gatherer {
  readonly #operation: QuadChange['operation'];
  readonly #spooled: Spooled[] = [];
  #list: QuadList = [];
  #characters = 0;

  constructor(operation: QuadChange['operation']) {
    this.#operation = operation;
  }

  /** Gives whether it is time to spill. */
  add({ subject, predicate, object, graph }: Quad): boolean {
    this.#characters += object.length;
    return (
      this.#list.push(subject, predicate, object, graph ?? '') >= LIST_TERMS || this.#characters >= LIST_CHARACTERS
    );
  }

  async spill(spool: Spool): Promise<void> {
    this.#spooled.push(await spool.add([Buffer.from(JSON.stringify(this.#list))]));
    this.#list = [];
    this.#characters = 0;
  }

  finish(): Prepared {
    const small = this.#spooled.length === 0 && this.#list.length <= SMALL_TERMS;
    return { args: { operation: this.#operation, lists: [...this.#spooled, this.#list] }, small };
  }
}

export async function gather<Item>(
  operation: QuadChange['operation'],
  items: Many<Item>,
  quadOf: (item: Item) => Quad,
  spool: Spool,
  signal?: AbortSignal,
): Promise<Prepared> {
  const gatherer = new Gatherer(operation);
  const spill = (): Promise<void> => gatherer.spill(spool).then(() => signal?.throwIfAborted());
  try {
    if (Symbol.asyncIterator in items) {
      for await (const item of signal ? untilAborted(items, signal) : items)
        if (gatherer.add(quadOf(item))) await spill();
    } else {
      for (const item of items) if (gatherer.add(quadOf(item))) await spill();
    }
  } catch (error) {
    throw signal?.aborted ? cancelled(signal.reason) : error;
  }
  return gatherer.finish();
}

export function quadOf(item: unknown): Quad {
  if (!(item as Partial<RDF.Quad> | undefined)?.subject)
    invalid('Expected an RDF/JS quad, or a list or a stream of them.');
  return fromRdfJsQuad(item as RDF.Quad);
}

/** One quad and a short array need no waiting, so that they are written in the order of the calls. */
export function prepareChange(
  operation: QuadChange['operation'],
  quads: Quads,
  spool: Spool,
  signal?: AbortSignal,
): Prepared | Promise<Prepared> {
  const items = (quads as Partial<RDF.Quad> | undefined)?.subject ? [quads] : (itemsOf(quads) ?? [quads]);
  if (!Array.isArray(items) || 4 * items.length > LIST_TERMS) return gather(operation, items, quadOf, spool, signal);
  const gatherer = new Gatherer(operation);
  for (const item of items) gatherer.add(quadOf(item));
  return gatherer.finish();
}
