// A graph that is read by walking from node to node, over a dataset or a database.
import type * as RDF from '@rdfjs/types';
import { checkOptions, invalid } from '../../engine/library/arguments.js';
import type { Trefoil } from '../../engine/trefoil.js';
import { PREFIX } from '../../formats/names.js';
import { turtleOf } from '../../formats/turtle/serializer.js';
import { WELL_KNOWN } from '../../formats/well-known.js';
import { isValidIri } from '../../rdf/iri.js';
import { fromRdfJsTerm, toRdfJsQuad } from '../../rdf/rdfjs.js';
import type { Quad, Term } from '../../rdf/terms.js';
import { checkPositions } from '../../rdf/valid-terms.js';
import { type NamespaceMap, namespaces, type PrefixSource } from '../namespaces/map.js';
import { addQuads, graphNamed, type Target } from '../parse.js';
import { answerShorthand, SHORTHAND } from '../shorthand.js';
import {
  addressOf,
  emptyDataset,
  isDatabase,
  isDataset,
  READ_OPTIONS,
  type ReadOptions,
  readSource,
  type Source,
  webAddress,
} from '../sources.js';
import { blank, iri, qualifiedLiteral, type Qualifier } from '../terms.js';
import { hasMethod, type PlainValue, wrongKind } from '../values.js';
import { type LazyNode, nodeOf, nodesOf } from './node.js';
import { datasetTriples, type Pattern, type Scope } from './triples.js';
import { type Name, View } from './view.js';

/** Keeps Turtle by URL. A Map will do, and either method may return a promise. */
export interface Cache {
  get(url: string): string | null | undefined | Promise<string | null | undefined>;
  set(url: string, turtle: string): unknown;
}

export interface LazyGraphOptions extends ReadOptions {
  /** They come before the prefixes that the source declares, and those before the well-known ones. */
  namespaces?: PrefixSource;
  /** The one graph to read and add to. Without it all graphs are read as one, and the default graph is added to. */
  graph?: string | URL | RDF.Term;
  cache?: Cache;
}

/** `graph.foaf_Person` is `graph.node('foaf:Person')`. */
export type LazyGraph = Graph & { readonly [name: `${string}_${string}`]: LazyNode };

type Optional = Name | null | undefined;

class Graph implements Iterable<RDF.Quad> {
  cache: Cache | undefined;
  readonly #data: Target;
  readonly #view: View;
  readonly #graph: Term | undefined;
  readonly #allowedHosts: readonly string[] | undefined;

  constructor(data: Target, view: View, { graph, cache, allowedHosts }: LazyGraphOptions) {
    this.#data = data;
    this.#view = view;
    this.#graph = graphNamed(graph);
    this.#allowedHosts = allowedHosts;
    this.cache = cache;
    for (const pair of Object.entries(view.triples.prefixes())) this.#learn(...pair);
  }

  /** The graph's own prefixes, which can be changed. */
  get namespaces(): NamespaceMap {
    return this.#view.namespaces;
  }

  /** The number of triples. */
  get size(): number {
    return this.#view.triples.count();
  }

