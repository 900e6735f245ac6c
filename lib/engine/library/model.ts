// What a database and a transaction on it have in common: SPARQL, quads by pattern, and the RDF/JS Store interface.
import type * as RDF from '@rdfjs/types';
import type { LoadCounts } from '../../load/load.js';
import { toRdfJsTerm } from '../../rdf/rdfjs.js';
import type { Term } from '../../rdf/terms.js';
import type { GraphTarget } from '../../sparql/algebra.js';
import type { ChangeCounts } from '../../store/transaction.js';
import type { Explanation } from '../explain.js';
import type { QuadChange } from '../tasks/changes.js';
import type { LoadArgs } from '../tasks/load.js';
import type { QuadFilter } from '../tasks/matches.js';
import {
  ASK,
  CHANGE_QUADS,
  COUNT_MATCHES,
  DROP_GRAPH,
  EXPLAIN_AS_DATA,
  isSmallUpdate,
  LIST_GRAPHS,
  LOAD,
  REMOVE_MATCHES,
  UPDATE_WITH_TERMS,
} from '../tasks/names.js';
import type { UpdateArgs } from '../tasks/update.js';
import {
  checkOptions,
  filterOf,
  graphOf,
  invalid,
  REQUEST_OPTIONS,
  requestOf,
  type RequestOptions,
  type TermFilter,
} from './arguments.js';
import type { Backend, CallOptions, Prepare } from './backend.js';
import { collect, type Results } from './chunks.js';
import { infer, type InferOptions, type InferResult } from './infer.js';
import { type PatternOptions, patternQuery } from './patterns.js';
import { type Plan, plansOf } from './plans.js';
import { gather, prepareChange, type Quads } from './quad-lists.js';
import type { RdfJson } from './rdf-json.js';
import { projectRows } from './rows.js';
import { openRows, Solutions, solutionsOf, triplesOf } from './solutions.js';
import { checkSource, namedInput, portableInput, type Source } from './sources.js';
import { type Completion, completionOf, matchesOf, type QuadStream, streamOf } from './streams.js';

export interface LoadOptions {
  /** The graph for statements that name none. */
  graph?: string | RDF.Term;
  format?: string;
  baseIRI?: string;
  /** In N-Triples and N-Quads, counts bad lines as `skipped`, and loads the rest. */
  skipErrors?: boolean;
  signal?: AbortSignal;
}

function callOptions(text: string, options: RequestOptions | undefined): CallOptions {
  return { text, signal: options?.signal, timeout: options?.timeout, version: options?.version };
}

/** Each write is whole or not at all. Each read sees the data as it was when it began. */
export class Model implements RDF.Store {
  readonly #backend: Backend;

  /** @internal */
  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** Adds a document. Its blank nodes are new ones, whatever their labels. */
  load(source: Source, options: LoadOptions = {}): Promise<LoadCounts> {
    const signal = options?.signal;
    const prepare: Prepare<LoadArgs> = (spool) => {
      checkOptions(options, ['graph', 'format', 'baseIRI', 'skipErrors', 'signal']);
      const { graph, format, baseIRI } = options;
      const args = {
        graph: graphOf(graph),
        format: format && String(format),
        baseIRI: baseIRI && String(baseIRI),
        skipErrors: Boolean(options.skipErrors),
      };
      checkSource(source);
      const named = namedInput(source);
      if (named !== undefined) return { args: { ...args, inputs: [named] } };
      return portableInput(source, spool, signal).then((input) => ({ args: { ...args, inputs: [input] } }));
    };
    return this.#backend.write(LOAD, prepare, { signal });
  }

  async select(text: string, options: RequestOptions = {}): Promise<Solutions> {
    return solutionsOf(
      this.#backend.query({ ...requestOf(text, options), method: 'select' }, callOptions(text, options)),
    );
  }

  async ask(text: string, options: RequestOptions = {}): Promise<boolean> {
    return this.#backend.read(ASK, { ...requestOf(text, options), method: 'ask' }, callOptions(text, options));
  }

  /** Takes DESCRIBE too. */
  async construct(text: string, options: RequestOptions = {}): Promise<Results<RDF.Quad>> {
    return triplesOf(
      this.#backend.query({ ...requestOf(text, options), method: 'construct' }, callOptions(text, options)),
    );
  }

  update(text: string, options: Omit<RequestOptions, 'version'> = {}): Promise<ChangeCounts> {
    const names = REQUEST_OPTIONS.filter((name) => name !== 'version');
    const prepare: Prepare<UpdateArgs> = () => ({ args: requestOf(text, options, names), small: isSmallUpdate(text) });
    return this.#backend.write(UPDATE_WITH_TERMS, prepare, callOptions(text, options));
  }

