// RDF/JSON (https://www.w3.org/TR/rdf-json/), read and written a subject at a time.
import { TrefoilError } from '../rdf/errors.js';
import {
  BLANK,
  datatypeOf,
  directionOf,
  IRI,
  kindOf,
  LANG_STRING,
  languageOf,
  type Quad,
  STRING,
  type Term,
  textOf,
  TRIPLE,
  TYPED,
} from '../rdf/terms.js';
import { excerpt, validBlank, validIri, validLangString, validLiteral } from '../rdf/valid-terms.js';
import { RDF_LANG_STRING } from '../rdf/vocabulary.js';
import { notExpressible, type Parse, type Serialize } from './format.js';
import { completeSubjects, type Properties, typeFirst } from './grouping.js';
import { isJsonObject, type Json, JsonReader } from './json/reader.js';
import { documentLabel } from './names.js';
import { placed } from './place.js';
import { termToText } from './term-text.js';

const TITLE = 'RDF/JSON';
const BATCH_QUADS = 1000;
const CHUNK_LENGTH = 256 * 1024;
const KEYS = ['type', 'value', 'lang', 'datatype'];

function fail(problem: string): never {
  throw new TrefoilError('RDF_SYNTAX', problem);
}

function readBlank(text: string): Term {
  return validBlank(documentLabel(text.replace(/^_:/, '')));
}

function readObject(json: Json): Term {
  const wrong = (problem: string): never => fail(`${problem}: ${excerpt(JSON.stringify(json))}`);
  if (!isJsonObject(json)) return wrong('Expected an object with a type and a value');
  for (const [key, value] of Object.entries(json)) {
    if (!KEYS.includes(key)) wrong(`The key "${excerpt(key)}" is not one of ${KEYS.join(', ')}`);
    if (typeof value !== 'string') wrong(`The ${key} must be a string`);
  }
  const { type, value, lang, datatype } = json as Partial<Record<string, string>>;
  if (value === undefined) return wrong('The value is missing');
  if (type !== 'literal' && (lang ?? datatype) !== undefined) wrong('Only a literal has a lang or a datatype');
  if (type === 'uri') return validIri(value);
  if (type === 'bnode') return readBlank(value);
  if (type !== 'literal') wrong('The type must be uri, bnode or literal');
  if (!lang) return validLiteral(value, datatype);
  if (datatype !== undefined && datatype !== RDF_LANG_STRING) wrong('A literal has a lang or a datatype, not both');
  return validLangString(value, lang);
}

function readSubject(key: string, properties: Json, quads: Quad[]): void {
  const subject = key.startsWith('_:') ? readBlank(key) : validIri(key);
  if (!isJsonObject(properties)) fail(`The subject "${excerpt(key)}" needs an object, with predicates as its keys.`);
  for (const [name, objects] of Object.entries(properties)) {
    const predicate = validIri(name);
    if (!Array.isArray(objects)) fail(`The predicate "${excerpt(name)}" needs an array of objects.`);
    for (const object of objects) quads.push({ subject, predicate, object: readObject(object), graph: undefined });
  }
}

export const parseRdfJson: Parse = async function* (bytes, { file }) {
  const reader = new JsonReader(bytes, file);
  const quads: Quad[] = [];
  try {
    for await (const key of reader.keys()) {
      const { value, line } = await reader.value();
      try {
        readSubject(key, value, quads);
      } catch (error) {
        throw placed(error, { file, line });
      }
      if (quads.length >= BATCH_QUADS) yield quads.splice(0);
    }
    await reader.expectEnd();
    if (quads.length > 0) yield quads;
  } finally {
    await reader.close();
  }
};

function writeResource(term: Term): string {
  return JSON.stringify(kindOf(term) === IRI ? textOf(term) : termToText(term));
}

function writeObject(term: Term): string {
  const literal = (more: string): string => `{ "type": "literal", "value": ${JSON.stringify(textOf(term))}${more} }`;
  switch (kindOf(term)) {
    case IRI:
      return `{ "type": "uri", "value": ${writeResource(term)} }`;
    case BLANK:
      return `{ "type": "bnode", "value": ${writeResource(term)} }`;
    case STRING:
      return literal('');
    case LANG_STRING:
      if (directionOf(term)) throw notExpressible(TITLE, 'a base direction', term);
      return literal(`, "lang": "${languageOf(term)}"`);
    case TYPED:
      return literal(`, "datatype": "${datatypeOf(term)}"`);
    case TRIPLE:
      throw notExpressible(TITLE, 'a triple term', term);
  }
}

function writeSubject(subject: Term, properties: Properties): string {
  const members = [...typeFirst(properties)].map(([predicate, objects]) => {
    const texts = [...objects].map(writeObject);
    return `    ${writeResource(predicate)}: [${texts.length === 1 ? texts[0] : `\n      ${texts.join(',\n      ')}\n    `}]`;
  });
  return `  ${writeResource(subject)}: {\n${members.join(',\n')}\n  }`;
}

export const serializeRdfJson: Serialize = async function* (batches, { bySubject }) {
  let before = '{\n';
  for await (const subjects of completeSubjects(TITLE, batches, bySubject)) {
    let text = '';
    for (const [subject, properties] of subjects) {
      text += before + writeSubject(subject, properties);
      before = ',\n';
      if (text.length < CHUNK_LENGTH) continue;
      yield text;
      text = '';
    }
    yield text;
  }
  yield before === ',\n' ? '\n}\n' : '{}\n';
};
