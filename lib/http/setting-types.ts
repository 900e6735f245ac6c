// The kinds of value that the settings of the server and those of its site share.
import { z } from 'zod';
import { formatByName } from '../formats/registry.js';
import { isValidIri } from '../rdf/iri.js';

/** Perl has no booleans, so its settings files often say 0 and 1. */
export const flag = z.preprocess((value) => (value === 0 || value === 1 ? value === 1 : value), z.boolean());
export const path = z.string().min(1);
export const absoluteIri = z.string().refine(isValidIri, 'must be an absolute IRI, such as http://example.org/');

/** For a part that is on if its section is there. */
export const A_SECTION = {
  error: ({ code }: { code?: string }) =>
    code === 'invalid_type' ? 'must be a section, such as {}. To turn it off, leave it out' : undefined,
};

export const formatName = z.string().refine(formatByName, 'must name an RDF format, such as turtle');
