// The writes of one commit. They go to new pages, which nothing else can see until the store swaps its root.
import { isDeepStrictEqual } from 'node:util';
import { TrefoilError } from '../rdf/errors.js';
import type { Term } from '../rdf/terms.js';
import { Change, type ChangeCounts, type ChangeHost } from './change.js';
import { type DictionaryContext, DictionaryWriter, type TermBatch } from './dictionary/writer.js';
import { GatheredQuads } from './gathered.js';
import { compacted } from './operations/compact.js';
import type { Tuning } from './options.js';
import { jsonPage, PREFIX_PAGE } from './pages/format.js';
import { NO_PAGE } from './pages/page-store.js';
import { type PageWriter, runAtOnce, type Steps } from './pages/writer.js';
import type { StoreReader } from './reader.js';
import type { Contents, Root } from './root.js';
import { MAX_RUN_QUADS } from './runs/sort.js';
import type { Snapshot } from './snapshot.js';
import { TreeIndex } from './tree/cursor.js';
import { mergeRowsAtOnce, type Operation } from './tree/merge.js';

export type { Change, ChangeCounts } from './change.js';

export interface ChangeOptions {
  /** How many bytes of sorted runs stay in memory before they go to a temporary file. */
  readonly memory?: number;
  /** How many quads are sorted at a time, at 48 bytes each. */
  readonly runQuads?: number;
}

/**
 * While `internBatch` or a change's `apply` is under way, changes may collect quads and blank scopes may be made, but
 * nothing else may be called. If either fails, so does the transaction, even if the error is caught.
 */
export interface Transaction {
  /** The store with all writes so far. Later ones do not change it, and it is good until the transaction ends. */
  view(): Snapshot;
  /** The views made during `work` are good only until it ends, and so cost nothing afterwards. */
  withPassingViews<Result>(work: () => Result | Promise<Result>): Promise<Result>;
  /** The term's id, or UNBOUND if it has none. Unlike a view, this rewrites no page. */
  lookup(term: Term): number;
  /** The term's id, for which it is stored if need be. */
  intern(term: Term): number;
  /** The ids of many terms. New ones are numbered in the order of the batch. */
  internBatch(batch: TermBatch): Promise<Int32Array>;
  /** A start for blank node labels that no other scope in this store has, or starts with. */
  newBlankScope(): string;
  /** For a label that comes from outside: no later scope will be a start of it. */
  claimBlankLabel(label: string): void;
  /** Lists a named graph, as inserting a quad into it does. */
  createGraph(id: number): void;
  /** Forgets a named graph, which must be empty. */
  dropGraph(id: number): void;
  /** A prefix that is known already gets its new IRI. */
  addPrefixes(prefixes: Readonly<Record<string, string>>): void;
  /** Replaces the record of the graphs that rules have filled. */
  setInferred(fingerprints: Contents['inferred']): void;
  change(options?: ChangeOptions): Change;
}

