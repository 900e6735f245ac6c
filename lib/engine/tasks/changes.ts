// What the writer does with a program's quads. Unlike those of a document, their blank nodes keep their labels.
import { buffer } from 'node:stream/consumers';
import { DEFAULT_GRAPH, UNBOUND } from '../../rdf/ids.js';
import { BLANK, bodyOf, kindOf, partsOf, type Term, TRIPLE } from '../../rdf/terms.js';
import type { GraphTarget } from '../../sparql/algebra.js';
import type { ChangeCounts, Transaction } from '../../store/transaction.js';
import { clearGraphs } from '../update/graphs.js';
import { applyChange, type UpdateOptions } from '../update/options.js';
import { readSpooled, type Spooled } from '../writer/spool.js';
import { forEachMatch, type QuadFilter } from './matches.js';
import { update, type UpdateArgs } from './update.js';

/** Subject, predicate, object and graph, quad after quad. The default graph is ''. In a spool it is JSON. */
export type QuadList = (Term | '')[];

export interface QuadChange {
  readonly operation: 'insert' | 'delete';
  readonly lists: readonly (QuadList | Spooled)[];
}

/** Makes sure that no blank node made later gets a label that the term has. Gives whether it has any. */
function claimLabels(tx: Transaction, term: Term): boolean {
  const kind = kindOf(term);
  if (kind === TRIPLE) return partsOf(term).filter((part) => claimLabels(tx, part)).length > 0;
  if (kind === BLANK) tx.claimBlankLabel(bodyOf(term));
  return kind === BLANK;
}

/** Gives how many quads were really added or removed. */
export async function changeQuads(
  tx: Transaction,
  { operation, lists }: QuadChange,
  options: UpdateOptions,
): Promise<number> {
  const idOf = (term: Term): number => {
    if (operation === 'delete') return tx.lookup(term);
    claimLabels(tx, term);
    return tx.intern(term);
  };
  const change = tx.change();
  for (const list of lists) {
    options.checkpoint?.();
    const terms = Array.isArray(list) ? list : (JSON.parse(String(await buffer(readSpooled(list)))) as QuadList);
    const ids = new Int32Array(terms.length);
    // Neighbouring quads mostly share their subject and their graph.
    terms.forEach(
      (term, i) => (ids[i] = i >= 4 && term === terms[i - 4] ? ids[i - 4] : term ? idOf(term) : DEFAULT_GRAPH),
    );
    for (let i = 0; i < ids.length; i += 4) {
      const known = ids[i] !== UNBOUND && ids[i + 1] !== UNBOUND && ids[i + 2] !== UNBOUND;
      if (known && (ids[i + 3] !== UNBOUND || !terms[i + 3]))
        change[operation](ids[i], ids[i + 1], ids[i + 2], ids[i + 3]);
    }
  }
  const { inserted, deleted } = await applyChange(change, options);
  return inserted + deleted;
}

export async function removeMatches(tx: Transaction, filter: QuadFilter, options: UpdateOptions): Promise<number> {
  const view = tx.view();
  const change = tx.change();
  forEachMatch(view, filter, options, change.delete.bind(change));
  return (await applyChange(change, options)).deleted;
}

export async function dropGraph(tx: Transaction, target: GraphTarget, options: UpdateOptions): Promise<number> {
  return (await clearGraphs(tx, { type: 'drop', silent: true, target }, options)).deleted;
}

/** An update would take a blank node that the store does not have yet for one that it is to make up. */
export function updateWithTerms(tx: Transaction, args: UpdateArgs, options: UpdateOptions): Promise<ChangeCounts> {
  for (const term of Object.values(args.bindings ?? {})) if (claimLabels(tx, term)) tx.intern(term);
  return update(tx, args, options);
}
