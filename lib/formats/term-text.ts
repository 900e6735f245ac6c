// Terms and quads in canonical N-Triples syntax (https://www.w3.org/TR/rdf12-n-triples/#canonical-ntriples), and back.
import {
  BLANK,
  IRI,
  kindOf,
  LANG_STRING,
  partsOf,
  type Quad,
  SEPARATOR,
  STRING,
  type Term,
  TRIPLE,
  TYPED,
} from '../rdf/terms.js';
import { hexOf } from '../rdf/valid-terms.js';
import { writableLabel } from './names.js';

export { parseTerm as termFromText } from './line-parser.js';

// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /["\\\x00-\x1f\x7f\ufffe\uffff]/;
const ALL_NEEDING_ESCAPE = new RegExp(NEEDS_ESCAPE, 'g');
const ESCAPES: Partial<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
};

/** What stands between the double quotes of a string. */
export function escapeString(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return text;
  return text.replace(ALL_NEEDING_ESCAPE, (character) => ESCAPES[character] ?? `\\u${hexOf(character)}`);
}

export function termToText(term: Term): string {
  const kind = kindOf(term);
  switch (kind) {
    case IRI:
      return term + '>';
    case BLANK:
      return '_:' + writableLabel(term.slice(1));
    case STRING:
      return `"${escapeString(term.slice(1))}"`;
    case LANG_STRING:
    case TYPED: {
      const end = term.indexOf(SEPARATOR);
      const suffix = kind === TYPED ? `^^<${term.slice(1, end)}>` : term.slice(0, end);
      return `"${escapeString(term.slice(end + 1))}"${suffix}`;
    }
    case TRIPLE:
      return `<<( ${partsOf(term).map(termToText).join(' ')} )>>`;
  }
}

/** A line of N-Quads with its line feed. In the default graph it is also a line of N-Triples. */
export function quadToLine({ subject, predicate, object, graph }: Quad): string {
  const triple = `${termToText(subject)} ${termToText(predicate)} ${termToText(object)}`;
  return graph === undefined ? `${triple} .\n` : `${triple} ${termToText(graph)} .\n`;
}
