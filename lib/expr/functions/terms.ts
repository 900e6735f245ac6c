// Functions on RDF terms (https://www.w3.org/TR/sparql11-query/#func-rdfTerms).
import { randomUUID } from 'node:crypto';
import { isValidIri, resolveIri } from '../../rdf/iri.js';
import { BLANK, datatypeOf, IRI, iri, langString, languageOf, literal, textOf } from '../../rdf/terms.js';
import { isLanguageTag } from '../../rdf/valid-terms.js';
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING } from '../../rdf/vocabulary.js';
import {
  booleanValue,
  isKind,
  isLiteral,
  isNumeric,
  lexicalForm,
  type Result,
  simpleText,
  termOf,
  type Value,
  valueOf,
} from '../value.js';
import { binary, type FunctionTable, unary, volatile } from './definition.js';

function makeIri(value: Value, base?: Value): Result {
  const reference = simpleText(value);
  if (reference === undefined) return isKind(value, IRI) ? value : undefined;
  const baseText = simpleText(base);
  const text = baseText === undefined ? reference : resolveIri(reference, baseText);
  return isValidIri(text) ? iri(text) : undefined;
}

export const TERM_FUNCTIONS: FunctionTable = {
  isiri: unary((a) => booleanValue(isKind(a, IRI))),
  isblank: unary((a) => booleanValue(isKind(a, BLANK))),
  isliteral: unary((a) => booleanValue(isLiteral(a))),
  isnumeric: unary((a) => booleanValue(isNumeric(a))),
  sameterm: binary((a, b) => booleanValue(termOf(a) === termOf(b))),
  str: unary((a) => {
    const text = lexicalForm(a);
    return text === undefined ? undefined : literal(text);
  }),
  lang: unary((a) => (isLiteral(a) ? literal(typeof a === 'string' ? languageOf(a) : '') : undefined)),
  datatype: unary((a) => (isLiteral(a) ? iri(datatypeOf(termOf(a))) : undefined)),
  iri: { arity: [1, 2], apply: makeIri },
  strdt: binary((a, b) => {
    const text = simpleText(a);
    if (text === undefined || !isKind(b, IRI)) return undefined;
    const datatype = textOf(b);
    const needsTag = datatype === RDF_LANG_STRING || datatype === RDF_DIR_LANG_STRING;
    return needsTag ? undefined : valueOf(literal(text, datatype));
  }),
  strlang: binary((a, b) => {
    const text = simpleText(a);
    const tag = simpleText(b) ?? '';
    return text !== undefined && isLanguageTag(tag) ? langString(text, tag) : undefined;
  }),
  uuid: volatile(() => iri(`urn:uuid:${randomUUID()}`)),
  struuid: volatile(() => literal(randomUUID())),
};
