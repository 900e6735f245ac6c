// Builds terms from text that came from outside, and refuses what RDF does not allow. The rest of Trefoil relies on
// it: a term is Unicode, an IRI is absolute, and NUL, which separates a term's parts, occurs only in a literal's text.
import { TrefoilError } from './errors.js';
import { findForbiddenInIri, isAbsoluteIri, isValidIri } from './iri.js';
import { blank, iri, langString, literal, type Term, tripleTerm } from './terms.js';
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING } from './vocabulary.js';

/** The longest IRI, label or literal, in UTF-16 code units. */
export const MAX_TERM_LENGTH = 64 * 1024 * 1024;
/** How deep triple terms, brackets, XML elements and JSON values may nest. */
export const MAX_NESTING = 1000;

const LANGUAGE_TAG = /^[a-z]{1,8}(?:-[a-z0-9]{1,8})*$/i;
const LONGEST_TAG = 255;
const EXCERPT_LENGTH = 100;

/** The start of a user's text, fit for a one-line message. */
export function excerpt(text: string, length: number = EXCERPT_LENGTH): string {
  const start = text.length > length ? text.slice(0, length) + '…' : text;
  return start.toWellFormed().replace(/[\p{Cc}\u2028\u2029\ufeff]/gu, (character) => `\\u${hexOf(character)}`);
}

/** A character's code point, as at least four hexadecimal digits. */
export function hexOf(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
}

export function describeCharacter(character: string): string {
  if (character === ' ') return 'a space';
  return /^[\p{C}\p{Z}]/u.test(character) ? `the character U+${hexOf(character)}` : `'${character}'`;
}

export function termTooLong(): TrefoilError {
  return new TrefoilError('LIMIT_EXCEEDED', `A term is longer than the limit of ${MAX_TERM_LENGTH} characters.`);
}

export function nestedTooDeep(limit: number = MAX_NESTING): TrefoilError {
  return new TrefoilError('LIMIT_EXCEEDED', `The data nests deeper than the limit of ${limit} levels.`);
}

function refuse(problem: string): never {
  throw new TrefoilError('INVALID_ARGUMENT', problem);
}

function checkText(text: string): void {
  if (text.length > MAX_TERM_LENGTH) throw termTooLong();
  if (!text.isWellFormed()) refuse(`"${excerpt(text)}" holds half of a surrogate pair, which is not a character.`);
}

export function checkIri(text: string): void {
  if (text.length <= MAX_TERM_LENGTH && isValidIri(text)) return;
  checkText(text);
  const position = findForbiddenInIri(text);
  if (position >= 0) {
    const remedy = `write it as ${encodeURIComponent(text[position])}`;
    refuse(`The IRI <${excerpt(text)}> contains ${describeCharacter(text[position])}; ${remedy}.`);
  }
  if (!isAbsoluteIri(text)) refuse(`The IRI <${excerpt(text)}> is relative; it needs a scheme, such as http:.`);
}

/** Whether a tag has the shape that BCP 47 gives all tags: subtags of one to eight letters or digits. */
export function isLanguageTag(text: string): boolean {
  return text.length <= LONGEST_TAG && LANGUAGE_TAG.test(text);
}

export function validIri(text: string): Term {
  checkIri(text);
  return iri(text);
}

export function validBlank(label: string): Term {
  checkText(label);
  if (label === '' || label.includes('\0')) refuse('A blank node label cannot be empty or contain U+0000.');
  return blank(label);
}

/** Without a datatype, a plain string. */
export function validLiteral(text: string, datatype?: string): Term {
  checkText(text);
  if (datatype === undefined) return literal(text);
  checkIri(datatype);
  if (datatype === RDF_LANG_STRING || datatype === RDF_DIR_LANG_STRING) {
    refuse(`A literal with the datatype <${datatype}> needs a language tag in place of it.`);
  }
  return literal(text, datatype);
}

/** An empty direction is none. */
export function validLangString(text: string, language: string, direction?: string | null): Term {
  checkText(text);
  if (!isLanguageTag(language)) refuse(`"${excerpt(language)}" is not a language tag, such as en or pt-BR.`);
  if (!direction) return langString(text, language);
  if (direction !== 'ltr' && direction !== 'rtl')
    refuse(`A base direction is ltr or rtl, not "${excerpt(direction)}".`);
  return langString(text, language, direction);
}

/** Whether a term is an IRI or a blank node, and so can be a subject or name a graph. */
export function isResource(term: Term): boolean {
  return term[0] === '<' || term[0] === '_';
}

/** Refuses a term that RDF does not allow in its position. */
export function checkPositions(subject: Term, predicate: Term, graph?: Term): void {
  if (!isResource(subject)) refuse('A subject must be an IRI or a blank node.');
  if (predicate[0] !== '<') refuse('A predicate must be an IRI.');
  if (graph !== undefined && !isResource(graph)) refuse('A graph must be named by an IRI or a blank node.');
}

export function validTripleTerm(subject: Term, predicate: Term, object: Term): Term {
  checkPositions(subject, predicate);
  if (subject.length + predicate.length + object.length > MAX_TERM_LENGTH) throw termTooLong();
  return tripleTerm(subject, predicate, object);
}
