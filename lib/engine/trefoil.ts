// The database as programs use it. Queries and writes run in other threads, so none of them holds up the event loop.
import type * as RDF from '@rdfjs/types';
import type { LoadCounts } from '../load/load.js';
import { TrefoilError } from '../rdf/errors.js';
import { fromRdfJsGraph, fromRdfJsTerm } from '../rdf/rdfjs.js';
import type { Term } from '../rdf/terms.js';
import { validIri } from '../rdf/valid-terms.js';
import { openStoreReader, type StoreReader } from '../store/reader.js';
import type { ChangeCounts } from '../store/transaction.js';
import { cancelOnAbort, Database } from './database.js';
import type { Explanation } from './explain.js';
import type { Plan } from './library/plans.js';
import { PartQueue, type PartSource, quadsOf, type Solutions, solutionsOf } from './library/results.js';
import { portableInput, type Source } from './library/sources.js';
import { EXPLAIN_AS_DATA, isSmallUpdate, LOAD, QUERY_AS_TERMS, UPDATE } from './tasks/names.js';
import type { QueryArgs } from './tasks/query.js';
import { cancelled, closed, type TaskSettings, timedOut } from './threads.js';

export interface OpenOptions {
  /** The database's folder, which is made if need be. Without it the database is temporary. */
  path?: string;
  /** Makes the default graph of queries the merge of all graphs. */
  unionDefaultGraph?: boolean;
  /** The most bytes that one query may hold. */
  queryMemory?: number;
  /** The most threads for queries. They start when they are needed. */
  workers?: number;
  /** The hosts that SERVICE, LOAD and JSON-LD contexts may reach: `host`, `host:port`, `*.domain` or `*`. */
  allowedHosts?: readonly string[];
  /** How many versions before the latest stay readable. The next write records it, and it holds until it is changed. */
  keepVersions?: number;
}

export interface RequestOptions {
  /** Values for variables, by name. They are bound as terms, and never become part of the text. */
  bindings?: Readonly<Record<string, RDF.Term>> | RDF.Bindings;
  /** What relative IRIs are resolved against. */
  baseIRI?: string;
  signal?: AbortSignal;
  /** In milliseconds. */
  timeout?: number;
  /** Makes a query read the database as it was at one of its `versions()`. */
  version?: number;
}

export interface Version {
  version: number;
  /** When it was committed. */
  time: Date;
  quads: number;
}

export interface LoadOptions {
  /** The graph for statements that name none. */
  graph?: string | RDF.Term;
  format?: string;
  baseIRI?: string;
  signal?: AbortSignal;
}

const databases = new WeakMap<Trefoil, { database: Database; settings: TaskSettings }>();
/** Lets go of the version that plans read once no plan is left. */
const forgotten = new FinalizationRegistry<() => void>((release) => release());

/** What is behind the public object, for the server. */
export function partsOfTrefoil(db: Trefoil): { database: Database; settings: TaskSettings } {
  const parts = databases.get(db);
  if (!parts) throw new TrefoilError('INVALID_ARGUMENT', 'Expected a database from Trefoil.open().');
  return parts;
}

function checkAmount(name: string, value: number | undefined, least: number): void {
  if (value === undefined || (typeof value === 'number' && value >= least)) return;
  throw new TrefoilError('INVALID_ARGUMENT', `${name} must be a number of ${least} or more.`);
}

function termsOf(bindings: NonNullable<RequestOptions['bindings']>): Record<string, Term> {
  const pairs: [string, RDF.Term][] =
    Symbol.iterator in bindings
      ? [...(bindings as Iterable<[RDF.Variable | string, RDF.Term]>)].map(([key, term]) => [
          typeof key === 'string' ? key : key.value,
          term,
        ])
      : Object.entries(bindings);
  return Object.fromEntries(pairs.map(([name, term]) => [name.replace(/^[?$]/, ''), fromRdfJsTerm(term)]));
}

function argsOf(text: string, { bindings, baseIRI, timeout }: RequestOptions): QueryArgs {
  if (typeof text !== 'string') throw new TrefoilError('INVALID_ARGUMENT', 'A query or an update must be a string.');
  checkAmount('timeout', timeout, 0);
  return {
    text,
    baseIRI: baseIRI === undefined ? undefined : String(baseIRI),
    bindings: bindings && termsOf(bindings),
  };
}

export class Trefoil {
  readonly #database: Database;
  readonly #settings: TaskSettings;
  #reader: Promise<StoreReader> | undefined;
  #closed = false;

  private constructor(database: Database, settings: TaskSettings) {
    this.#database = database;
    this.#settings = settings;
    databases.set(this, { database, settings });
  }

  static async open(options: OpenOptions = {}): Promise<Trefoil> {
    if (typeof options !== 'object')
      throw new TrefoilError('INVALID_ARGUMENT', "open() takes options, such as { path: './data' }.");
    const { path, unionDefaultGraph, queryMemory, workers, keepVersions, allowedHosts = [] } = options;
    if (path !== undefined && (typeof path !== 'string' || path === '')) {
      throw new TrefoilError('INVALID_ARGUMENT', 'path must be the name of a folder.');
    }
    checkAmount('workers', workers, 1);
    checkAmount('queryMemory', queryMemory, 1);
    const settings = { unionDefaultGraph, memoryLimit: queryMemory, outbound: { hosts: [...allowedHosts] } };
    return new Trefoil(await Database.open({ path, create: true, workers, keepVersions }), settings);
  }

