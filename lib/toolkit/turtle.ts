// Pieces of Turtle from plain values. Nothing is copied into them unchecked: text is escaped, and so is a name.
import type * as RDF from '@rdfjs/types';
import { invalid } from '../engine/library/arguments.js';
import { NAME_PART, NAME_START, PREFIX } from '../formats/names.js';
import { escapeString, termToText } from '../formats/term-text.js';
import { BARE } from '../formats/turtle/term-writer.js';
import { escapeIri } from '../rdf/iri.js';
import { fromRdfJsTerm } from '../rdf/rdfjs.js';
import { datatypeOf, type Term, textOf } from '../rdf/terms.js';
import { excerpt, validBlank, validLiteral } from '../rdf/valid-terms.js';
import { XSD_DATE } from '../rdf/vocabulary.js';
import { hasAuthority } from './namespaces/map.js';
import { literal, type Qualifier } from './terms.js';
import { isTerm, literalOf, type PlainValue, wrongKind } from './values.js';

/** A prefixed name, an IRI with or without `<` and `>`, or a term. */
type Name = string | URL | RDF.Term;
type Several<Item> = Item | null | undefined | readonly Several<Item>[];
/** Values by language, by datatype, or by `''` for neither. Those under `@id` are names. */
type ValueMap = { readonly [key: string]: Several<PlainValue> };
type Objects = Several<PlainValue | RDF.Term | ValueMap>;

const PLAIN_FIRST = new RegExp(`[${NAME_START}_0-9:]`, 'u');
const PLAIN_LATER = new RegExp(`[${NAME_PART}:]`, 'u');
const ESCAPABLE = /[-~.!$&'()*+,;=/?#@%]/;

/** Characters that Turtle has no way to write in an IRI are percent-encoded. It may be relative. */
export function turtleIri(iri: string | URL | RDF.NamedNode | null | undefined): string {
  if (iri === null || iri === undefined) return '';
  const text = isTerm(iri) ? iri.value : iri instanceof URL ? iri.href : iri;
  if (typeof text !== 'string') wrongKind('an IRI', text);
  return `<${escapeIri(textOf(validLiteral(text)))}>`;
}

function localNameText(name: string): string {
  return escapeIri(textOf(validLiteral(name))).replace(/%[0-9A-Fa-f]{2}|[^]/gu, (piece, position: number) => {
    if (piece.length === 3 || (position === 0 ? PLAIN_FIRST : PLAIN_LATER).test(piece)) return piece;
    if (ESCAPABLE.test(piece)) return `\\${piece}`;
    return invalid(`"${excerpt(name)}" cannot follow a prefix. Give the full IRI.`);
  });
}

function iriText(name: Name): string {
  if (isTerm(name) && name.termType !== 'NamedNode') invalid(`Expected an IRI, not a ${name.termType}.`);
  if (typeof name !== 'string') return turtleIri((name as URL | RDF.NamedNode) ?? wrongKind('a name', name));
  if (name.startsWith('<') && name.endsWith('>')) return turtleIri(name.slice(1, -1));
  if (hasAuthority(name)) return turtleIri(name);
  const [, prefix, localName] = /^([^:]*):(.*)$/s.exec(name) ?? [];
  if (prefix !== undefined && PREFIX.test(prefix)) return `${prefix}:${localNameText(localName)}`;
  return invalid(`"${excerpt(name)}" is neither an IRI nor a name such as dc:title.`);
}

function resourceText(name: Name): string {
  if (name === '[]') return name;
  if (typeof name === 'string' && name.startsWith('_:')) return termToText(validBlank(name.slice(2)));
  return isTerm(name) && name.termType === 'BlankNode' ? termToText(fromRdfJsTerm(name)) : iriText(name);
}

function termText(term: Term): string {
  return BARE.get(datatypeOf(term))?.test(textOf(term)) ? textOf(term) : termToText(term);
}

function present<Item>(values: Several<Item>): Item[] {
  const all = ([values] as unknown[]).flat(Infinity);
  return all.filter((value) => value !== null && value !== undefined && value !== '') as Item[];
}

function literalText(value: PlainValue, qualifier: Qualifier | undefined): string {
  if (!qualifier) return termText(literalOf(value));
  const isLanguage = typeof qualifier === 'string' && !/[:<]/.test(qualifier);
  if (isLanguage) return termText(fromRdfJsTerm(literal(value, qualifier)));
  // The fragment's prefixes are not known here, but xsd is always the same.
  const datatype = iriText(qualifier);
  const isDate = datatype === 'xsd:date' || datatype === `<${XSD_DATE}>`;
  return `"${escapeString(textOf(literalOf(value, isDate ? XSD_DATE : undefined)))}"^^${datatype}`;
}

function isValueMap(value: unknown): value is ValueMap {
  return typeof value === 'object' && [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
}

function objectTexts(objects: Objects, plainText: (value: PlainValue) => string): string[] {
  return present(objects).flatMap((object) => {
    if (isTerm(object) && 'equals' in object) return termText(fromRdfJsTerm(object));
    if (!isValueMap(object)) return plainText(object as PlainValue);
    return Object.entries(object).flatMap(([key, values]) =>
      present<PlainValue>(values).map((value) =>
        key === '@id' ? resourceText(value as Name) : literalText(value, key),
      ),
    );
  });
}

/** One literal, or several with commas between them. Null, undefined and the empty string give nothing. */
export function turtleLiteral(
  values: Several<PlainValue | RDF.Literal | ValueMap>,
  languageOrDatatype?: Qualifier,
): string {
  return objectTexts(values, (value) => literalText(value, languageOrDatatype)).join(', ');
}

/**
 * What is said of one subject, or '' if that is nothing. Among the objects a URL is an IRI, and a string is text, but
 * after `a`, where it is a name.
 */
export function turtleStatement(
  subject: Name,
  properties: Readonly<Record<string, Objects>> | Iterable<readonly [Name, Objects]>,
): string {
  const start = resourceText(subject);
  if (typeof properties !== 'object' || properties === null) wrongKind('objects by predicate', properties);
  const pairs = Symbol.iterator in properties ? [...properties] : Object.entries(properties);
  const lines = pairs.flatMap(([predicate, objects]) => {
    const isType = predicate === 'a';
    const verb = isType ? 'a' : iriText(predicate);
    const texts = objectTexts(objects, (value) =>
      isType || value instanceof URL ? resourceText(value as Name) : literalText(value, undefined),
    );
    return texts.length > 0 ? `${verb} ${texts.join(', ')}` : [];
  });
  return lines.length > 0 ? `${start} ${lines.join(' ;\n    ')} .\n` : '';
}
