// The bulk loader. It reads any inputs into one transaction, in bounded memory:
//
//   chunks of lines ─ tokenise (threads) ─┐
//   other formats ─── parse ──────────────┴─ intern ─ sort runs (threads) ─ spill ─ merge into the indexes
import { setImmediate } from 'node:timers/promises';
import type { ParseOptions } from '../formats/format.js';
import { statFile } from '../formats/input/files.js';
import { expandInputs, type Input, type InputOptions, type OpenedInput, openInput } from '../formats/input/input.js';
import { peek } from '../formats/input/peek.js';
import { pathOf } from '../formats/input/source.js';
import type { Tokens } from '../kernels/tokenise/tokeniser.js';
import { TrefoilError } from '../rdf/errors.js';
import type { Quad, Term } from '../rdf/terms.js';
import { isResource } from '../rdf/valid-terms.js';
import type { Change, Transaction } from '../store/transaction.js';
import { unlessAborted, untilAborted } from './abort.js';
import { type Budget, budgetFor } from './budget.js';
import { Encoder } from './encoder.js';
import { type LineContext, readLines } from './lines.js';
import { readInThread } from './parser-thread.js';
import { Pool } from './pool.js';
import { Resolver } from './resolver.js';
import { Runs } from './runs.js';

/** How long the loader may keep the event loop from timers and signals. */
const MAX_BUSY_MS = 20;

export interface LoadProgress {
  /** First the inputs are read, and then the quads are merged into the indexes. */
  readonly phase: 'reading' | 'indexing';
  /** How much of the phase is done, from 0 to 1. It is not known while a pipe or a URL is among the inputs. */
  readonly fraction?: number;
  /** How many quads have been read. */
  readonly quads: number;
}

export interface LoadOptions extends Omit<InputOptions, 'blankPrefix' | 'onPrefix'> {
  /** The graph for statements that name none. Without it they go to the default graph. */
  graph?: Term;
  /** In bytes. It leaves room for a store opened with `storeOptionsFor` the same amount. */
  memory?: number;
  /** Overrides what follows from `memory`. Tests make these tiny, so that a few quads need threads and spills. */
  budget?: Partial<Budget>;
  onProgress?: (progress: LoadProgress) => void;
  /** With `skipErrors`, gets each bad line of N-Triples or N-Quads, in order. Other formats have no lines to skip. */
  onBadLine?: (error: TrefoilError) => void;
  /** Gets each file in a folder that is left out because its name is not that of RDF. */
  onSkippedFile?: (path: string) => void;
}

export interface LoadCounts {
  added: number;
  /** Statements that the store had already, or that came more than once. */
  duplicates: number;
  /** Bad lines. */
  skipped: number;
}

/** NaN unless all inputs are regular files. */
async function totalSize(inputs: readonly Input[]): Promise<number> {
  let total = 0;
  for (const path of inputs.map(pathOf)) {
    const stats = path === undefined ? undefined : await statFile(path);
    total += stats?.isFile() ? stats.size : NaN;
  }
  return total;
}

/** Takes inputs as far as sorted runs in a change. */
class Intake implements LineContext {
  readonly pool: Pool;
  readonly encoder: Encoder;
  readonly signal?: AbortSignal;
  quads = 0;
  skipped = 0;
  private readonly runs: Runs;
  private readonly resolver: Resolver;
  private readonly prefixes = new Map<string, string>();
  private totalBytes = NaN;
  private finishedBytes = 0;
  private busySince = performance.now();

  constructor(
    private readonly tx: Transaction,
    change: Change,
    readonly budget: Budget,
    private readonly options: LoadOptions,
  ) {
    this.signal = options.signal;
    this.pool = new Pool(budget);
    this.encoder = new Encoder(budget.tableBytes);
    this.runs = new Runs(change, this.pool, budget);
    this.resolver = new Resolver(tx, budget, options.graph, (rows, ids) => this.runs.add(rows, ids));
  }

