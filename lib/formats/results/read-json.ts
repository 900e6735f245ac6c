// Reads SPARQL results in JSON that came from another server, and so may hold anything.
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import type { Term } from '../../rdf/terms.js';
import {
  MAX_NESTING,
  nestedTooDeep,
  validBlank,
  validIri,
  validLangString,
  validLiteral,
  validTripleTerm,
} from '../../rdf/valid-terms.js';

function objectOf(value: unknown, what: string): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw new Error(`${what} is no object.`);
  return value as Record<string, unknown>;
}

function stringOf(value: unknown): string {
  if (typeof value !== 'string') throw new Error('A part of a term is no string.');
  return value;
}

function readTerm(json: unknown, depth: number): Term {
  const { type, value, datatype, 'xml:lang': language, 'its:dir': direction } = objectOf(json, 'A term');
  switch (type) {
    case 'uri':
      return validIri(stringOf(value));
    case 'bnode':
      return validBlank(stringOf(value));
    // `typed-literal` is from a draft of the format, which some servers still follow.
    case 'typed-literal':
    case 'literal':
      if (language) return validLangString(stringOf(value), stringOf(language), stringOf(direction ?? ''));
      return validLiteral(stringOf(value), datatype === undefined ? undefined : stringOf(datatype));
    case 'triple': {
      if (depth >= MAX_NESTING) throw nestedTooDeep();
      const { subject, predicate, object } = objectOf(value, 'A triple');
      return validTripleTerm(readTerm(subject, depth + 1), readTerm(predicate, depth + 1), readTerm(object, depth + 1));
    }
    default:
      throw new Error('A term has an unknown type.');
  }
}

/** Each solution as pairs of a variable's name and its value. */
export function readJsonSolutions(text: string): [name: string, value: Term][][] {
  try {
    const { bindings } = objectOf(objectOf(JSON.parse(text), 'The document').results, '"results"');
    if (!Array.isArray(bindings)) throw new Error('"bindings" is no array.');
    return bindings.map((row) =>
      Object.entries(objectOf(row, 'A solution')).map(([name, term]) => [name, readTerm(term, 0)]),
    );
  } catch (cause) {
    throw new TrefoilError('RDF_SYNTAX', `The reply is not SPARQL results in JSON: ${messageOf(cause)}`, { cause });
  }
}
