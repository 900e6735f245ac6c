// SPARQL results as tab-separated values (https://www.w3.org/TR/sparql12-results-csv-tsv/#tsv).
import type { TermSyntax } from '../../kernels/results/portable.js';
import { datatypeOf, type Term, textOf, TYPED } from '../../rdf/terms.js';
import { XSD } from '../../rdf/vocabulary.js';
import { termToText } from '../term-text.js';
import { delimitedCells, type ResultWriter, writeDocument } from './format.js';
import { N_TRIPLES_SYNTAX } from './ntriples.js';

const BARE_FORMS = new Map([
  [`${XSD}integer`, /^[+-]?\d+$/],
  [`${XSD}decimal`, /^[+-]?\d*\.\d+$/],
  [`${XSD}double`, /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+$/],
  [`${XSD}boolean`, /^(?:true|false)$/],
]);

/** Whether Turtle reads the literal's text alone as this very literal. */
export function standsBare(term: Term): boolean {
  return BARE_FORMS.get(datatypeOf(term))?.test(textOf(term)) ?? false;
}

const syntax: TermSyntax = {
  encode: (term) => (standsBare(term) ? textOf(term) : termToText(term)),
  special: { ...N_TRIPLES_SYNTAX.special, [TYPED]: undefined },
};

export const tsv: ResultWriter = {
  boolean: (value) => `${value}\n`,
  solutions({ variables, rows }, sink) {
    const head = variables.map((name) => `?${name}`).join('\t') + '\n';
    const layout = { syntax, open: '', cells: delimitedCells(variables.length, '\t'), close: '\n' };
    return writeDocument({ head, layout, tail: '' }, rows, sink);
  },
};
