// The terms that RDF's syntaxes have short forms for: `a`, and lists.
import { iri } from './terms.js';
import { RDF } from './vocabulary.js';

export const TYPE = iri(`${RDF}type`);
export const FIRST = iri(`${RDF}first`);
export const REST = iri(`${RDF}rest`);
export const NIL = iri(`${RDF}nil`);
