// INSERT DATA and DELETE DATA.
import { DEFAULT_GRAPH, UNBOUND } from '../../rdf/ids.js';
import type { Quad, Term } from '../../rdf/terms.js';
import type { ChangeCounts, Transaction } from '../../store/transaction.js';
import { NewTerms } from './new-terms.js';
import { applyChange, QUADS_PER_STEP, type UpdateOptions } from './options.js';

type IdOf = (term: Term) => number;

/** Neighbouring quads mostly share their subject and their graph. */
function rememberingLast(idOf: IdOf): IdOf {
  let last: Term | undefined;
  let id = UNBOUND;
  return (term) => (term === last ? id : (id = idOf((last = term))));
}

/** Passes over the quads with a term that has no id. */
function forEachQuad(
  quads: readonly Quad[],
  idOf: IdOf,
  { checkpoint }: UpdateOptions,
  take: (subject: number, predicate: number, object: number, graph: number) => void,
): void {
  const [subjectId, predicateId, graphId] = [idOf, idOf, idOf].map(rememberingLast);
  quads.forEach(({ subject, predicate, object, graph }, i) => {
    if (i % QUADS_PER_STEP === 0) checkpoint?.();
    const s = subjectId(subject);
    const p = predicateId(predicate);
    const o = idOf(object);
    const g = graph ? graphId(graph) : DEFAULT_GRAPH;
    if (s !== UNBOUND && p !== UNBOUND && o !== UNBOUND && (!graph || g !== UNBOUND)) take(s, p, o, g);
  });
}

export function insertData(tx: Transaction, quads: readonly Quad[], options: UpdateOptions): Promise<ChangeCounts> {
  const terms = new NewTerms(tx);
  const change = tx.change();
  forEachQuad(quads, terms.id.bind(terms), options, change.insert.bind(change));
  return applyChange(change, options);
}

export function deleteData(tx: Transaction, quads: readonly Quad[], options: UpdateOptions): Promise<ChangeCounts> {
  const change = tx.change();
  forEachQuad(quads, tx.lookup.bind(tx), options, change.delete.bind(change));
  return applyChange(change, options);
}
