// Reads, adds to, replaces and deletes one graph or the whole dataset. A graph is an IRI or `default`.
import { type Input, openInput } from '../../formats/input/input.js';
import { requireFormat } from '../../formats/registry.js';
import type { Sink } from '../../formats/results/format.js';
import { termToText } from '../../formats/term-text.js';
import { load, type LoadCounts } from '../../load/load.js';
import { TrefoilError } from '../../rdf/errors.js';
import { iri, type Quad, type Term } from '../../rdf/terms.js';
import { excerpt } from '../../rdf/valid-terms.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Transaction } from '../../store/transaction.js';
import type { QueryOptions } from '../answer.js';
import { dumpSnapshot } from '../dump.js';
import { runUpdate } from '../update.js';
import type { WriteOptions } from '../writer/protocol.js';
import { inputOf, LOAD_MEMORY, type SpooledInput } from './load.js';

export interface Precondition {
  readonly version?: number;
  readonly mustExist?: boolean;
  readonly mustBeNew?: boolean;
}

export interface GraphChange {
  readonly action: 'add' | 'replace' | 'delete';
  /** Without one, the whole dataset. */
  readonly graph?: string;
  readonly inputs: readonly SpooledInput[];
  readonly precondition: Precondition;
  readonly skipErrors: boolean;
}

export async function dump(
  snapshot: Snapshot,
  { graph, format }: { readonly graph?: string; readonly format: string },
  { checkpoint }: QueryOptions,
  output: Sink,
): Promise<void> {
  for await (const text of dumpSnapshot(snapshot, requireFormat(format), graph)) {
    checkpoint?.();
    await output.write(text);
  }
}

/** What is sent to one graph must not change another. */
async function confine(
  upload: SpooledInput,
  graph: Term | undefined,
  options: WriteOptions,
  skipErrors: boolean,
): Promise<Input> {
  const probe = await openInput(inputOf(upload), { ...options, skipErrors });
  await probe.close();
  if (!probe.format?.graphs) return inputOf(upload);
  async function* quads(): AsyncGenerator<Quad[]> {
    const opened = await openInput(inputOf(upload), options);
    try {
      for await (const batch of opened.quads()) {
        const other = batch.find((quad) => quad.graph !== undefined && quad.graph !== graph)?.graph;
        if (other === undefined) yield batch;
        else {
          const problem = `${opened.name} has statements in another graph, ${excerpt(termToText(other))}.`;
          throw new TrefoilError('INVALID_ARGUMENT', `${problem} Send it without naming a graph.`);
        }
      }
    } finally {
      await opened.close();
    }
  }
  return { quads: quads(), name: upload.name };
}

function check({ version, mustExist, mustBeNew }: Precondition, view: Snapshot, exists: boolean): void {
  const refuse = (problem: string): never => {
    throw new TrefoilError('PRECONDITION_FAILED', problem);
  };
  if (version !== undefined && version !== view.version) refuse('The store has changed since it was read.');
  if (mustExist && !exists) refuse('The graph does not exist.');
  if (mustBeNew && exists) refuse('The graph exists already.');
}

export async function changeGraph(
  tx: Transaction,
  { action, graph, inputs, precondition, skipErrors }: GraphChange,
  options: WriteOptions,
): Promise<{ created: boolean; counts?: LoadCounts }> {
  const name = graph === undefined || graph === 'default' ? undefined : iri(graph);
  const view = tx.view();
  const exists = name === undefined || view.graphs().includes(view.dictionary.lookup(name));
  check(precondition, view, exists);
  if (action === 'delete' && !exists) throw new TrefoilError('GRAPH_NOT_FOUND', `There is no graph <${graph}>.`);
  if (action !== 'add') {
    const target = name ?? (graph === undefined ? 'all' : 'default');
    await runUpdate(tx, { type: 'update', operations: [{ type: 'drop', silent: true, target }] }, options);
  }
  if (action === 'delete') return { created: false };

  const { signal, outbound, contexts } = options;
  try {
    const confined: Input[] = [];
    for (const input of inputs)
      confined.push(graph === undefined ? inputOf(input) : await confine(input, name, options, skipErrors));
    const counts = await load(tx, confined, {
      graph: name,
      skipErrors,
      memory: LOAD_MEMORY,
      signal,
      outbound,
      contexts,
    });
    if (name !== undefined) tx.createGraph(tx.intern(name));
    return { created: !exists, counts };
  } catch (error) {
    // A file that cannot be read, such as one with damaged compression, is here the sender's fault.
    if (!(error instanceof TrefoilError && error.code === 'IO' && error.file !== undefined)) throw error;
    throw new TrefoilError('ENCODING', error.message, { cause: error });
  }
}
