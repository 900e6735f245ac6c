// Applies a JSON-LD document's contexts with the jsonld package (https://www.w3.org/TR/json-ld11-api/#expansion).
import context from 'jsonld/lib/context.js';
import ContextResolver from 'jsonld/lib/ContextResolver.js';
import expansion, { type ExpansionEvent } from 'jsonld/lib/expand.js';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import { checkIri, excerpt, nestedTooDeep, validLiteral } from '../../rdf/valid-terms.js';
import { isJsonObject, type Json } from '../json/reader.js';
import type { ContextLoader } from './contexts.js';

/** The jsonld package has this limit of its own. */
const MAX_CHAINED_CONTEXTS = 11;

/** A node, a value or a list. Keys that are not keywords are properties, with arrays of these. */
export interface Expanded {
  '@id'?: string | null;
  '@type'?: string | string[];
  '@value'?: Json;
  '@language'?: string;
  '@direction'?: string;
  '@list'?: Expanded[];
  '@graph'?: Expanded[];
  '@included'?: Expanded[];
  '@reverse'?: Record<string, Expanded[]>;
}

/** Expansion takes several large stack frames for each level. */
const MAX_DEPTH = 256;

// The package takes an IRI with a space beyond ASCII for a relative one, and would rewrite it. So such a space goes
// through expansion as a lone surrogate, which no valid text has, and its code.
const WIDE_SPACE = /[^\S\t-\r ]/g;
const MASK = '\udfff';
const MASKED = /\udfff([0-9a-f]{4})/gu;

function maskText(text: string): string {
  validLiteral(text);
  return text.replace(WIDE_SPACE, (space) => MASK + space.charCodeAt(0).toString(16).padStart(4, '0'));
}

/** Gives a copy, which the package is free to change. */
function mask(value: Json, depth = 0): Json {
  if (depth > MAX_DEPTH) throw nestedTooDeep(MAX_DEPTH);
  if (typeof value === 'string') return maskText(value);
  if (Array.isArray(value)) return value.map((item) => mask(item, depth + 1));
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [maskText(key), mask(member, depth + 1)]));
}

/** Every string of an expanded document must pass through this. */
export function unmask(text: string): string {
  return text.includes(MASK)
    ? text.replace(MASKED, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    : text;
}

/** Gives the nodes of the default graph. JSON-LD ignores a key that maps to no IRI, and `onDropped` gets those. */
export async function expand(
  document: Json,
  base: string | undefined,
  contexts: ContextLoader,
  onDropped: (key: string) => void,
): Promise<Expanded[]> {
  function checkDroppedKey({ event: { code, details } }: { event: ExpansionEvent }): void {
    const iri = details.expandedProperty;
    // A key that the context maps to null is dropped on purpose.
    if (code !== 'invalid property' || !iri) return;
    // One that maps to a faulty IRI would be lost with the others.
    if (isAbsoluteIri(iri)) checkIri(unmask(iri));
    onDropped(unmask(details.property ?? iri));
  }
  const options = {
    base: base === undefined ? null : maskText(base),
    processingMode: 'json-ld-1.1',
    contextResolver: new ContextResolver({ sharedCache: new Map() }),
    documentLoader: async (url: string) => ({ documentUrl: url, document: mask(await contexts.load(unmask(url))) }),
    eventHandler: [checkDroppedKey],
  };
  try {
    const request = { activeCtx: context.getInitialContext(options), element: mask(document), options };
    const expanded = (await expansion.expand(request)) as Expanded | Expanded[] | null;
    if (expanded === null || Array.isArray(expanded)) return expanded ?? [];
    return Object.keys(expanded).length === 1 ? (expanded['@graph'] ?? [expanded]) : [expanded];
  } catch (cause) {
    if (contexts.failure ?? cause instanceof TrefoilError) throw contexts.failure ?? cause;
    if (messageOf(cause).startsWith('Maximum number of @context URLs')) {
      const problem = `One "@context" leads to more than ${MAX_CHAINED_CONTEXTS} remote contexts. Merge some of them.`;
      throw new TrefoilError('LIMIT_EXCEEDED', problem, { cause });
    }
    const problem = excerpt(messageOf(cause).replace(/^Invalid JSON-LD syntax; /, ''), 200);
    throw new TrefoilError('RDF_SYNTAX', `This is not valid JSON-LD: ${problem}`, { cause });
  }
}
