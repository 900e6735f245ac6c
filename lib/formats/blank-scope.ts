// Blank node labels are local to a document, so those of each input get a prefix of their own.
import { blank, BLANK, kindOf, partsOf, type Quad, type Term, TRIPLE, tripleTerm } from '../rdf/terms.js';

export function scopeTerm(term: Term, prefix: string): Term {
  const kind = kindOf(term);
  if (kind === BLANK) return blank(prefix + term.slice(1));
  if (kind !== TRIPLE) return term;
  const [subject, predicate, object] = partsOf(term);
  return tripleTerm(scopeTerm(subject, prefix), predicate, scopeTerm(object, prefix));
}

export function scopeQuad({ subject, predicate, object, graph }: Quad, prefix: string): Quad {
  return {
    subject: scopeTerm(subject, prefix),
    predicate,
    object: scopeTerm(object, prefix),
    graph: graph && scopeTerm(graph, prefix),
  };
}
