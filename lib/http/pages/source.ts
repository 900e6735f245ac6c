// Where a page gets its statements: the store, or triples read from files.
import type { Quad, Term } from '../../rdf/terms.js';
import type { Graph } from '../resources/graph.js';

export interface Property {
  predicate: Term;
  /** The first of its values. */
  values: Term[];
  total: number;
}

export interface Source {
  properties(subject: Term): Property[];
  /** The values that a subject has for some predicates, in the order of those. */
  values(subject: Term, predicates: Term[]): Term[];
}

/** A page shows this many values of a property, and links to the rest. */
const VALUES_SHOWN = 100;
/** Enough for a label in every language that has a Wikipedia. */
const TEXTS_CONSIDERED = 500;

export function storeSource(graph: Graph): Source {
  return {
    properties: (subject) =>
      [...graph.groups(graph.range('spog', graph.id(subject)))].map((group) => ({
        predicate: graph.term(group.id),
        values: graph.ids(group, VALUES_SHOWN).map((id) => graph.term(id)),
        total: graph.countTriples(group),
      })),
    values: (subject, predicates) =>
      predicates.flatMap((predicate) =>
        graph.id(predicate) ? graph.objects(subject, predicate, TEXTS_CONSIDERED) : [],
      ),
  };
}

/** Labels that the triples lack come from the other source. */
export function tripleSource(triples: Quad[], other: Source): Source {
  const subjects = new Map<Term, Map<Term, Term[]>>();
  for (const { subject, predicate, object } of triples) {
    const properties = subjects.get(subject) ?? new Map<Term, Term[]>();
    const values = properties.get(predicate) ?? [];
    values.push(object);
    subjects.set(subject, properties.set(predicate, values));
  }
  return {
    properties: (subject) =>
      [...(subjects.get(subject) ?? [])].map(([predicate, values]) => ({ predicate, values, total: values.length })),
    values: (subject, predicates) => [
      ...predicates.flatMap((predicate) => subjects.get(subject)?.get(predicate) ?? []),
      ...(subject.startsWith('<') ? other.values(subject, predicates) : []),
    ],
  };
}
