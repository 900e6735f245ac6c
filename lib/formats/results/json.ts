// SPARQL results in JSON (https://www.w3.org/TR/sparql12-results-json/).
import type { TermSyntax } from '../../kernels/results/portable.js';
import {
  BLANK,
  datatypeOf,
  directionOf,
  IRI,
  kindOf,
  LANG_STRING,
  languageOf,
  partsOf,
  STRING,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from '../../rdf/terms.js';
import { type ResultWriter, writeDocument } from './format.js';

const quote = JSON.stringify;

function encode(term: Term): string {
  switch (kindOf(term)) {
    case IRI:
      return `{"type":"uri","value":${quote(textOf(term))}}`;
    case BLANK:
      return `{"type":"bnode","value":${quote(textOf(term))}}`;
    case STRING:
      return `{"type":"literal","value":${quote(textOf(term))}}`;
    case LANG_STRING: {
      const direction = directionOf(term);
      const tag = quote(languageOf(term)) + (direction ? `,"its:dir":"${direction}"` : '');
      return `{"type":"literal","value":${quote(textOf(term))},"xml:lang":${tag}}`;
    }
    case TYPED:
      return `{"type":"literal","value":${quote(textOf(term))},"datatype":${quote(datatypeOf(term))}}`;
    case TRIPLE: {
      const [subject, predicate, object] = partsOf(term).map(encode);
      return `{"type":"triple","value":{"subject":${subject},"predicate":${predicate},"object":${object}}}`;
    }
  }
}

const SPECIAL = /["\\\p{Cc}]/u;
const syntax: TermSyntax = {
  encode,
  special: { [IRI]: SPECIAL, [BLANK]: SPECIAL, [STRING]: SPECIAL, [LANG_STRING]: SPECIAL, [TYPED]: SPECIAL },
};

export const json: ResultWriter = {
  boolean: (value) => `{"head":{},"boolean":${value}}\n`,
  solutions({ variables, rows }, sink) {
    const names = variables.map((name) => quote(name));
    const cells = names.map((name) => ({ first: `${name}:`, later: `,${name}:`, unbound: '' }));
    const head = `{"head":{"vars":[${names.join(',')}]},"results":{"bindings":[`;
    const layout = { syntax, open: ',{', cells, close: '}' };
    return writeDocument({ head, layout, separated: true, tail: ']}}\n' }, rows, sink);
  },
};
