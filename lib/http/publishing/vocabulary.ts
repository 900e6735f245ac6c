// The vocabularies that published descriptions use, and the properties that pages give a place of their own.
import { iri, type Term } from '../../rdf/terms.js';
import { RDF, RDFS, XSD } from '../../rdf/vocabulary.js';

export const NAMESPACES = {
  rdf: RDF,
  rdfs: RDFS,
  xsd: XSD,
  owl: 'http://www.w3.org/2002/07/owl#',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  foaf: 'http://xmlns.com/foaf/0.1/',
  hydra: 'http://www.w3.org/ns/hydra/core#',
  og: 'http://ogp.me/ns#',
  sd: 'http://www.w3.org/ns/sparql-service-description#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  void: 'http://rdfs.org/ns/void#',
};

export type Name = `${keyof typeof NAMESPACES}:${string}`;

export function named(name: Name): Term {
  const [prefix, local] = name.split(':') as [keyof typeof NAMESPACES, string];
  return iri(NAMESPACES[prefix] + local);
}

function schemaOrg(local: string): Term[] {
  return [iri(`https://schema.org/${local}`), iri(`http://schema.org/${local}`)];
}

// In each list the earlier property is preferred.
export const LABELS = [
  ...(['skos:prefLabel', 'rdfs:label', 'foaf:name', 'dcterms:title', 'dc:title'] as const).map(named),
  ...schemaOrg('name'),
  named('og:title'),
];
export const SUMMARIES = [
  ...(['rdfs:comment', 'skos:definition', 'dcterms:description', 'dc:description'] as const).map(named),
  ...schemaOrg('description'),
];
export const IMAGES = [named('foaf:depiction'), named('foaf:img'), ...schemaOrg('image'), named('foaf:logo')];
export const HOMEPAGES = [named('foaf:homepage'), named('foaf:page')];
