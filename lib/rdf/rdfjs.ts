// The library's edge: Trefoil's terms and quads to and from those of RDF/JS (https://rdf.js.org/data-model-spec/).
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import { TrefoilError } from './errors.js';
import {
  BLANK,
  datatypeOf,
  directionOf,
  IRI,
  kindOf,
  LANG_STRING,
  languageOf,
  partsOf,
  type Quad,
  STRING,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from './terms.js';
import {
  checkPositions,
  MAX_NESTING,
  nestedTooDeep,
  validBlank,
  validIri,
  validLangString,
  validLiteral,
  validTripleTerm,
} from './valid-terms.js';

export const dataFactory = new DataFactory();

export type RdfJsTerm = RDF.NamedNode | RDF.BlankNode | RDF.Literal | RDF.Quad;

export function toRdfJsTerm(term: Term): RdfJsTerm {
  switch (kindOf(term)) {
    case IRI:
      return dataFactory.namedNode(textOf(term));
    case BLANK:
      return dataFactory.blankNode(textOf(term));
    case STRING:
      return dataFactory.literal(textOf(term));
    case LANG_STRING: {
      const [language, direction] = [languageOf(term), directionOf(term)];
      return dataFactory.literal(textOf(term), direction ? { language, direction } : language);
    }
    case TYPED:
      return dataFactory.literal(textOf(term), dataFactory.namedNode(datatypeOf(term)));
    case TRIPLE: {
      const [subject, predicate, object] = partsOf(term);
      return toRdfJsQuad({ subject, predicate, object });
    }
  }
}

export function toRdfJsQuad({ subject, predicate, object, graph }: Quad): RDF.Quad {
  return dataFactory.quad(
    toRdfJsTerm(subject) as RDF.Quad_Subject,
    toRdfJsTerm(predicate) as RDF.Quad_Predicate,
    toRdfJsTerm(object),
    graph === undefined ? dataFactory.defaultGraph() : (toRdfJsTerm(graph) as RDF.Quad_Graph),
  );
}

function convert(term: RDF.Term, depth: number): Term {
  // Callers in plain JavaScript can pass anything.
  switch (typeof term?.value === 'string' ? term.termType : undefined) {
    case 'NamedNode':
      return validIri(term.value);
    case 'BlankNode':
      return validBlank(term.value);
    case 'Literal': {
      const { value, language, direction, datatype } = term as RDF.Literal;
      return language || direction ? validLangString(value, language, direction) : validLiteral(value, datatype?.value);
    }
    case 'Quad': {
      const { subject, predicate, object, graph } = term as RDF.BaseQuad;
      if (depth >= MAX_NESTING) throw nestedTooDeep();
      if (fromRdfJsGraph(graph) !== undefined) {
        throw new TrefoilError('INVALID_ARGUMENT', 'A triple term cannot have a graph.');
      }
      return validTripleTerm(convert(subject, depth + 1), convert(predicate, depth + 1), convert(object, depth + 1));
    }
    default: {
      const found = typeof term?.termType === 'string' ? `a ${term.termType}` : `a value of type ${typeof term}`;
      throw new TrefoilError(
        'INVALID_ARGUMENT',
        `Expected an RDF/JS NamedNode, BlankNode, Literal or Quad, not ${found}.`,
      );
    }
  }
}

/** Throws INVALID_ARGUMENT for a variable, the default graph, or a term that RDF does not allow. */
export function fromRdfJsTerm(term: RDF.Term): Term {
  return convert(term, 0);
}

/** The default graph is `undefined`. */
export function fromRdfJsGraph(graph: RDF.Term | undefined): Term | undefined {
  return !graph || graph.termType === 'DefaultGraph' ? undefined : fromRdfJsTerm(graph);
}

export function fromRdfJsQuad(quad: RDF.BaseQuad): Quad {
  const subject = fromRdfJsTerm(quad?.subject);
  const predicate = fromRdfJsTerm(quad.predicate);
  const graph = fromRdfJsGraph(quad.graph);
  checkPositions(subject, predicate, graph);
  return { subject, predicate, object: fromRdfJsTerm(quad.object), graph };
}
