// The vocabularies whose own descriptions can be left out of a result, each with its namespaces.
import { TrefoilError } from '../rdf/errors.js';
import { excerpt } from '../rdf/valid-terms.js';
import { RDF, RDFS, XSD } from '../rdf/vocabulary.js';

export const OWL = 'http://www.w3.org/2002/07/owl#';

export const SCHEMAS = {
  rdf: [RDF],
  rdfs: [RDFS],
  owl: [OWL],
  xsd: [XSD],
  daml: ['http://www.daml.org/2001/03/daml+oil#'],
  jena: ['urn:x-hp-jena:', 'http://jena.hpl.hp.com/'],
} as const satisfies Record<string, readonly string[]>;

export type SchemaName = keyof typeof SCHEMAS;

/** Takes the names in any letter case, and `all`. */
export function schemasNamed(names: readonly string[]): SchemaName[] {
  const all = Object.keys(SCHEMAS) as SchemaName[];
  return names.flatMap((given) => {
    const name = String(given).trim().toLowerCase();
    if (name === 'all' || name === ':all') return all;
    if (Object.hasOwn(SCHEMAS, name)) return [name as SchemaName];
    throw new TrefoilError(
      'INVALID_ARGUMENT',
      `There is no schema "${excerpt(name)}". Use all, or any of: ${all.join(', ')}.`,
    );
  });
}
