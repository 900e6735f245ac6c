// Reads JSON-LD. The nodes of a top-level array or @graph are converted some at a time, so a long one is not held whole.
import { TrefoilError } from '../../rdf/errors.js';
import { isValidIri } from '../../rdf/iri.js';
import type { Quad } from '../../rdf/terms.js';
import { excerpt } from '../../rdf/valid-terms.js';
import type { Parse, ParseOptions } from '../format.js';
import { isJsonObject, type Json, type JsonObject, JsonReader, type JsonValue, repeatedKey } from '../json/reader.js';
import { errorAt, placed } from '../place.js';
import { documentTooLong, MAX_DOCUMENT_LENGTH } from '../text.js';
import { JsonLdConverter } from './to-rdf.js';

/** Each group of nodes costs reading the context again. */
const GROUP_LENGTH = 256 * 1024;
/** A key after @graph can change its meaning. Past this length, and with the context known, it is assumed not to. */
const HELD_LENGTH = 16 * 1024 * 1024;

/** Makes a document of some nodes. */
type Wrap = (nodes: Json[]) => Json;

class Nodes {
  private held: JsonValue[] = [];
  length = 0;

  constructor(
    private readonly converter: JsonLdConverter,
    private readonly file?: string,
  ) {}

  add(node: JsonValue): void {
    this.held.push(node);
    this.length += node.length;
    if (this.length > MAX_DOCUMENT_LENGTH) throw documentTooLong({ file: this.file, line: node.line });
  }

  take(): JsonValue[] {
    this.length = 0;
    return this.held.splice(0);
  }

  /** Converts all that are held, or if there are none, checks the wrapping. */
  async *flush(wrap: Wrap): AsyncGenerator<Quad[]> {
    const nodes = this.take();
    let start = 0;
    do {
      let end = start;
      for (let length = 0; end < nodes.length && length < GROUP_LENGTH; end++) length += nodes[end].length;
      const quads = await this.convert(nodes.slice(start, end), wrap);
      if (quads.length > 0) yield quads;
      start = end;
    } while (start < nodes.length);
  }

  /** A fault's line is that of its node, which is found by halving the group. */
  private async convert(nodes: JsonValue[], wrap: Wrap): Promise<Quad[]> {
    try {
      return await this.converter.convert(wrap(nodes.map(({ value }) => value)));
    } catch (error) {
      if (!(error instanceof TrefoilError)) throw error;
      const inData = error.code === 'RDF_SYNTAX' || error.code === 'INVALID_ARGUMENT';
      if (inData && nodes.length > 0) await this.convert([], wrap);
      if (inData && nodes.length > 1) {
        await this.convert(nodes.slice(0, nodes.length >> 1), wrap);
        await this.convert(nodes.slice(nodes.length >> 1), wrap);
      }
      throw placed(error, { file: this.file, line: inData ? nodes.at(0)?.line : undefined });
    }
  }
}

function reportPrefixes(context: Json | undefined, { onPrefix }: ParseOptions): void {
  for (const definitions of [context].flat().filter(isJsonObject)) {
    for (const [term, iri] of Object.entries(definitions)) {
      if (/^[A-Za-z][\w-]*$/.test(term) && typeof iri === 'string' && /[/#:]$/.test(iri) && isValidIri(iri))
        onPrefix?.(term, iri);
    }
  }
}

async function* readArray(reader: JsonReader, nodes: Nodes): AsyncGenerator<Quad[]> {
  for await (const node of reader.elements()) {
    nodes.add(node);
    if (nodes.length >= GROUP_LENGTH) yield* nodes.flush((group) => group);
  }
  yield* nodes.flush((group) => group);
}

async function* readObject(reader: JsonReader, nodes: Nodes, options: ParseOptions): AsyncGenerator<Quad[]> {
  const { line = 1 } = reader.place;
  const others = Object.create(null) as JsonObject;
  const wrap: Wrap = (group) => ({ ...others, '@graph': group });
  // Other keys make the object a node, which may be blank and so cannot be repeated.
  const canSplit = (): boolean => Object.keys(others).every((key) => key === '@context' || key === '@id');
  let hasGraph = false;
  let begun = false;
  let length = 0;
  for await (const key of reader.keys()) {
    if (begun) {
      const problem = `"${excerpt(key)}" comes after a long @graph whose meaning it would change. Put it before @graph.`;
      throw errorAt('LIMIT_EXCEEDED', problem, reader.place);
    }
    if (key in others || (key === '@graph' && hasGraph && (await reader.peek()) !== '[')) {
      throw repeatedKey(key, reader.place);
    }
    if (key === '@graph' && (await reader.peek()) === '[') {
      hasGraph = true;
      for await (const node of reader.elements()) {
        nodes.add(node);
        begun ||= nodes.length >= HELD_LENGTH && '@context' in others && canSplit();
        if (begun && nodes.length >= GROUP_LENGTH) yield* nodes.flush(wrap);
      }
      continue;
    }
    const member = await reader.value(key === '@context');
    if ((length += member.length) > MAX_DOCUMENT_LENGTH) throw documentTooLong(reader.place);
    others[key] = member.value;
    if (key === '@context') reportPrefixes(member.value, options);
  }
  if (hasGraph && canSplit()) {
    yield* nodes.flush(wrap);
    return;
  }
  nodes.add({ value: hasGraph ? wrap(nodes.take().map(({ value }) => value)) : others, line, length });
  yield* nodes.flush(([document = {}]) => document);
}

export const parseJsonLd: Parse = async function* (bytes, options) {
  const reader = new JsonReader(bytes, options.file);
  const converter = new JsonLdConverter(options);
  const nodes = new Nodes(converter, options.file);
  try {
    yield* (await reader.peek()) === '[' ? readArray(reader, nodes) : readObject(reader, nodes, options);
    await reader.expectEnd();
    const key = converter.keyOfLostDocument;
    if (key === undefined) return;
    const problem = `Nothing in this is RDF: keys such as "${excerpt(key)}" map to no IRI. Give them one in "@context".`;
    throw errorAt('RDF_SYNTAX', problem, { file: options.file });
  } finally {
    await reader.close();
  }
};
