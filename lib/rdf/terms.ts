// RDF terms as Trefoil handles them inside: one string each, so that equal terms are `===`, key a Map and cross
// threads as they are. The first character tells the kind, and the rest, as UTF-8, is what the dictionary stores.
//
//   <iri    _label    "text    @tag␀text    @tag--ltr␀text    ^datatype␀text    (subject␀predicate␀object
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD_STRING } from './vocabulary.js';

export type Term = string & { readonly brand: 'Term' };

/** A graph of `undefined` is the default graph. */
export interface Quad {
  subject: Term;
  predicate: Term;
  object: Term;
  graph?: Term;
}

export type Direction = 'ltr' | 'rtl';

export const IRI = 0;
export const BLANK = 1;
export const STRING = 2;
export const LANG_STRING = 3;
export const TYPED = 4;
export const TRIPLE = 5;
export type TermKind = typeof IRI | typeof BLANK | typeof STRING | typeof LANG_STRING | typeof TYPED | typeof TRIPLE;

/** The first character of a term, by kind. */
const MARKS = '<_"@^(';

/** Ends the tag or the datatype of a literal. Neither can contain it, though the text that follows can. */
export const SEPARATOR = '\0';

export function iri(value: string): Term {
  return ('<' + value) as Term;
}

export function blank(label: string): Term {
  return ('_' + label) as Term;
}

export function literal(text: string, datatype: string = XSD_STRING): Term {
  return (datatype === XSD_STRING ? '"' + text : '^' + datatype + SEPARATOR + text) as Term;
}

/** The tag's case is the only thing about a term that is ever normalised. */
export function langString(text: string, language: string, direction?: Direction): Term {
  return ('@' + language.toLowerCase() + (direction ? '--' + direction : '') + SEPARATOR + text) as Term;
}

export function tripleTerm(subject: Term, predicate: Term, object: Term): Term {
  // Only the object can be a literal or another triple, so only it can contain the separator.
  return ('(' + subject + SEPARATOR + predicate + SEPARATOR + object) as Term;
}

/** Rebuilds a term from its kind and what the dictionary stores of it. */
export function termFromBody(kind: TermKind, body: string): Term {
  return (MARKS[kind] + body) as Term;
}

export function bodyOf(term: Term): string {
  return term.slice(1);
}

export function kindOf(term: Term): TermKind {
  switch (term.charCodeAt(0)) {
    case 0x3c:
      return IRI;
    case 0x5f:
      return BLANK;
    case 0x22:
      return STRING;
    case 0x40:
      return LANG_STRING;
    case 0x5e:
      return TYPED;
    default:
      return TRIPLE;
  }
}

export function isLiteralKind(kind: TermKind): boolean {
  return kind >= STRING && kind <= TYPED;
}

/** An IRI's text, a blank node's label or a literal's lexical form. */
export function textOf(term: Term): string {
  const kind = kindOf(term);
  return term.slice(kind === LANG_STRING || kind === TYPED ? term.indexOf(SEPARATOR) + 1 : 1);
}

function headerOf(term: Term): string {
  return term.slice(1, term.indexOf(SEPARATOR));
}

/** The tag in lower case, or '' if the term has none. */
export function languageOf(term: Term): string {
  return kindOf(term) === LANG_STRING ? headerOf(term).split('--')[0] : '';
}

export function directionOf(term: Term): Direction | undefined {
  return kindOf(term) === LANG_STRING ? (headerOf(term).split('--')[1] as Direction | undefined) : undefined;
}

/** The datatype's IRI, or '' if the term is not a literal. */
export function datatypeOf(term: Term): string {
  switch (kindOf(term)) {
    case STRING:
      return XSD_STRING;
    case LANG_STRING:
      return directionOf(term) ? RDF_DIR_LANG_STRING : RDF_LANG_STRING;
    case TYPED:
      return headerOf(term);
    default:
      return '';
  }
}

export function partsOf(triple: Term): [subject: Term, predicate: Term, object: Term] {
  const first = triple.indexOf(SEPARATOR);
  const second = triple.indexOf(SEPARATOR, first + 1);
  return [triple.slice(1, first) as Term, triple.slice(first + 1, second) as Term, triple.slice(second + 1) as Term];
}
