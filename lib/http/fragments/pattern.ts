// Quad patterns in the parameters of a URL, in Hydra's explicit representation: IRIs bare, and literals in quotes with
// nothing escaped. A blank node goes by an IRI under /.well-known/genid/, so that a client can ask about it again.
import { termFromText, termToText } from '../../formats/term-text.js';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import {
  BLANK,
  blank,
  datatypeOf,
  directionOf,
  IRI,
  iri,
  kindOf,
  LANG_STRING,
  languageOf,
  partsOf,
  STRING,
  type Term,
  textOf,
  TRIPLE,
  tripleTerm,
  TYPED,
} from '../../rdf/terms.js';
import { validIri, validLangString, validLiteral } from '../../rdf/valid-terms.js';

export const POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;

/** A position without a term matches anything. */
export type Pattern = Partial<Record<(typeof POSITIONS)[number], Term>>;

/** The name by which clients of quad pattern fragments ask for the default graph. */
export const DEFAULT_GRAPH_NAME = iri('urn:ldf:defaultGraph');

const GENID = '.well-known/genid/';
const SUFFIX = /^(?:@(.+?)(?:--(ltr|rtl))?|\^\^<?([^<>]+)>?)?$/;

function parseLiteral(text: string): Term {
  const end = text.lastIndexOf('"');
  const suffix = end > 0 ? SUFFIX.exec(text.slice(end + 1)) : null;
  if (!suffix) throw new Error('Write a literal as "text", "text"@language or "text"^^datatype.');
  const [, language, direction, datatype] = suffix;
  const value = text.slice(1, end);
  return language ? validLangString(value, language, direction) : validLiteral(value, datatype);
}

function parseTerm(text: string): Term {
  if (text.startsWith('"')) return parseLiteral(text);
  if (text.startsWith('_:')) return blank(text.slice(2));
  return text.startsWith('<') ? termFromText(text) : validIri(text);
}

function mapTerms(term: Term, change: (term: Term) => Term): Term {
  if (kindOf(term) !== TRIPLE) return change(term);
  const [subject, predicate, object] = partsOf(term);
  return tripleTerm(change(subject), predicate, mapTerms(object, change));
}

export function skolemise(term: Term, home: string): Term {
  return mapTerms(term, (part) =>
    kindOf(part) === BLANK ? iri(home + GENID + encodeURIComponent(textOf(part))) : part,
  );
}

function unskolemise(term: Term, home: string): Term {
  const start = iri(home + GENID);
  return mapTerms(term, (part) =>
    part.startsWith(start) ? blank(decodeURIComponent(part.slice(start.length))) : part,
  );
}

export function readPattern(parameters: URLSearchParams, home: string): Pattern {
  const pattern: Pattern = {};
  for (const position of POSITIONS) {
    const text = parameters.get(position)?.trim();
    if (!text || text.startsWith('?')) continue;
    try {
      pattern[position] = unskolemise(parseTerm(text), home);
    } catch (cause) {
      throw new TrefoilError('INVALID_ARGUMENT', `The ${position} is not valid. ${messageOf(cause)}`, { cause });
    }
  }
  return pattern;
}

export function termAsParameter(term: Term): string {
  const text = textOf(term);
  switch (kindOf(term)) {
    case IRI:
      return text;
    case BLANK:
      return `_:${text}`;
    case STRING:
      return `"${text}"`;
    case LANG_STRING:
      return `"${text}"@${[languageOf(term), directionOf(term) ?? []].flat().join('--')}`;
    case TYPED:
      return `"${text}"^^${datatypeOf(term)}`;
    case TRIPLE:
      return termToText(term);
  }
}

/** Pages are counted from 1. */
export function readPageNumber(parameters: URLSearchParams): number {
  const text = parameters.get('page') || '1';
  if (/^[1-9]\d{0,11}$/.test(text)) return Number(text);
  throw new TrefoilError('INVALID_ARGUMENT', 'The page must be a whole number, from 1 up.');
}

/** A query string for another page of the same request. The other parameters keep their spelling. */
export function searchForPage(search: string, page: number): string {
  const parts = search
    .slice(1)
    .split('&')
    .filter((part) => part !== '' && !/^page(?:=|$)/.test(part));
  if (page > 1) parts.push(`page=${page}`);
  return parts.length > 0 ? `?${parts.join('&')}` : '';
}
