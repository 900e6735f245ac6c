// SPARQL text to algebra. Requests that differ only in their constants have one shape, which is parsed and translated
// once. The same query text gives the same object, for as long as it is remembered.
import { TrefoilError } from '../rdf/errors.js';
import { isValidIri } from '../rdf/iri.js';
import type { Query, Update } from './algebra.js';
import { BoundedCache } from './bounded-cache.js';
import { parseTokens } from './grammar.js';
import { checkJoinSize } from './join-size.js';
import { Outline, Precedents } from './precedents.js';
import { quote, Source } from './source.js';
import { compileTemplate, type Filler } from './template.js';
import { tokenise, type Tokens } from './tokens.js';
import { Context } from './translate/context.js';
import { translateQuery } from './translate/query.js';
import { translateUpdate } from './translate/update.js';

export interface ParseOptions {
  /** What relative IRIs are resolved against, unless the text has a BASE. */
  baseIRI?: string;
}

/** Whatever is remembered may hold on to the whole text that it came from. */
const MAX_REMEMBERED_TEXT = 32_768;

const shapes = new BoundedCache<Filler<Query | Update>>(200_000);
const precedents = new Precedents<Query | Update>();
const queries = new BoundedCache<{ baseIRI: string | undefined; query: Query }>(500_000);

function compileShape(tokens: Tokens): Filler<Query | Update> {
  const tree = parseTokens(tokens);
  const context = new Context(tokens);
  const template = tree.type === 'query' ? translateQuery(context, tree) : translateUpdate(context, tree.updates ?? []);
  const fill = compileTemplate(template);
  checkJoinSize(template);
  return fill;
}

function wrongType(tokens: Tokens, expected: 'query' | 'update'): Error {
  if (expected === 'update') return tokens.error(0, `expected an update, but ${tokens.quote(0)} starts a query`);
  const found = tokens.kinds[0] === 'end' ? 'the end of the text' : `${tokens.quote(0)}, which starts an update`;
  return tokens.error(0, `expected SELECT, ASK, CONSTRUCT or DESCRIBE, but found ${found}`);
}

/** With an outline, a query becomes a precedent. */
function scanAndFill(text: string, baseIRI?: string, expected?: 'query' | 'update', outline?: Outline): Query | Update {
  if (baseIRI !== undefined && !isValidIri(baseIRI)) {
    throw new TrefoilError('INVALID_ARGUMENT', `The base ${quote(baseIRI)} is not an absolute IRI.`);
  }
  const remember = text.length <= MAX_REMEMBERED_TEXT;
  const tokens = tokenise(new Source(text), baseIRI, remember);
  const shape = tokens.kinds.join(' ');
  let fill = shapes.get(shape);
  if (!fill) {
    fill = compileShape(tokens);
    if (remember) shapes.set(shape, fill);
  }
  const request = fill(tokens.constants);
  if (expected && request.type !== expected) throw wrongType(tokens, expected);
  if (outline && request.type === 'query') precedents.add(outline, baseIRI, tokens, fill);
  return request;
}

function parse(text: string, baseIRI: string | undefined, expected?: 'query' | 'update'): Query | Update {
  if (expected === 'update' || text.length > MAX_REMEMBERED_TEXT) return scanAndFill(text, baseIRI, expected);
  const known = queries.get(text);
  if (known && known.baseIRI === baseIRI) return known.query;
  const outline = new Outline(text);
  const request = precedents.follow(outline, baseIRI) ?? scanAndFill(text, baseIRI, expected, outline);
  if (request.type === 'query') queries.set(text, { baseIRI, query: request });
  return request;
}

/** A text with nothing but declarations is an update without operations. */
export function parseSparql(text: string, { baseIRI }: ParseOptions = {}): Query | Update {
  return parse(text, baseIRI);
}

export function parseQuery(text: string, { baseIRI }: ParseOptions = {}): Query {
  return parse(text, baseIRI, 'query') as Query;
}

export function parseUpdate(text: string, { baseIRI }: ParseOptions = {}): Update {
  return parse(text, baseIRI, 'update') as Update;
}
