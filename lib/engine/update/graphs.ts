// The operations on whole graphs: CREATE, CLEAR, DROP, ADD, COPY and MOVE. They read and write ids, never terms.
import { TrefoilError } from '../../rdf/errors.js';
import { DEFAULT_GRAPH } from '../../rdf/ids.js';
import { bodyOf, type Term } from '../../rdf/terms.js';
import type { GraphTarget, UpdateOperation } from '../../sparql/algebra.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { ChangeCounts, Transaction } from '../../store/transaction.js';
import { applyChange, NO_CHANGE, QUADS_PER_STEP, type UpdateOptions } from './options.js';

type Operation<Type> = UpdateOperation & { type: Type };
type TakeQuad = (subject: number, predicate: number, object: number, graph: number) => void;

const ALL_NAMED = -1;

/** The id of a graph, or undefined if there is no such graph. */
export function findGraph(view: Snapshot, graph: GraphTarget): number | undefined {
  if (graph === 'default') return DEFAULT_GRAPH;
  const id = view.dictionary.lookup(graph);
  return view.graphs().includes(id) ? id : undefined;
}

function missingGraph(graph: GraphTarget, { type, silent }: { type: string; silent: boolean }): ChangeCounts {
  if (silent) return NO_CHANGE;
  const problem = `There is no graph <${bodyOf(graph as Term)}>. ${type.toUpperCase()} SILENT passes over a missing graph.`;
  throw new TrefoilError('GRAPH_NOT_FOUND', problem);
}

/** Visits the quads of the default graph, of one named graph, or of ALL_NAMED. */
function scanGraph({ indexes }: Snapshot, graph: number, { checkpoint }: UpdateOptions, take: TakeQuad): void {
  const isDefault = graph === DEFAULT_GRAPH;
  if (isDefault && indexes.spog.size === indexes.gspo.size) return;
  const index = isDefault ? indexes.spog : indexes.gspo;
  const cursor = index.cursor();
  const key = Int32Array.of(graph);
  const [first, end] = graph > 0 ? [cursor.lowerBound(key, 1), cursor.upperBound(key, 1)] : [0, index.size];
  const columns = [0, 1, 2, 3].map(() => new Int32Array(Math.min(QUADS_PER_STEP, end - first)));
  const [s, p, o, g] = isDefault ? columns : [...columns.slice(1), columns[0]];
  for (let start = first; start < end; start += QUADS_PER_STEP) {
    checkpoint?.();
    const count = Math.min(QUADS_PER_STEP, end - start);
    columns.forEach((ids, column) => cursor.read(column, start, start + count, ids, 0));
    for (let i = 0; i < count; i++) if (!isDefault || g[i] === DEFAULT_GRAPH) take(s[i], p[i], o[i], g[i]);
  }
}

export function createGraph(tx: Transaction, { graph, silent }: Operation<'create'>): ChangeCounts {
  if (findGraph(tx.view(), graph) === undefined) {
    tx.createGraph(tx.intern(graph));
  } else if (!silent) {
    throw new TrefoilError(
      'GRAPH_EXISTS',
      `The graph <${bodyOf(graph)}> exists already. CREATE SILENT leaves it as it is.`,
    );
  }
  return NO_CHANGE;
}

export async function clearGraphs(
  tx: Transaction,
  operation: Operation<'clear' | 'drop'>,
  options: UpdateOptions,
): Promise<ChangeCounts> {
  const { target } = operation;
  const view = tx.view();
  let graphs = target === 'all' ? [DEFAULT_GRAPH, ALL_NAMED] : [ALL_NAMED];
  if (target !== 'all' && target !== 'named') {
    const graph = findGraph(view, target);
    if (graph === undefined) return missingGraph(target, operation);
    graphs = [graph];
  }
  const change = tx.change();
  for (const graph of graphs) scanGraph(view, graph, options, change.delete.bind(change));
  const counts = await applyChange(change, options);
  if (operation.type === 'drop' && target !== 'default') {
    for (const graph of graphs.includes(ALL_NAMED) ? view.graphs() : graphs) {
      options.checkpoint?.();
      tx.dropGraph(graph);
    }
  }
  return counts;
}

export async function transferGraph(
  tx: Transaction,
  operation: Operation<'add' | 'copy' | 'move'>,
  options: UpdateOptions,
): Promise<ChangeCounts> {
  const view = tx.view();
  const source = findGraph(view, operation.source);
  if (source === undefined) return missingGraph(operation.source, operation);
  if (operation.source === operation.target) return NO_CHANGE;
  const target = operation.target === 'default' ? DEFAULT_GRAPH : tx.intern(operation.target);
  if (target !== DEFAULT_GRAPH) tx.createGraph(target);
  const isMove = operation.type === 'move';
  const change = tx.change();
  if (operation.type !== 'add') scanGraph(view, target, options, change.delete.bind(change));
  scanGraph(view, source, options, (subject, predicate, object) => {
    change.insert(subject, predicate, object, target);
    if (isMove) change.delete(subject, predicate, object, source);
  });
  const counts = await applyChange(change, options);
  if (isMove && source !== DEFAULT_GRAPH) tx.dropGraph(source);
  return counts;
}
