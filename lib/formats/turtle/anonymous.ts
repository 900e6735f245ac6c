// Finds the blank nodes that need no label, which takes a view of the whole dataset.
import { BLANK, kindOf, partsOf, type Term, TRIPLE } from '../../rdf/terms.js';
import type { Graphs, Subjects } from '../grouping.js';

export interface AnonymousNodes {
  /** Those that are the object of exactly one triple, and can be written in its place. */
  nestable: Set<Term>;
  /** Those that are only ever a subject. */
  unreferenced: Set<Term>;
}

export function findAnonymousNodes(graphs: Graphs): AnonymousNodes {
  const uses = new Map<Term, { home: Subjects; references: number }>();

  // A node that needs its label wherever it stands counts as endlessly referenced.
  function count(term: Term, home: Subjects, references: number): void {
    if (kindOf(term) === TRIPLE) for (const part of partsOf(term)) count(part, home, Infinity);
    if (kindOf(term) !== BLANK) return;
    const use = uses.get(term);
    if (use) use.references += use.home === home ? references : Infinity;
    else uses.set(term, { home, references });
  }

  for (const [graph, subjects] of graphs) {
    if (graph !== undefined) count(graph, subjects, Infinity);
    for (const [subject, properties] of subjects) {
      count(subject, subjects, 0);
      for (const objects of properties.values()) for (const object of objects) count(object, subjects, 1);
    }
  }
  const found: AnonymousNodes = { nestable: new Set(), unreferenced: new Set() };
  for (const [node, { references }] of uses) {
    if (references === 0) found.unreferenced.add(node);
    if (references === 1) found.nestable.add(node);
  }
  return found;
}
