// The concise bounded description: what is said of some subjects, and of the blank nodes that this leads to.
import { TrefoilError } from '../../rdf/errors.js';
import { kindOfId } from '../../rdf/ids.js';
import { BLANK, type Quad, type Term } from '../../rdf/terms.js';
import type { Graph } from './graph.js';

/** What a triple costs beyond its text, held and then written. */
const TRIPLE_OVERHEAD_BYTES = 200;

export function describe(graph: Graph, subjects: Term[]): Quad[] {
  const quads: Quad[] = [];
  const pending = new Set(subjects.map((subject) => graph.id(subject)));
  let bytes = 0;
  for (const id of pending) {
    const subject = graph.term(id);
    for (const property of graph.groups(graph.range('spog', id))) {
      const predicate = graph.term(property.id);
      for (const value of graph.groups(property)) {
        const object = graph.term(value.id);
        quads.push({ subject, predicate, object });
        if (kindOfId(value.id) === BLANK) pending.add(value.id);
        bytes += TRIPLE_OVERHEAD_BYTES + subject.length + predicate.length + object.length;
        if (bytes > graph.memoryLimit) throw tooLarge();
      }
    }
  }
  return quads;
}

function tooLarge(): TrefoilError {
  return new TrefoilError(
    'MEMORY_LIMIT',
    'This description needs more memory than one request may use. Ask for it with DESCRIBE, or in fragments.',
  );
}