export class OpenTransaction implements Transaction, ChangeHost {
  readonly context: DictionaryContext;
  readonly unapplied = new Set<Change>();
  readonly #reader: StoreReader;
  readonly #writer: PageWriter;
  readonly #tuning: Tuning;
  readonly #base: Root;
  #dictionary: DictionaryWriter;
  #generation: number;
  readonly #gathered: GatheredQuads;
  /** Without the quads that are gathered. */
  #trees: Contents['trees'];
  #prefixes: number;
  #blankScopes: number;
  #inferred: Contents['inferred'];
  #busy = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(reader: StoreReader, writer: PageWriter, tuning: Tuning, base: Root) {
    const { termPageBytes, maxNewTerms } = tuning;
    const { treePages, termPages } = reader;
    this.context = { pages: treePages, termPages, writer, shape: tuning, termPageBytes, maxNewTerms };
    this.#reader = reader;
    this.#writer = writer;
    this.#tuning = tuning;
    this.#base = base;
    this.#dictionary = new DictionaryWriter(this.context, base.dictionary);
    this.#generation = base.generation;
    this.#trees = base.trees;
    this.#gathered = new GatheredQuads(this.context, {
      runQuads: MAX_RUN_QUADS,
      memory: Infinity,
      folder: tuning.scratchFolder,
    });
    this.#prefixes = base.prefixes;
    this.#blankScopes = base.blankScopes;
    this.#inferred = base.inferred;
  }

  view(): Snapshot {
    const dictionary = this.#guarded(() => this.#dictionary.flushAtOnce());
    this.#guarded(() => runAtOnce(this.#mergeGathered()));
    this.#writer.pin();
    const base = this.#base;
    const identity = dictionary === base.dictionary ? this.#reader.identityOf(base) : this.#dictionary.identity;
    return this.#reader.view(this.#contents(dictionary), base.version, identity);
  }

  withPassingViews<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    return this.#writer.unpinAfter(work);
  }

  lookup(term: Term): number {
    this.#checkReady();
    return this.#dictionary.lookup(term);
  }

  intern(term: Term): number {
    this.#checkReady();
    if (this.#dictionary.full) this.#guarded(() => this.#dictionary.flushAtOnce());
    return this.#dictionary.intern(term);
  }

  internBatch(batch: TermBatch): Promise<Int32Array> {
    return this.#run(this.#dictionary.internBatch(batch));
  }

  newBlankScope(): string {
    this.#writer.checkOpen();
    // Not `b0_`, which is how N3.js starts the labels that a program may add.
    return `t${this.#blankScopes++}_`;
  }

  claimBlankLabel(label: string): void {
    const scope = /^t(\d{1,15})_/.exec(label)?.[1];
    if (scope !== undefined) this.#blankScopes = Math.max(this.#blankScopes, Number(scope) + 1);
  }

  createGraph(id: number): void {
    if (!(id > 0)) throw new TrefoilError('INVALID_ARGUMENT', `The id ${id} is not that of a stored term.`);
    this.#editGraphs(id, 'insert');
  }

  dropGraph(id: number): void {
    this.#guarded(() => runAtOnce(this.#mergeGathered()));
    const key = Int32Array.of(id);
    const quads = new TreeIndex(this.context.pages, this.#trees.gspo).cursor();
    if (quads.lowerBound(key, 1) < quads.upperBound(key, 1)) {
      throw new TrefoilError('INVALID_STATE', 'A graph that still holds quads cannot be forgotten.');
    }
    this.#editGraphs(id, 'delete');
  }

  addPrefixes(prefixes: Readonly<Record<string, string>>): void {
    this.#guarded(() => {
      const known = this.#reader.prefixes(this.#prefixes);
      if (Object.entries(prefixes).every(([prefix, iri]) => known[prefix] === iri)) return;
      if (this.#prefixes !== NO_PAGE) this.#writer.free(this.#prefixes);
      this.#prefixes = this.#writer.add(PREFIX_PAGE, jsonPage({ ...known, ...prefixes }));
    });
  }

  setInferred(fingerprints: Contents['inferred']): void {
    this.#checkReady();
    if (!isDeepStrictEqual(fingerprints, this.#inferred)) this.#inferred = fingerprints;
  }

  change({ memory = this.#tuning.runMemory, runQuads = this.#tuning.runQuads }: ChangeOptions = {}): Change {
    this.#writer.checkOpen();
    return new Change(this, { memory, runQuads, folder: this.#tuning.scratchFolder });
  }

  gather(deletes: Int32Array, inserts: Int32Array): ChangeCounts | undefined {
    // Only a merge can wait for pages to be written.
    if (this.#writer.full || !this.#gathered.takes((deletes.length + inserts.length) / 4)) return undefined;
    return this.#guarded(() => this.#gathered.add(this.#trees, deletes, inserts));
  }

  async rewrite(edit: (trees: Contents['trees']) => Steps<Contents['trees']>, atPause: () => void): Promise<void> {
    const update = function* (this: OpenTransaction): Steps<void> {
      yield* this.#mergeGathered();
      this.#trees = yield* edit(this.#trees);
    };
    await this.#run(update.call(this), atPause);
  }

  /** Must be all that the transaction does. */
  async compact(): Promise<void> {
    const { trees, dictionary, generation } = await this.#run(compacted(this.context, this.#base));
    this.#trees = trees;
    this.#dictionary = new DictionaryWriter(this.context, dictionary);
    this.#generation = generation;
  }

  /** What to commit, or undefined if nothing changed. */
  async finish(): Promise<Contents | undefined> {
    await this.#run(this.#mergeGathered());
    const contents = this.#contents(await this.#run(this.#dictionary.flush()));
    this.#busy = true;
    await this.#writer.settle();
    const base = this.#base;
    const same =
      contents.dictionary === base.dictionary &&
      contents.prefixes === base.prefixes &&
      contents.inferred === base.inferred &&
      Object.entries(base.trees).every(
        ([name, { page }]) => page === this.#trees[name as keyof Contents['trees']].page,
      );
    return same ? undefined : contents;
  }

  async end(): Promise<void> {
    await this.#writer.end();
    for (const change of this.unapplied) change.discard();
  }

  *#mergeGathered(): Steps<void> {
    this.#trees = yield* this.#gathered.mergeInto(this.#trees);
  }

  #contents(dictionary: Contents['dictionary']): Contents {
    const generation = this.#generation;
    return {
      trees: this.#trees,
      dictionary,
      prefixes: this.#prefixes,
      blankScopes: this.#blankScopes,
      generation,
      ...(this.#inferred && { inferred: this.#inferred }),
    };
  }

  #editGraphs(id: number, operation: Operation): void {
    const graphs = this.#guarded(() => mergeRowsAtOnce(this.context, this.#trees.graphs, [id, 0, 0, 0], operation));
    this.#trees = { ...this.#trees, graphs };
  }

  #checkReady(): void {
    this.#writer.checkOpen();
    if (this.#failure) throw this.#failure.error;
    if (this.#busy) throw new TrefoilError('INVALID_STATE', 'The transaction is still writing. Await that first.');
  }

  /** A write that stops halfway leaves the indexes at odds with each other, so nothing may follow it. */
  #guarded<Result>(write: () => Result): Result {
    this.#checkReady();
    try {
      return write();
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  async #run<Result>(steps: Steps<Result>, atPause?: () => void): Promise<Result> {
    this.#checkReady();
    this.#busy = true;
    try {
      return await this.#writer.run(steps, atPause);
    } catch (error) {
      this.#failure = { error };
      throw error;
    } finally {
      this.#busy = false;
    }
  }
}
