// What running a query on a snapshot takes and gives, before any of it is turned into bytes or RDF/JS terms.
import type { Helpers } from '../exec/map-task.js';
import type { ServiceClient } from '../exec/service-client.js';
import type { Batch, TermSource } from '../rdf/batch.js';
import type { Term } from '../rdf/terms.js';
import type { Dataset } from '../sparql/algebra.js';
import type { Snapshot } from '../store/snapshot.js';

export const DEFAULT_MEMORY_LIMIT = 512 * 2 ** 20;

export interface QueryOptions {
  /** Replaces the query's own FROM and FROM NAMED. */
  dataset?: Dataset;
  /** Makes the default graph the merge of all graphs. */
  unionDefaultGraph?: boolean;
  /** Values for variables, by name without the question mark. */
  bindings?: Readonly<Record<string, Term>>;
  /** The most bytes that the query's tables, sorts and made-up terms may hold. */
  memoryLimit?: number;
  /** Called between batches and inside long loops, planning included. It ends the query by throwing. */
  checkpoint?: () => void;
  /** Names of optimiser rules to leave out. */
  disabledRules?: readonly string[];
  /** Plans as if the query were dear, however cheap it is. */
  thorough?: boolean;
  /** The most rows in a batch. */
  batchSize?: number;
  /** Lends idle workers to a large aggregation. */
  helpers?: Helpers;
  /** Answers SERVICE. Without it, every call of a service fails. */
  service?: ServiceClient;
}

/** Reads a snapshot, and only returns a value. */
export type LookUp<Args, Result> = (snapshot: Snapshot, args: Args, options: QueryOptions) => Result | Promise<Result>;

/** Rows, a batch at a time. Whoever receives them closes them, whether or not they were read to the end. */
export interface Rows {
  readonly terms: TermSource;
  /** The next batch, which is never empty, or undefined after the last. */
  next(): Promise<Batch | undefined>;
  close(): void;
}

export type Answer =
  | { readonly type: 'boolean'; readonly value: boolean }
  /** A column for each variable, named without the question mark. */
  | { readonly type: 'bindings'; readonly variables: readonly string[]; readonly rows: Rows }
  /** Three columns, subject, predicate and object, and no triple twice. */
  | { readonly type: 'triples'; readonly prefixes: Readonly<Record<string, string>>; readonly rows: Rows };
