// Finds the format that is named for an answer, before it is known whether that will be a table or a graph.
import { TrefoilError } from '../../rdf/errors.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { type Format, formatByName, WRITABLE_FORMATS } from '../registry.js';
import { RESULT_FORMATS, type ResultFormat } from './names.js';

const NAME_ALIASES = new Map([
  ['json', 'jsonld'],
  ['xml', 'rdfxml'],
  ['rdf+xml', 'rdfxml'],
  ['n3', 'turtle'],
]);

export function graphFormatByName(text: string): Format | undefined {
  const format = formatByName(NAME_ALIASES.get(text.toLowerCase()) ?? text);
  return format?.writable ? format : undefined;
}

/** Each text is a name or a media type. Some clients give several spellings at once. Throws if none is known. */
export function answerFormatsByName(texts: readonly string[]): { results?: ResultFormat; graph?: Format } {
  const wanted = texts.map((text) => text.toLowerCase().replace(' ', '+'));
  const results = RESULT_FORMATS.find(({ name, mediaTypes }) =>
    [name, ...mediaTypes].some((text) => wanted.includes(text)),
  );
  const graph = wanted.map(graphFormatByName).find(Boolean);
  if (results || graph) return { results, graph };
  const names = [...RESULT_FORMATS, ...WRITABLE_FORMATS].map(({ name }) => name).join(', ');
  throw new TrefoilError('UNKNOWN_FORMAT', `There is no format "${excerpt(texts[0])}". Use one of: ${names}.`);
}
