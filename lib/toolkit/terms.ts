// Short ways to make RDF/JS terms. Each passes a term through untouched, and refuses what RDF does not allow.
import type * as RDF from '@rdfjs/types';
import { invalid, variableName } from '../engine/library/arguments.js';
import { escapeIri } from '../rdf/iri.js';
import { dataFactory, toRdfJsTerm } from '../rdf/rdfjs.js';
import { textOf } from '../rdf/terms.js';
import { validBlank, validIri, validLangString } from '../rdf/valid-terms.js';
import { type NamespaceMap, namespaces } from './namespaces/map.js';
import { SHORTHAND } from './shorthand.js';
import { freshLabel, isTerm, literalOf, type PlainValue, wrongKind } from './values.js';

const WELL_KNOWN = namespaces();

/** `_:x` gives a blank node. */
export function iri(label: `_:${string}`): RDF.BlankNode;
export function iri(value: string | URL): RDF.NamedNode;
export function iri<Given extends RDF.Term>(value: Given | string | URL): Given | RDF.NamedNode;
export function iri(value: RDF.Term | string | URL): RDF.Term {
  if (isTerm(value)) return value;
  if (value instanceof URL) return toRdfJsTerm(validIri(escapeIri(value.href)));
  if (typeof value !== 'string') wrongKind('an IRI', value);
  return value.startsWith('_:') ? blank(value) : toRdfJsTerm(validIri(value));
}

/** As `iri`, but a string is a name such as `foaf:Person`, with a well-known prefix. */
export function curie(label: `_:${string}`): RDF.BlankNode;
export function curie(name: string | URL): RDF.NamedNode;
export function curie<Given extends RDF.Term>(name: Given | string | URL): Given | RDF.NamedNode;
export function curie(name: RDF.Term | string | URL): RDF.Term {
  return termNamed(name, WELL_KNOWN);
}

export function termNamed(name: RDF.Term | string | URL, known: NamespaceMap): RDF.Term {
  return typeof name === 'string' && !name.startsWith('_:') ? known.expand(name) : iri(name);
}

/** Without a label, a node unlike any other. `?x` gives a variable. */
export function blank(name: `?${string}`): RDF.Variable;
export function blank(label?: string): RDF.BlankNode;
export function blank<Given extends RDF.Term>(label: Given | string): Given | RDF.BlankNode;
export function blank(label: RDF.Term | string = freshLabel()): RDF.Term {
  if (isTerm(label)) return label;
  if (typeof label !== 'string') wrongKind('a blank node label', label);
  return label.startsWith('?') ? variable(label) : toRdfJsTerm(validBlank(label.replace(/^_:/, '')));
}

export function variable(name: string): RDF.Variable;
export function variable<Given extends RDF.Term>(name: Given | string): Given | RDF.Variable;
export function variable(name: RDF.Term | string): RDF.Term {
  if (isTerm(name)) return name;
  return dataFactory.variable(variableName(name));
}

/** A language such as `en` or `ar--rtl`, or a datatype such as `xsd:date`. */
export type Qualifier = string | URL | RDF.NamedNode;

export function literal(value: PlainValue, languageOrDatatype?: Qualifier): RDF.Literal;
export function literal<Given extends RDF.Term>(value: Given | PlainValue): Given | RDF.Literal;
export function literal(value: RDF.Term | PlainValue, languageOrDatatype?: Qualifier): RDF.Term {
  return isTerm(value) ? value : qualifiedLiteral(value, languageOrDatatype, WELL_KNOWN);
}

/** `xsd_date` does, and `en_US` is a misspelt language. */
function namesDatatype(qualifier: string, known: NamespaceMap): boolean {
  const prefix = SHORTHAND.exec(qualifier)?.[1];
  return qualifier.includes(':') || (prefix !== undefined && known.get(prefix) !== undefined);
}

export function qualifiedLiteral(value: PlainValue, qualifier: Qualifier | undefined, known: NamespaceMap): RDF.Term {
  if (!qualifier) return toRdfJsTerm(literalOf(value));
  if (typeof qualifier !== 'string' || namesDatatype(qualifier, known)) {
    return toRdfJsTerm(literalOf(value, termNamed(qualifier, known).value));
  }
  const [, language, direction] = /^@?(.*?)(?:--(.+))?$/s.exec(qualifier) ?? [];
  return toRdfJsTerm(validLangString(textOf(literalOf(value)), language, direction));
}

function placed<Allowed extends RDF.Term>(term: RDF.Term, position: string, ...kinds: Allowed['termType'][]): Allowed {
  const fits = term.termType === 'Variable' || kinds.includes(term.termType);
  return fits ? (term as Allowed) : invalid(`A ${term.termType} cannot be the ${position} of a statement.`);
}

/** A URL is an IRI. Any other plain value is a literal as the object, and elsewhere a name as for `curie`. */
export function statement(
  subject: RDF.Term | string | URL,
  predicate: RDF.Term | string | URL,
  object: RDF.Term | PlainValue,
  graph: RDF.Term | string | URL = dataFactory.defaultGraph(),
): RDF.Quad {
  const value = object instanceof URL ? iri(object) : literal(object);
  return dataFactory.quad(
    placed<RDF.Quad_Subject>(curie(subject), 'subject', 'NamedNode', 'BlankNode'),
    placed<RDF.Quad_Predicate>(curie(predicate), 'predicate', 'NamedNode'),
    placed<RDF.Quad_Object>(value, 'object', 'NamedNode', 'BlankNode', 'Literal', 'Quad'),
    placed<RDF.Quad_Graph>(curie(graph), 'graph', 'NamedNode', 'BlankNode', 'DefaultGraph'),
  );
}
