// A short way to write the triples that the site itself states.
import { langString, literal, type Quad, type Term } from '../../rdf/terms.js';
import { XSD_INTEGER } from '../../rdf/vocabulary.js';
import type { PublishingSettings } from './settings.js';
import { type Name, named } from './vocabulary.js';

export function integer(value: number): Term {
  return literal(String(value), XSD_INTEGER);
}

export function titlesOf(settings: PublishingSettings): Term[] {
  return (settings.void?.titles ?? []).map(([text, tag]) => (tag ? langString(text, tag) : literal(text)));
}

export function statements(subject: Term, properties: Partial<Record<Name, Term | Term[]>>): Quad[] {
  return Object.entries(properties).flatMap(([name, objects = []]) =>
    [objects].flat().map((object) => ({ subject, predicate: named(name as Name), object })),
  );
}

/** Each triple once, in the default graph. */
export function distinctTriples(quads: Iterable<Quad>): Quad[] {
  const triples = new Map<string, Quad>();
  for (const { subject, predicate, object } of quads) {
    triples.set(`${subject}\0${predicate}\0${object}`, { subject, predicate, object });
  }
  return [...triples.values()];
}
