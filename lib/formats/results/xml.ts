// SPARQL results in XML (https://www.w3.org/TR/sparql12-results-xml/).
import type { TermSyntax } from '../../kernels/results/portable.js';
import { TrefoilError } from '../../rdf/errors.js';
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
import { excerpt, hexOf } from '../../rdf/valid-terms.js';
import { type ResultWriter, writeDocument } from './format.js';

const OPENING = '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';
const ITS = 'xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0"';

// eslint-disable-next-line no-control-regex
const SPECIAL = /[<>&"\x00-\x08\x0b-\x1f\ufffe\uffff]/;
const ALL_SPECIAL = new RegExp(SPECIAL, 'g');
// A parser would turn a bare carriage return into a line feed.
const ENTITIES: Partial<Record<string, string>> = {
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
  '"': '&quot;',
  '\r': '&#13;',
};

function escape(text: string): string {
  return text.replace(ALL_SPECIAL, (character) => {
    const entity = ENTITIES[character];
    if (entity) return entity;
    const problem = `XML cannot express the character U+${hexOf(character)} in "${excerpt(text)}"`;
    throw new TrefoilError('NOT_EXPRESSIBLE', `${problem}. Ask for JSON instead.`);
  });
}

function element(term: Term): string {
  switch (kindOf(term)) {
    case IRI:
      return `<uri>${escape(textOf(term))}</uri>`;
    case BLANK:
      return `<bnode>${escape(textOf(term))}</bnode>`;
    case STRING:
      return `<literal>${escape(textOf(term))}</literal>`;
    case LANG_STRING: {
      const direction = directionOf(term) ? ` ${ITS} its:dir="${directionOf(term)}"` : '';
      return `<literal xml:lang="${escape(languageOf(term))}"${direction}>${escape(textOf(term))}</literal>`;
    }
    case TYPED:
      return `<literal datatype="${escape(datatypeOf(term))}">${escape(textOf(term))}</literal>`;
    case TRIPLE: {
      const [s, p, o] = partsOf(term).map(element);
      return `<triple><subject>${s}</subject><predicate>${p}</predicate><object>${o}</object></triple>`;
    }
  }
}

const syntax: TermSyntax = {
  encode: (term) => `${element(term)}</binding>`,
  special: { [IRI]: SPECIAL, [BLANK]: SPECIAL, [STRING]: SPECIAL, [LANG_STRING]: SPECIAL, [TYPED]: SPECIAL },
};

export const xml: ResultWriter = {
  boolean: (value) => `${OPENING}<head/>\n<boolean>${value}</boolean>\n</sparql>\n`,
  solutions({ variables, rows }, sink) {
    const names = variables.map(escape);
    const cells = names
      .map((name) => `<binding name="${name}">`)
      .map((tag) => ({ first: tag, later: tag, unbound: '' }));
    const head = `${OPENING}<head>${names.map((name) => `<variable name="${name}"/>`).join('')}</head>\n<results>\n`;
    const layout = { syntax, open: '<result>', cells, close: '</result>\n' };
    return writeDocument({ head, layout, tail: '</results>\n</sparql>\n' }, rows, sink);
  },
};