  *[Symbol.iterator](): Iterator<RDF.Quad> {
    for (const triple of this.#view.triples.match({})) yield toRdfJsQuad(triple);
  }

  /** Any term is a node of any graph, whether or not a triple has it. */
  node(name: Name): LazyNode {
    return nodeOf(this.#view, this.#view.termOf(name));
  }

  /** Takes only a full IRI, whatever its scheme. */
  resource(value: string | URL): LazyNode {
    return this.node(iri(value));
  }

  literal(value: PlainValue, languageOrDatatype?: Qualifier): LazyNode {
    return nodeOf(this.#view, fromRdfJsTerm(qualifiedLiteral(value, languageOrDatatype, this.namespaces)));
  }

  /** Without a label, a new one. */
  blank(label?: string): LazyNode {
    return this.node(blank(label));
  }

  subjects(predicate?: Optional, object?: Optional): LazyNode[] {
    return this.#distinct('subject', [null, predicate, object]);
  }

  predicates(subject?: Optional, object?: Optional): LazyNode[] {
    return this.#distinct('predicate', [subject, null, object]);
  }

  objects(subject?: Optional, predicate?: Optional): LazyNode[] {
    return this.#distinct('object', [subject, predicate, null]);
  }

  /** Adds a triple, or all that a source holds in any of its graphs. Resolves to how many were new. */
  add(subject: Name, predicate: Name, object: Name): Promise<number>;
  add(source: Source, options?: ReadOptions): Promise<number>;
  async add(...args: [Name, Name, Name] | [Source, ReadOptions?]): Promise<number> {
    if (args.length !== 3) {
      checkOptions(args[1] ?? {}, READ_OPTIONS);
      return this.#add(this.#read(args[0], args[1]));
    }
    const [subject, predicate, object] = args.map((name) => this.#view.termOf(name));
    checkPositions(subject, predicate);
    return this.#add([[{ subject, predicate, object }]]);
  }

  /** Adds the document at an http or https URL, from the cache if it is there. Resolves to how many triples were new. */
  async load(url: string | URL | RDF.Term, options: ReadOptions = {}): Promise<number> {
    checkOptions(options, READ_OPTIONS);
    const address = webAddress(typeof url === 'string' ? url : iri(url).value).split('#')[0];
    const { cache } = this;
    if (!cache) return this.#add(this.#read(address, options));
    // A password is not for the cache to keep.
    const key = address.replace(/^([^/]*\/\/[^/:?]*):[^/?]*@/, '$1@');
    let text = await cache.get(key);
    if (text === undefined || text === null) {
      const declared = new Map<string, string>();
      const triples: Quad[] = [];
      for await (const batch of this.#read(address, options, declared)) {
        for (const quad of batch) triples.push({ ...quad, graph: undefined });
      }
      await cache.set(key, turtleOf(triples, Object.fromEntries(declared)));
      return this.#add([triples]);
    }
    if (typeof text !== 'string') text = wrongKind('a string from the cache', text);
    return this.#add(this.#read({ text }, { format: 'turtle', signal: options.signal }));
  }

  /** The whole graph, or what is said of a node and of the blank nodes that this leads to. */
  turtle(node?: Name): string {
    return this.#view.turtle(node === undefined ? undefined : this.#view.termOf(node));
  }

  /** The same, escaped, in a `<pre>` element. */
  html(node?: Name): string {
    return this.#view.html(node === undefined ? undefined : this.#view.termOf(node));
  }

  #distinct(position: keyof Pattern, names: Optional[]): LazyNode[] {
    const [subject, predicate, object] = names.map((name) =>
      name === undefined || name === null ? undefined : this.#view.termOf(name),
    );
    return nodesOf(this.#view, this.#view.distinct(position, { subject, predicate, object }));
  }

  /** What is added never changes what a prefix means. */
  #learn(prefix: string, namespace: string): void {
    const isNew = PREFIX.test(prefix) && isValidIri(namespace) && this.namespaces.get(prefix) === undefined;
    if (isNew) this.namespaces.define(prefix, namespace);
  }

  async *#read(source: Source, options?: ReadOptions, declared = new Map<string, string>()): AsyncGenerator<Quad[]> {
    yield* readSource(source, { allowedHosts: this.#allowedHosts, ...options }, (...pair) => declared.set(...pair));
    for (const pair of declared) this.#learn(...pair);
  }

  #add(batches: AsyncIterable<Quad[]> | Quad[][]): Promise<number> {
    return addQuads(this.#data, batches, () => this.#graph);
  }
}

answerShorthand(Graph.prototype, (graph, name) =>
  SHORTHAND.test(name) ? graph.node(name.replace('_', ':')) : undefined,
);

/** A dataset or a database is used in place, and shows its later changes. Any other source is read into memory. */
export async function lazyGraph(source?: Source, options: LazyGraphOptions = {}): Promise<LazyGraph> {
  checkOptions(options, ['namespaces', 'graph', 'cache', ...READ_OPTIONS]);
  if (options.cache && !(hasMethod(options.cache, 'get') && hasMethod(options.cache, 'set'))) {
    wrongKind('a cache with the methods get and set', options.cache);
  }
  if (isDatabase(source) && !hasMethod(source, 'close')) invalid('A lazy graph reads a database, not a transaction.');
  const scope: Scope = options.graph === undefined ? 'all' : graphNamed(options.graph);
  const known = namespaces(options.namespaces, { wellKnown: false });
  const data = isDatabase(source) || isDataset(source) ? source : await emptyDataset();
  const triples = isDatabase(data)
    ? await (await import('./stored.js')).storedTriples(data as Trefoil, scope)
    : datasetTriples(data, scope);
  const graph = new Graph(data, new View(triples, known), options) as LazyGraph;
  if (source !== undefined && source !== data) {
    const address = String(addressOf(source));
    const reading = { format: options.format, baseIRI: options.baseIRI, signal: options.signal };
    await (/^https?:\/\//i.test(address) ? graph.load(address, reading) : graph.add(source, reading));
  }
  for (const [prefix, namespace] of Object.entries(WELL_KNOWN)) if (!known.get(prefix)) known.define(prefix, namespace);
  return graph;
}