  /** Adds all of the data or none of it. */
  async load(source: Source, { graph, format, baseIRI, signal }: LoadOptions = {}): Promise<LoadCounts> {
    if (this.#closed) throw closed();
    const name = typeof graph === 'string' ? validIri(graph) : fromRdfJsGraph(graph);
    const spool = this.#database.spool();
    try {
      const inputs = [await portableInput(source, spool, signal)];
      const args = {
        inputs,
        graph: name,
        format: format === undefined ? undefined : String(format),
        baseIRI: baseIRI === undefined ? undefined : String(baseIRI),
      };
      return await this.#database.write(LOAD, args, { settings: this.#settings, signal });
    } finally {
      await spool.close();
    }
  }

  async select(text: string, options: RequestOptions = {}): Promise<Solutions> {
    return solutionsOf(this.#start('select', text, options));
  }

  async ask(text: string, options: RequestOptions = {}): Promise<boolean> {
    const args = { ...argsOf(text, options), method: 'ask' as const };
    return (await this.#database.read(QUERY_AS_TERMS, args, this.#optionsOf(text, options))) as boolean;
  }

  /** Takes DESCRIBE too. */
  async construct(text: string, options: RequestOptions = {}): Promise<AsyncIterableIterator<RDF.Quad>> {
    return quadsOf(this.#start('construct', text, options));
  }

  /** Resolves once the update is on disk. One that fails changes nothing. */
  async update(text: string, options: RequestOptions = {}): Promise<ChangeCounts> {
    const args = argsOf(text, options);
    if (options.version !== undefined) {
      throw new TrefoilError('INVALID_ARGUMENT', 'An update always goes to the latest version. Leave out version.');
    }
    return this.#database.write(UPDATE, args, { ...this.#optionsOf(text, options), small: isSmallUpdate(text) });
  }

  /** With `analyze`, runs the query and adds real rows and times to the plan. */
  async explain(text: string, options: RequestOptions & { analyze?: boolean } = {}): Promise<Explanation> {
    const args = { ...argsOf(text, options), analyze: Boolean(options.analyze) };
    return this.#database.read(EXPLAIN_AS_DATA, args, this.#optionsOf(text, options));
  }

  /** The alternatives, cheapest first. They read the version that is the latest now, and run in the calling thread. */
  async plans(text: string, options: RequestOptions = {}): Promise<Plan[]> {
    const { baseIRI, bindings } = argsOf(text, options);
    const { signal, timeout } = options;
    const deadline = timeout ? performance.now() + timeout : Infinity;
    const checkpoint = (): void => {
      if (this.#closed) throw closed();
      if (signal?.aborted) throw cancelled(signal.reason);
      if (timeout && performance.now() > deadline) throw timedOut(timeout);
    };
    const [{ plansOf }, { serviceClient }] = await Promise.all([
      import('./library/plans.js'),
      import('./service/client.js'),
    ]);
    checkpoint();
    const { address, versions } = this.#database.writer;
    const reader = await (this.#reader ??= openStoreReader(address));
    const root = versions.hold(options.version === undefined ? undefined : versions.find(options.version));
    // Every plan, and every answer from one, keeps its checkpoint alive.
    forgotten.register(checkpoint, versions.release.bind(versions, root));
    const service = serviceClient(this.#settings.outbound, signal);
    return plansOf(reader.snapshot(root), text, baseIRI, { ...this.#settings, bindings, checkpoint, service });
  }

  /** The versions that queries can read, oldest first. The last is the latest. */
  versions(): Version[] {
    if (this.#closed) throw closed();
    const { kept } = this.#database.writer.versions;
    return kept.map(({ version, time, trees }) => ({ version, time: new Date(time), quads: trees.spog.size }));
  }

  /** Waits for the writes that were begun, and cancels the queries. A temporary database is deleted. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#reader?.then((reader) => reader.close());
    await this.#database.close();
  }

  #optionsOf(
    text: string,
    { signal, timeout, version }: RequestOptions,
  ): { settings: TaskSettings; text: string } & RequestOptions {
    return { settings: this.#settings, text, signal, timeout, version };
  }

  #start(method: 'select' | 'construct', text: string, options: RequestOptions): PartSource {
    const { signal } = options;
    if (signal?.aborted) throw cancelled(signal.reason);
    const queue = new PartQueue(() => stopListening());
    const job = this.#database.start(
      QUERY_AS_TERMS,
      { ...argsOf(text, options), method },
      this.#optionsOf(text, options),
      queue,
    );
    const stopListening = cancelOnAbort(job, signal);
    return { next: () => queue.next(), close: () => job.ended || job.cancel(cancelled()) };
  }
}