  /** Runs a shipped rule set, a file of Jena rules or `{ text }` on the default graph. */
  infer(rules: string | URL | { text: string }, options: InferOptions = {}): Promise<InferResult> {
    return infer(this.#backend, rules, options);
  }

  /** With `analyze`, runs the query and adds real rows and times to the plan. */
  async explain(text: string, options: RequestOptions & { analyze?: boolean } = {}): Promise<Explanation> {
    const args = { ...requestOf(text, options, [...REQUEST_OPTIONS, 'analyze']), analyze: Boolean(options.analyze) };
    return this.#backend.read(EXPLAIN_AS_DATA, args, callOptions(text, options));
  }

  /** The alternatives, cheapest first. Whenever they are run, they read the data as it is now. */
  async plans(text: string, options: RequestOptions = {}): Promise<Plan[]> {
    const request = requestOf(text, options);
    return plansOf(this.#backend.hold(options.version), request, callOptions(text, options));
  }

  /** Blank nodes keep their labels. Gives how many of the quads were new. */
  add(quads: Quads, options: { signal?: AbortSignal } = {}): Promise<number> {
    return this.#change('insert', quads, options);
  }

  /** Gives how many of the quads were there. */
  delete(quads: Quads, options: { signal?: AbortSignal } = {}): Promise<number> {
    return this.#change('delete', quads, options);
  }

  async has(quad: RDF.Quad): Promise<boolean> {
    if (!quad?.subject || !quad.predicate || !quad.object) invalid('has() takes an RDF/JS quad.');
    return (await this.countQuads(quad.subject, quad.predicate, quad.object, quad.graph)) > 0;
  }

  /** Without a graph, it looks in all of them. */
  match(subject?: TermFilter, predicate?: TermFilter, object?: TermFilter, graph?: TermFilter): QuadStream {
    const filter = filterOf(subject, predicate, object, graph);
    return streamOf(this.#backend.hold(), filter);
  }

  /** How many quads `match` would give, exactly. */
  async countQuads(
    subject?: TermFilter,
    predicate?: TermFilter,
    object?: TermFilter,
    graph?: TermFilter,
  ): Promise<number> {
    return this.#backend.read(COUNT_MATCHES, filterOf(subject, predicate, object, graph));
  }

  /** The solutions of quads with variables. A blank node in them is the stored node with that label. */
  async matchPattern(patterns: RDF.Quad | Iterable<RDF.Quad>, options: PatternOptions = {}): Promise<Solutions> {
    checkOptions(options, ['graph', 'orderBy', 'signal', 'timeout']);
    const [request, header] = patternQuery(patterns, options);
    const [, rows] = await openRows(
      this.#backend.query({ ...request, method: 'select' }, callOptions(request.text, options)),
    );
    return new Solutions(header, projectRows(rows, [...header.variables.keys()]));
  }

  /** The values of the first predicate, then those of the second, and so on, each once. */
  async objects(
    subject: RDF.Term,
    predicates: RDF.Term | Iterable<RDF.Term>,
    graph?: TermFilter,
  ): Promise<RDF.Quad_Object[]> {
    const list = Symbol.iterator in Object(predicates) ? [...(predicates as RDF.Term[])] : [predicates as RDF.Term];
    if (![subject, ...list].every((term) => term?.termType))
      invalid('objects() takes a subject and a list of predicates, as RDF/JS terms.');
    const filters = list.map((predicate) => filterOf(subject, predicate, null, graph));
    const view = this.#backend.hold();
    try {
      const objects = new Set<Term>();
      for (const filter of filters)
        for (const { object } of await collect(matchesOf(view, filter))) objects.add(object);
      return [...objects].map(toRdfJsTerm);
    } finally {
      view.release();
    }
  }

  /** The names of the named graphs, empty ones too. */
  async graphs(): Promise<(RDF.NamedNode | RDF.BlankNode)[]> {
    const names = await this.#backend.read(LIST_GRAPHS, undefined);
    return names.map((name) => toRdfJsTerm(name) as RDF.NamedNode | RDF.BlankNode);
  }

  /** As `add`, to the default graph unless another is given. */
  addRdfJson(json: RdfJson, graph?: string | RDF.Term): Promise<number> {
    return this.#backend.write(CHANGE_QUADS, async (spool) => {
      const { quadsOfJson } = await import('./rdf-json.js');
      return gather('insert', quadsOfJson(json, graphOf(graph)), (quad) => quad, spool);
    });
  }

  /** One graph, or the merge of all. */
  async toRdfJson(graph?: string | RDF.Term): Promise<RdfJson> {
    const name = graph === undefined ? undefined : (graphOf(graph) ?? 'default');
    const view = this.#backend.hold();
    try {
      const { jsonOfQuads } = await import('./rdf-json.js');
      return await jsonOfQuads(matchesOf(view, [undefined, undefined, undefined, name]));
    } finally {
      view.release();
    }
  }

  /** `add`, as RDF/JS spells it. */
  import(stream: Quads): Completion {
    return completionOf(this.add(stream));
  }

  /** `delete`, as RDF/JS spells it. */
  remove(stream: Quads): Completion {
    return completionOf(this.delete(stream));
  }

  removeMatches(subject?: TermFilter, predicate?: TermFilter, object?: TermFilter, graph?: TermFilter): Completion {
    const prepare: Prepare<QuadFilter> = () => ({
      args: filterOf(subject, predicate, object, graph),
      small: Boolean(subject),
    });
    return completionOf(this.#backend.write(REMOVE_MATCHES, prepare));
  }

  /** Removes a graph with its quads, if there is one. The default graph is emptied. */
  deleteGraph(graph: string | RDF.Term): Completion {
    const prepare: Prepare<GraphTarget> = () => ({
      args: graphOf(graph ?? invalid('deleteGraph() takes the name of a graph.')) ?? 'default',
    });
    return completionOf(this.#backend.write(DROP_GRAPH, prepare));
  }

  #change(operation: QuadChange['operation'], quads: Quads, options: { signal?: AbortSignal }): Promise<number> {
    const prepare: Prepare<QuadChange> = (spool) => {
      if ('termType' in Object(options)) invalid('Pass one RDF/JS quad, or a list of them, and not its terms.');
      checkOptions(options, ['signal']);
      return prepareChange(operation, quads, spool, options.signal);
    };
    return this.#backend.write(CHANGE_QUADS, prepare, { signal: options?.signal });
  }
}
