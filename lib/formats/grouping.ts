// Gathers quads by graph, subject and predicate, for the formats that write each of those once.
import { TrefoilError } from '../rdf/errors.js';
import { TYPE } from '../rdf/standard-terms.js';
import type { Quad, Term } from '../rdf/terms.js';
import { type QuadBatches, refuseNamedGraphs } from './format.js';
import { MAX_DOCUMENT_LENGTH } from './text.js';

/** An input within both of these is held whole. */
export const HELD_QUADS = 50_000;
const HELD_CHARACTERS = 32 * 1024 * 1024;
const WINDOW_QUADS = 2_000;

/** Objects by predicate. */
export type Properties = Map<Term, Set<Term>>;
export type Subjects = Map<Term, Properties>;
export type Graphs = Map<Term | undefined, Subjects>;

export interface Window {
  quads: Quad[];
  /** Whether these are all the quads that there are. */
  whole: boolean;
}

/** Cuts a stream into runs that fit in memory, between subjects where it can. Gives at least one, perhaps empty. */
export async function* windowsOf(batches: QuadBatches): AsyncGenerator<Window> {
  let quads: Quad[] = [];
  let characters = 0;
  let whole = true;
  for await (const batch of batches) {
    for (const quad of batch) {
      const betweenSubjects =
        !whole && quads.length >= WINDOW_QUADS && quad.subject !== quads[quads.length - 1].subject;
      if (betweenSubjects || quads.length >= HELD_QUADS || characters >= HELD_CHARACTERS) {
        whole = false;
        yield { quads, whole };
        quads = [];
        characters = 0;
      }
      quads.push(quad);
      characters += quad.subject.length + quad.predicate.length + quad.object.length;
    }
  }
  yield { quads, whole };
}

/** Keeps the order of first appearance, with the default graph first, and drops repeated quads. */
export function groupQuads(quads: readonly Quad[], graphs: Graphs = new Map()): Graphs {
  if (!graphs.has(undefined)) graphs.set(undefined, new Map());
  for (const { subject, predicate, object, graph } of quads) {
    let subjects = graphs.get(graph);
    if (!subjects) graphs.set(graph, (subjects = new Map<Term, Properties>()));
    let properties = subjects.get(subject);
    if (!properties) subjects.set(subject, (properties = new Map<Term, Set<Term>>()));
    let objects = properties.get(predicate);
    if (!objects) properties.set(predicate, (objects = new Set<Term>()));
    objects.add(object);
  }
  if (graphs.get(undefined)?.size === 0) graphs.delete(undefined);
  return graphs;
}

/** The properties with rdf:type first, as people write them. */
export function typeFirst(properties: Properties): Iterable<[Term, Set<Term>]> {
  const types = properties.get(TYPE);
  return types ? new Map([[TYPE, types], ...properties]) : properties;
}

/**
 * For a format that has no graphs and can name each subject only once. Unless the quads come by subject, that takes
 * holding them all, and there is just one group.
 */
export async function* completeSubjects(
  title: string,
  batches: QuadBatches,
  bySubject = false,
): AsyncGenerator<Subjects> {
  let held: Subjects = new Map();
  let characters = 0;
  for await (const quads of batches) {
    refuseNamedGraphs(title, quads);
    groupQuads(quads, new Map([[undefined, held]]));
    for (const { subject, predicate, object } of quads) characters += subject.length + predicate.length + object.length;
    if (characters > MAX_DOCUMENT_LENGTH) {
      const problem = `${title} is put together in memory, and this data is over the limit of ${MAX_DOCUMENT_LENGTH} characters.`;
      throw new TrefoilError('LIMIT_EXCEEDED', `${problem} The formats turtle and ntriples have no limit.`);
    }
    if (!bySubject || held.size < 2 || quads.length === 0) continue;
    const complete = held;
    const { subject } = quads[quads.length - 1];
    held = new Map([[subject, complete.get(subject) ?? new Map<Term, Set<Term>>()]]);
    complete.delete(subject);
    characters = 0;
    yield complete;
  }
  yield held;
}
