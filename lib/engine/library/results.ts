// Answers as a program reads them: RDF/JS bindings or quads, once through, and closed when a loop is left early.
import type * as RDF from '@rdfjs/types';
import { toRdfJsQuad, toRdfJsTerm } from '../../rdf/rdfjs.js';
import type { Term } from '../../rdf/terms.js';
import type { Consumer } from '../pool/job.js';
import { Bindings } from './bindings.js';
import type { AnswerPart } from './parts.js';

export interface Solutions extends AsyncIterableIterator<RDF.Bindings> {
  /** The names of the selected variables, in order and without their question marks. */
  readonly variables: readonly string[];
}

export interface PartSource {
  /** Undefined after the last. */
  next(): Promise<AnswerPart | undefined>;
  /** May be called more than once. */
  close(): void;
}

/** Keeps a job's parts until they are asked for, which is when the worker may make more. */
export class PartQueue implements Consumer<AnswerPart | boolean> {
  readonly #parts: { part: AnswerPart; release?: () => void }[] = [];
  #ended = false;
  #error: Error | undefined;
  #wake: (() => void) | undefined;
  readonly #onEnd: () => void;

  constructor(onEnd: () => void) {
    this.#onEnd = onEnd;
  }

  part(part: unknown, _label: string, release?: () => void): void {
    this.#parts.push({ part: part as AnswerPart, release });
    this.#wake?.();
  }

  done(last: AnswerPart | boolean): void {
    this.#ended = true;
    this.#onEnd();
    this.part(last, '');
  }

  failed(error: Error): void {
    this.#error = error;
    this.#onEnd();
    this.#wake?.();
  }

  async next(): Promise<AnswerPart | undefined> {
    if (this.#parts.length === 0 && !this.#ended && !this.#error)
      await new Promise<void>((wake) => (this.#wake = wake));
    if (this.#error) throw this.#error;
    const first = this.#parts.shift();
    first?.release?.();
    return first?.part;
  }
}

/** Waits for the first part, so that a query which cannot run fails here and not in the loop. */
async function iterate<Item>(
  source: PartSource,
  itemOf: (part: AnswerPart, start: number) => Item,
): Promise<AsyncIterableIterator<Item> & { variables: readonly string[] }> {
  const first = (await source.next()) as AnswerPart;
  async function* items(): AsyncGenerator<Item | undefined> {
    try {
      // A generator that has not started would skip its `finally` when it is closed.
      yield undefined;
      for (let part: AnswerPart | undefined = first; part; part = await source.next()) {
        for (let row = 0; row < part.length; row++) yield itemOf(part, row * part.variables.length);
      }
    } finally {
      source.close();
    }
  }
  const iterator = items();
  await iterator.next();
  return Object.assign(iterator as AsyncGenerator<Item>, { variables: first.variables });
}

export function solutionsOf(source: PartSource): Promise<Solutions> {
  return iterate(source, ({ variables, terms }, start) => {
    const bound = new Map<string, RDF.Term>();
    variables.forEach((name, column) => {
      const term = terms[start + column];
      if (term !== undefined) bound.set(name, toRdfJsTerm(term));
    });
    return new Bindings(bound);
  });
}

export function quadsOf(source: PartSource): Promise<AsyncIterableIterator<RDF.Quad>> {
  return iterate(source, ({ terms }, start) => {
    const [subject, predicate, object] = terms.slice(start, start + 3) as Term[];
    return toRdfJsQuad({ subject, predicate, object });
  });
}
