// Resolves the IRIs of a document that may have no base.
import { TrefoilError } from '../rdf/errors.js';
import { isAbsoluteIri, resolveIri } from '../rdf/iri.js';
import { excerpt } from '../rdf/valid-terms.js';

export function resolveInDocument(reference: string, base: string | undefined): string {
  if (isAbsoluteIri(reference)) return reference;
  if (base) return resolveIri(reference, base);
  const problem = `The IRI <${excerpt(reference)}> is relative, and the input has no base IRI. Give one (--base).`;
  throw new TrefoilError('RDF_SYNTAX', problem);
}
