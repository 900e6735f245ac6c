// DELETE and INSERT with a WHERE. Solutions stream from a frozen view into one change, which is applied afterwards.
import type { Batch, TermSource } from '../../rdf/batch.js';
import { DEFAULT_GRAPH, kindOfId, UNBOUND } from '../../rdf/ids.js';
import { BLANK, IRI, kindOf, type Term, type TermKind } from '../../rdf/terms.js';
import {
  isVariable,
  type Pattern,
  type QuadPattern,
  type Slot,
  type UpdateOperation,
  type Variable,
} from '../../sparql/algebra.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Change, ChangeCounts, Transaction } from '../../store/transaction.js';
import type { QueryOptions } from '../answer.js';
import { runPattern } from '../query.js';
import { findGraph } from './graphs.js';
import { NewTerms } from './new-terms.js';
import { applyChange, type UpdateOptions } from './options.js';

type Modify = UpdateOperation & { type: 'modify' };

/** A position of a template. */
interface Cell {
  /** Undefined if it is unbound. */
  kind(batch: Batch, row: number): TermKind | undefined;
  /** Stores the term if need be. */
  store(batch: Batch, row: number): number;
  /** Not above 0 if the store does not have the term. */
  find(batch: Batch, row: number): number;
}

type Template = readonly (readonly [subject: Cell, predicate: Cell, object: Cell, graph?: Cell])[];

/** Turns solutions into the quads of the templates, leaving out those that are incomplete or are not RDF. */
class Instantiator {
  readonly #view: Snapshot;
  readonly #terms: TermSource;
  readonly #newTerms: NewTerms;
  readonly #variables: readonly Variable[];
  /** The nodes that the template's blank nodes are in the current solution. */
  readonly #blanks = new Map<Term, number>();

  constructor(tx: Transaction, view: Snapshot, terms: TermSource, variables: readonly Variable[]) {
    this.#view = view;
    this.#terms = terms;
    this.#newTerms = new NewTerms(tx);
    this.#variables = variables;
  }

  compile(template: readonly QuadPattern[]): Template {
    return template.map(({ subject, predicate, object, graph }) => [
      this.#cell(subject),
      this.#cell(predicate),
      this.#cell(object),
      graph && this.#cell(graph),
    ]);
  }

  delete(template: Template, batch: Batch, change: Change): void {
    for (const [subject, predicate, object, graph] of template) {
      for (let row = 0; row < batch.length; row++) {
        const s = subject.find(batch, row);
        const p = predicate.find(batch, row);
        const o = object.find(batch, row);
        const g = graph ? graph.find(batch, row) : DEFAULT_GRAPH;
        if (s > 0 && p > 0 && o > 0 && (!graph || g > 0)) change.delete(s, p, o, g);
      }
    }
  }

  insert(template: Template, batch: Batch, change: Change): void {
    for (let row = 0; row < batch.length; row++) {
      if (this.#blanks.size > 0) this.#blanks.clear();
      for (const [subject, predicate, object, graph] of template) {
        const subjectKind = subject.kind(batch, row);
        if ((subjectKind !== IRI && subjectKind !== BLANK) || predicate.kind(batch, row) !== IRI) continue;
        const graphKind = graph ? graph.kind(batch, row) : IRI;
        if ((graphKind !== IRI && graphKind !== BLANK) || object.kind(batch, row) === undefined) continue;
        const g = graph ? graph.store(batch, row) : DEFAULT_GRAPH;
        change.insert(subject.store(batch, row), predicate.store(batch, row), object.store(batch, row), g);
      }
    }
  }

  #cell(slot: Slot): Cell {
    if (isVariable(slot)) return this.#column(this.#variables.indexOf(slot));
    const kind = kindOf(slot);
    if (kind === BLANK) return { kind: () => kind, find: () => UNBOUND, store: () => this.#blank(slot) };
    const found = this.#view.dictionary.lookup(slot);
    let stored = found;
    return { kind: () => kind, find: () => found, store: () => (stored ||= this.#newTerms.id(slot)) };
  }

  #column(column: number): Cell {
    const terms = this.#terms;
    return {
      find: (batch, row) => batch.columns[column][row],
      kind(batch, row) {
        const id = batch.columns[column][row];
        return id > 0 ? kindOfId(id) : id === UNBOUND ? undefined : kindOf(terms.term(id));
      },
      store: (batch, row) => {
        const id = batch.columns[column][row];
        return id > 0 ? id : this.#newTerms.id(terms.term(id));
      },
    };
  }

  #blank(label: Term): number {
    let id = this.#blanks.get(label);
    if (id === undefined) this.#blanks.set(label, (id = this.#newTerms.freshBlank()));
    return id;
  }
}

/** WITH replaces the default graph and leaves the named graphs as they are, unless there is a USING. */
function whereOf(
  view: Snapshot,
  { pattern, using, with: graph }: Modify,
  options: QueryOptions,
): [Pattern, QueryOptions] {
  if (using) return [pattern, { ...options, dataset: using }];
  if (!graph) return [pattern, options];
  if (findGraph(view, graph) !== undefined) return [{ type: 'graph', name: graph, input: pattern }, options];
  const namedGraphs = Array.from(view.graphs(), (id) => view.dictionary.term(id));
  return [pattern, { ...options, dataset: { defaultGraphs: [], namedGraphs } }];
}

export async function modify(tx: Transaction, operation: Modify, options: UpdateOptions): Promise<ChangeCounts> {
  const view = tx.view();
  const slots = [...operation.delete, ...operation.insert].flatMap((quad) => Object.values(quad) as Slot[]);
  const variables = [...new Set(slots.filter(isVariable))];
  const [pattern, queryOptions] = whereOf(view, operation, options);
  const change = tx.change();
  const rows = await runPattern(view, pattern, variables, queryOptions);
  try {
    const instantiator = new Instantiator(tx, view, rows.terms, variables);
    const deletions = instantiator.compile(operation.delete);
    const insertions = instantiator.compile(operation.insert);
    for (let batch = await rows.next(); batch; batch = await rows.next()) {
      options.checkpoint?.();
      instantiator.delete(deletions, batch, change);
      instantiator.insert(insertions, batch, change);
    }
  } finally {
    rows.close();
  }
  return applyChange(change, options);
}
