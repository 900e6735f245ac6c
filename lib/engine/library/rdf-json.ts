// RDF/JSON (https://www.w3.org/TR/rdf-json/) as plain objects, by way of the format's own parser and serializer.
import { parseRdfJson, serializeRdfJson } from '../../formats/rdfjson.js';
import type { Quad, Term } from '../../rdf/terms.js';
import { invalid } from './arguments.js';
import { type Chunks, eachChunk } from './chunks.js';

/** Objects by subject and predicate. A blank node is `_:` and its label. */
export type RdfJson = Record<
  string,
  Record<string, { type: 'uri' | 'bnode' | 'literal'; value: string; lang?: string; datatype?: string }[]>
>;

export async function* quadsOfJson(json: RdfJson, graph: Term | undefined): AsyncGenerator<Quad> {
  if (typeof json !== 'object' || json === null || Symbol.iterator in json) {
    invalid('RDF/JSON must be a plain object with subjects as its keys. load() reads it as text.');
  }
  const bytes = Buffer.from(JSON.stringify(json, undefined, 1));
  for await (const quads of parseRdfJson([bytes], { file: 'the RDF/JSON' }))
    for (const quad of quads) yield { ...quad, graph };
}

/** Merges the graphs. The quads of each subject must come together. */
export async function jsonOfQuads(quads: Chunks<Quad>): Promise<RdfJson> {
  async function* triples(): AsyncGenerator<Quad[]> {
    for await (const chunk of eachChunk(quads)) yield chunk.map((quad) => ({ ...quad, graph: undefined }));
  }
  let text = '';
  for await (const chunk of serializeRdfJson(triples(), { bySubject: true })) text += chunk;
  return JSON.parse(text) as RdfJson;
}
