// The things that hold RDF, and how the toolkit reads each of them as quads.
import type * as RDF from '@rdfjs/types';
import { invalid, type Many } from '../engine/library/arguments.js';
import type { Model } from '../engine/library/model.js';
import { quadOf } from '../engine/library/quad-lists.js';
import { itemsOf } from '../engine/library/streams.js';
import type { Prefixes } from '../formats/format.js';
import { type Input, readQuads } from '../formats/input/input.js';
import { TrefoilError } from '../rdf/errors.js';
import { escapeIri } from '../rdf/iri.js';
import type { Quad } from '../rdf/terms.js';
import { excerpt } from '../rdf/valid-terms.js';
import { freshLabel, hasMethod, isTerm, wrongKind } from './values.js';

/** Quads, or what can be asked for them: a database, a dataset or another RDF/JS source. */
export type Quads = RDF.Quad | Many<RDF.Quad> | RDF.Stream | RDF.Source;

/** A string is a path or a URL, and never the text of a document. That is `{ text }`. */
export type Source =
  string | URL | RDF.NamedNode | { text: string } | Uint8Array | Many<Uint8Array | string> | Response | Quads;

export interface ReadOptions {
  /** A name or a media type. Without it the format is found from the source's name and content. */
  format?: string;
  baseIRI?: string;
  /** The hosts that JSON-LD contexts may be fetched from: `host`, `host:port`, `*.domain` or `*`. */
  allowedHosts?: readonly string[];
  signal?: AbortSignal;
}

export const READ_OPTIONS = ['format', 'baseIRI', 'allowedHosts', 'signal'];

const BATCH_QUADS = 1024;

/** The prefixes of the documents that were parsed into each dataset. */
export const declaredPrefixes = new WeakMap<object, Prefixes>();

export function isDataset(value: unknown): value is RDF.DatasetCore {
  return ['add', 'has', 'match', Symbol.iterator].every((name) => hasMethod(value, name));
}

/** By its methods, since importing the class would load LevelDB. A transaction passes too. */
export function isDatabase(value: unknown): value is Model {
  return hasMethod(value, 'load') && hasMethod(value, 'select');
}

/** n3's store is loaded when it is first needed. */
export async function emptyDataset(): Promise<RDF.DatasetCore> {
  const { Store } = await import('n3');
  return new Store();
}

/** An IRI may come from the data, so it never names a local file. */
export function webAddress(iri: string): string {
  return /^https?:\/\//i.test(iri)
    ? iri
    : invalid(`Cannot fetch <${excerpt(iri)}>, which is not an http or https URL.`);
}

/** The path or URL that a source is, if it is one. */
export function addressOf(source: Source): string | URL | undefined {
  if (isTerm(source)) return source.termType === 'NamedNode' ? webAddress(source.value) : undefined;
  if (typeof source === 'string' && /\n|^\s*(?:<|@prefix|@base|prefix\s.*<|[[{]\s*["{])/i.test(source)) {
    invalid(`A string is a path or a URL, and "${excerpt(source.trim(), 40)}" looks like RDF. Pass that as { text }.`);
  }
  return typeof source === 'string' || source instanceof URL ? source : undefined;
}

function responseInput({ ok, url, status, statusText, headers, body }: Response): Input {
  if (!ok) throw new TrefoilError('IO', `${url || 'The server'} answered ${`${status} ${statusText}`.trim()}.`);
  const place = url ? { name: url.replace(/\?.*/s, ''), baseIRI: escapeIri(url) } : {};
  return { bytes: body ?? [], mediaType: headers.get('content-type') ?? undefined, ...place };
}

function contentOf(source: unknown): Many<unknown> {
  if (isTerm(source) && source.termType === 'Quad') return [source];
  const items = itemsOf(source) ?? (hasMethod(source, 'match') ? itemsOf((source as RDF.Source).match()) : undefined);
  return items ?? wrongKind('a path, a URL, { text }, a stream, quads or a dataset', source);
}

/** Throws INVALID_ARGUMENT at the first item that is not a valid quad. */
async function* batchesOf(items: Many<unknown>, signal?: AbortSignal): AsyncGenerator<Quad[]> {
  let batch: Quad[] = [];
  for await (const item of items) {
    signal?.throwIfAborted();
    if (batch.push(quadOf(item)) < BATCH_QUADS) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

export function quadBatches(quads: Quads, signal?: AbortSignal): AsyncGenerator<Quad[]> {
  if (typeof quads === 'string') wrongKind('quads, a dataset or a database', quads);
  return batchesOf(contentOf(quads), signal);
}

/** The blank nodes of a document are new ones. Those of quads keep their labels. */
export async function* readSource(
  source: Source,
  { format, baseIRI, allowedHosts = [], signal }: ReadOptions,
  onPrefix?: (prefix: string, namespace: string) => void,
): AsyncGenerator<Quad[], void> {
  if (!Array.isArray(allowedHosts)) wrongKind("a list for allowedHosts, such as ['example.org']", allowedHosts);
  const options = { format, baseIRI, signal, onPrefix, outbound: { hosts: allowedHosts } };
  const parse = (input: Input): AsyncGenerator<Quad[], void> =>
    readQuads([input], { ...options, blankPrefix: `${freshLabel()}_` });
  const address = addressOf(source);
  if (address !== undefined) return yield* parse(address);
  if (source instanceof Uint8Array) return yield* parse({ bytes: [source] });
  if (hasMethod(source, 'arrayBuffer') && 'status' in (source as object)) {
    return yield* parse(responseInput(source as Response));
  }
  const { text, path } = Object(source) as { text?: unknown; path?: unknown };
  if (typeof text === 'string') return yield* parse({ bytes: [text], name: 'the text' });

  // Only its first item tells a stream of bytes from one of quads.
  const items = (async function* (): AsyncGenerator<unknown> {
    yield* contentOf(source);
  })();
  try {
    const first = await items.next();
    if (first.done) return;
    const all = (async function* (): AsyncGenerator<unknown> {
      yield first.value;
      yield* items;
    })();
    if (typeof first.value !== 'string' && !(first.value instanceof Uint8Array)) yield* batchesOf(all, signal);
    else yield* parse({ bytes: all as AsyncIterable<string>, name: typeof path === 'string' ? path : 'the stream' });
  } finally {
    items.return(undefined).catch(() => undefined);
  }
}
