// A process that loads an N-Triples file into quadstore (on LevelDB) and serves it through Comunica.
import { createReadStream, readdirSync } from 'node:fs';
import type { Bindings, Quad, Term } from '@rdfjs/types';
import { DataFactory, StreamParser, Writer } from 'n3';
import { N_TRIPLES, requirePeer, servePeer } from './peer-endpoint.js';

const BATCH_QUADS = 1000;

interface Quadstore {
  open(): Promise<void>;
  multiPut(quads: Quad[]): Promise<unknown>;
}

interface Engine {
  queryBindings(query: string): Promise<{ toArray(): Promise<Bindings[]> }>;
  queryQuads(query: string): Promise<{ toArray(): Promise<Quad[]> }>;
}

const { ClassicLevel } = requirePeer('classic-level') as { ClassicLevel: new (path: string) => unknown };
const { Quadstore } = requirePeer('quadstore') as { Quadstore: new (options: object) => Quadstore };
const { Engine } = requirePeer('quadstore-comunica') as { Engine: new (store: Quadstore) => Engine };

/** Returns the number of quads read, which includes any duplicates. */
async function load(store: Quadstore, path: string): Promise<number> {
  let count = 0;
  let batch: Quad[] = [];
  for await (const quad of createReadStream(path).pipe(new StreamParser({ format: N_TRIPLES }))) {
    count++;
    if (batch.push(quad as Quad) < BATCH_QUADS) continue;
    await store.multiPut(batch);
    batch = [];
  }
  await store.multiPut(batch);
  return count;
}

function termAsJson(term: Term): object {
  if (term.termType !== 'Literal') return { type: term.termType === 'BlankNode' ? 'bnode' : 'uri', value: term.value };
  const tag = term.language ? { 'xml:lang': term.language } : { datatype: term.datatype.value };
  return { type: 'literal', value: term.value, ...tag };
}

async function answer(engine: Engine, query: string, mediaType: string): Promise<string> {
  if (mediaType === N_TRIPLES) {
    return new Writer({ format: N_TRIPLES }).quadsToString(await (await engine.queryQuads(query)).toArray());
  }
  const rows = await (await engine.queryBindings(query)).toArray();
  const bindings = rows.map((row) => Object.fromEntries([...row].map(([key, term]) => [key.value, termAsJson(term)])));
  return JSON.stringify({ head: { vars: Object.keys(bindings.at(0) ?? {}) }, results: { bindings } });
}

const [data, folder] = process.argv.slice(2);
const alreadyLoaded = readdirSync(folder).length > 0;
const store = new Quadstore({ backend: new ClassicLevel(folder), dataFactory: DataFactory });
await store.open();
const start = performance.now();
const quads = alreadyLoaded ? 0 : await load(store, data);
const ms = performance.now() - start;
const engine = new Engine(store);
servePeer({ quads, ms }, (query, mediaType) => answer(engine, query, mediaType));
