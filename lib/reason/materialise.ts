// Puts a closure into a graph of the database.
import { TrefoilError } from '../rdf/errors.js';
import { DEFAULT_GRAPH } from '../rdf/ids.js';
import { bodyOf, type Term } from '../rdf/terms.js';
import { excerpt } from '../rdf/valid-terms.js';
import type { GraphTarget } from '../sparql/algebra.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Change, ChangeCounts, Transaction } from '../store/transaction.js';
import { type Closure, type ClosureOptions, type ClosureRequest, closureOf, type Report } from './closure.js';
import { isReplaceable, recordInferred } from './inferred-graphs.js';
import { batchesOf, rangeOf } from './triple-set.js';

export type Materialised = Report & ChangeCounts;

function refuseToReplace(graph: Term): never {
  throw new TrefoilError(
    'GRAPH_EXISTS',
    `The graph <${excerpt(bodyOf(graph), 300)}> was not filled by rules, or was changed since, and a refresh would ` +
      'replace all that it holds. Choose another graph, or drop this one first.',
  );
}

function deleteStale(
  view: Snapshot,
  graph: number,
  { triples }: Closure,
  change: Change,
  checkpoint: () => void,
): void {
  const { gspo } = view.indexes;
  const cursor = triples.indexes.spog.cursor();
  for (const [, s, p, o] of batchesOf(gspo, ...rangeOf(gspo, [graph]))) {
    checkpoint();
    const [starts, ends] = [new Float64Array(s.length), new Float64Array(s.length)];
    cursor.probe([s, p, o], s.length, starts, ends);
    for (let i = 0; i < s.length; i++) if (starts[i] === ends[i]) change.delete(s[i], p[i], o[i], graph);
  }
}

function insertAll(
  tx: Transaction,
  graph: number,
  { triples, terms }: Closure,
  change: Change,
  checkpoint: () => void,
): void {
  const interned = new Map<number, number>();
  function stored(id: number): number {
    if (!terms.isNew(id)) return id;
    let known = interned.get(id);
    if (known === undefined) interned.set(id, (known = tx.intern(terms.term(id))));
    return known;
  }
  for (const [s, p, o] of batchesOf(triples.indexes.spog)) {
    checkpoint();
    for (let i = 0; i < s.length; i++) change.insert(stored(s[i]), stored(p[i]), stored(o[i]), graph);
  }
}

/** A named graph comes to hold the closure and nothing else. The default graph only gains what was inferred. */
export async function materialise(
  tx: Transaction,
  target: GraphTarget,
  request: ClosureRequest,
  options: ClosureOptions,
): Promise<Materialised> {
  const { checkpoint } = options;
  const named = target !== 'default';
  const graph = named ? tx.intern(target) : DEFAULT_GRAPH;
  const view = tx.view();
  if (named && !isReplaceable(view, target, checkpoint)) refuseToReplace(target);
  const closure = await closureOf(view, named ? request : { ...request, additionsOnly: true }, options);
  const change = tx.change();
  try {
    if (named) deleteStale(view, graph, closure, change, checkpoint);
    insertAll(tx, graph, closure, change, checkpoint);
  } finally {
    await closure.triples.close();
  }
  const counts = await change.apply({ onProgress: checkpoint });
  if (named) {
    tx.createGraph(graph);
    recordInferred(tx, target, checkpoint);
  }
  return { ...closure.report, ...counts };
}