  async read(inputs: readonly Input[]): Promise<void> {
    if (this.options.onProgress) this.totalBytes = await totalSize(inputs);
    for (const input of inputs) {
      const opened = await unlessAborted(openInput(input, this.options), this.signal);
      try {
        await this.readOne(opened);
      } finally {
        await opened.close();
      }
      this.finishedBytes += opened.size ?? 0;
    }
    await this.resolver.flush();
    await this.runs.finish();
    if (this.prefixes.size > 0) this.tx.addPrefixes(Object.fromEntries(this.prefixes));
  }

  async accept(table: object, tokens: Tokens, bytesRead: number): Promise<void> {
    this.quads += tokens.rows.length / 4;
    await this.resolver.add(table, tokens);
    const fraction = Math.min(1, (this.finishedBytes + bytesRead) / this.totalBytes);
    this.options.onProgress?.({ phase: 'reading', fraction: fraction >= 0 ? fraction : undefined, quads: this.quads });
    if (performance.now() - this.busySince > MAX_BUSY_MS) {
      await setImmediate();
      this.busySince = performance.now();
    }
    this.signal?.throwIfAborted();
  }

  refuse(error: TrefoilError): void {
    if (!this.options.skipErrors) throw error;
    this.skipped++;
    this.options.onBadLine?.(error);
  }

  async close(): Promise<void> {
    this.encoder.close();
    await this.pool.close();
  }

  private async readOne(input: OpenedInput): Promise<void> {
    const scope = this.tx.newBlankScope();
    if (input.format?.syntax === 'lines') {
      const { skipErrors = false } = this.options;
      return readLines(input, { file: input.name, scope, allowGraphs: input.format.graphs, skipErrors }, this);
    }
    const { format, name: file, baseIRI } = input;
    const options: ParseOptions = { blankPrefix: scope, onPrefix: (prefix, iri) => this.prefixes.set(prefix, iri) };
    if (this.budget.threads < 2 || (format?.syntax !== 'turtle' && format?.syntax !== 'xml')) {
      return this.readQuads(input.quads(options), input);
    }
    const worthAThread = this.budget.bytesWithoutThreads / 4;
    if (input.plainFile && (input.size ?? 0) > worthAThread) {
      return readInThread(input, format.name, options, this);
    }
    const { complete, bytes } = await unlessAborted(peek(input.bytes, worthAThread), this.signal);
    if (complete) return this.readQuads(format.parse(bytes, { ...options, file, baseIRI }), input);
    return readInThread(input, format.name, options, this, bytes);
  }

  private async readQuads(batches: AsyncIterable<Quad[]>, input: OpenedInput): Promise<void> {
    for await (const quads of untilAborted(batches, this.signal)) {
      for (const tokens of this.encoder.encodeQuads(quads)) await this.accept(this.encoder, tokens, input.bytesRead);
    }
  }
}

async function take(
  tx: Transaction,
  change: Change,
  inputs: readonly Input[],
  budget: Budget,
  options: LoadOptions,
): Promise<{ quads: number; skipped: number }> {
  const intake = new Intake(tx, change, budget, options);
  try {
    await intake.read(inputs);
    return { quads: intake.quads, skipped: intake.skipped };
  } finally {
    await intake.close();
  }
}

/**
 * Adds the quads of files, folders, URLs and streams. Blank node labels are local to each of them. If this throws, no
 * quad has been added, but some of the terms may be in the transaction's dictionary.
 */
export async function load(tx: Transaction, inputs: readonly Input[], options: LoadOptions = {}): Promise<LoadCounts> {
  const { graph, signal, onProgress } = options;
  if (graph !== undefined && !isResource(graph)) {
    throw new TrefoilError('INVALID_ARGUMENT', 'A graph must be named by an IRI or a blank node.');
  }
  signal?.throwIfAborted();
  const budget = { ...budgetFor(options.memory), ...options.budget };
  const files = await expandInputs(inputs, options.onSkippedFile);
  const change = tx.change({ memory: budget.sortedBytes });
  try {
    const { quads, skipped } = await take(tx, change, files, budget, options);
    const { inserted } = await change.apply({
      signal,
      onProgress: onProgress && ((fraction) => onProgress({ phase: 'indexing', fraction, quads })),
    });
    return { added: inserted, duplicates: quads - inserted, skipped };
  } catch (error) {
    change.discard();
    throw signal?.aborted ? signal.reason : error;
  }
}
