// What a lazy graph reads: the triples of one graph of a dataset, or of all its graphs merged.
import type * as RDF from '@rdfjs/types';
import type { Prefixes } from '../../formats/format.js';
import { dataFactory, fromRdfJsQuad, toRdfJsTerm } from '../../rdf/rdfjs.js';
import { type Quad, type Term, tripleTerm } from '../../rdf/terms.js';
import { declaredPrefixes } from '../sources.js';

/** What is left out matches anything. */
export type Pattern = Partial<Omit<Quad, 'graph'>>;

/** One graph, where `undefined` is the default graph, or all of them. */
export type Scope = Term | undefined | 'all';

export interface Triples {
  /** Those that the data's documents declared. */
  prefixes(): Prefixes;
  /** Gives each triple once, without a graph. */
  match(pattern: Pattern): Iterable<Quad>;
  count(): number;
}

function countOf(items: Iterable<unknown>): number {
  let count = 0;
  for (const iterator = items[Symbol.iterator](); !iterator.next().done;) count++;
  return count;
}

export function datasetTriples(dataset: RDF.DatasetCore, scope: Scope): Triples {
  const graph = scope === 'all' ? null : scope === undefined ? dataFactory.defaultGraph() : toRdfJsTerm(scope);

  function* match(pattern: Pattern): Generator<Quad> {
    const [s, p, o] = [pattern.subject, pattern.predicate, pattern.object].map((term) => term && toRdfJsTerm(term));
    const seen = new Set<Term>();
    for (const quad of dataset.match(s, p, o, graph)) {
      const { subject, predicate, object } = fromRdfJsQuad(quad);
      const isRepeat = scope === 'all' && seen.size === seen.add(tripleTerm(subject, predicate, object)).size;
      if (!isRepeat) yield { subject, predicate, object };
    }
  }
  return { prefixes: () => declaredPrefixes.get(dataset) ?? {}, match, count: () => countOf(match({})) };
}
