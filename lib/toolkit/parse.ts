// Reads RDF from anywhere into a dataset or a database.
import type * as RDF from '@rdfjs/types';
import { checkOptions, invalid } from '../engine/library/arguments.js';
import type { Model } from '../engine/library/model.js';
import { fromRdfJsGraph, toRdfJsQuad } from '../rdf/rdfjs.js';
import type { Quad, Term } from '../rdf/terms.js';
import { isResource } from '../rdf/valid-terms.js';
import { prefixesOf } from './namespaces/map.js';
import {
  addressOf,
  declaredPrefixes,
  emptyDataset,
  isDatabase,
  isDataset,
  READ_OPTIONS,
  type ReadOptions,
  readSource,
  type Source,
} from './sources.js';
import { iri } from './terms.js';
import { wrongKind } from './values.js';

export type Target = RDF.DatasetCore | Model;

export interface ParseOptions<Into extends Target = Target> extends ReadOptions {
  /** Where the quads go. Without it, into a new dataset in memory. */
  into?: Into;
  /** The graph for statements that name none. */
  graph?: string | URL | RDF.Term;
}

/** The default graph is `undefined`. */
export function graphNamed(graph: ParseOptions['graph']): Term | undefined {
  const name = graph === undefined ? undefined : fromRdfJsGraph(iri(graph));
  return name === undefined || isResource(name) ? name : invalid('A graph must be named by an IRI or a blank node.');
}

/** Adds all of the quads or none, each to the graph that `place` gives for its own. Resolves to how many were new. */
export async function addQuads(
  target: Target,
  batches: AsyncIterable<Quad[]> | Iterable<Quad[]>,
  place: (graph: Term | undefined) => Term | undefined,
): Promise<number> {
  async function* placed(): AsyncGenerator<RDF.Quad[]> {
    for await (const batch of batches) yield batch.map((quad) => toRdfJsQuad({ ...quad, graph: place(quad.graph) }));
  }
  if (isDatabase(target)) return addToDatabase(target, placed());
  const held: RDF.Quad[][] = [];
  for await (const batch of placed()) held.push(batch);
  let added = 0;
  for (const quad of held.flat()) {
    if (!target.has(quad)) added++;
    target.add(quad);
  }
  return added;
}

async function addToDatabase(db: Model, batches: AsyncIterable<RDF.Quad[]>): Promise<number> {
  async function* quads(): AsyncGenerator<RDF.Quad> {
    for await (const batch of batches) yield* batch;
  }
  return db.add(quads());
}

/** A dataset or a database is returned as it is, unless it is to be copied `into` another or to a `graph`. */
export function parse<Into extends Target>(
  source: Source | undefined,
  options: ParseOptions<Into> & { into: Into },
): Promise<Into>;
export function parse<Given extends Target>(source: Given): Promise<Given>;
export function parse(source?: Source, options?: Omit<ParseOptions, 'into'>): Promise<RDF.DatasetCore>;
export async function parse(source?: Source, options: ParseOptions = {}): Promise<Target> {
  checkOptions(options, ['into', 'graph', ...READ_OPTIONS]);
  const { into, format, baseIRI, signal } = options;
  const graph = graphNamed(options.graph);
  if (into === undefined && graph === undefined && (isDataset(source) || isDatabase(source))) return source;
  if (into !== undefined && !isDataset(into) && !isDatabase(into)) wrongKind('a dataset or a database for into', into);
  const target = into ?? (await emptyDataset());
  if (source === undefined) return target;

  const address = addressOf(source);
  if (isDatabase(target) && address !== undefined && !options.allowedHosts) {
    await target.load(address, { format, baseIRI, signal, graph: options.graph && iri(options.graph) });
    return target;
  }
  const declared = new Map(Object.entries(declaredPrefixes.get(Object(source) as object) ?? {}));
  const batches = readSource(source, options, (prefix, namespace) => declared.set(prefix, namespace));
  await addQuads(target, batches, (own) => own ?? graph);
  declaredPrefixes.set(target, prefixesOf(declaredPrefixes.get(target), declared));
  return target;
}
