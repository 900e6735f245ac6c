// A process that loads an N-Triples file into Oxigraph (WASM, in memory) and serves it.
import { openSync, readSync } from 'node:fs';
import { N_TRIPLES, requirePeer, servePeer } from './peer-endpoint.js';

const PIECE_BYTES = 32 << 20;

interface Oxigraph {
  Store: new () => {
    size: number;
    load(pieces: Iterable<Uint8Array>, options: { format: string; no_transaction: boolean }): void;
    query(query: string, options: { results_format: string }): string;
  };
}

function* piecesOf(path: string): Iterable<Uint8Array> {
  const file = openSync(path, 'r');
  const piece = new Uint8Array(PIECE_BYTES);
  for (let length; (length = readSync(file, piece)) > 0;) yield piece.subarray(0, length);
}

const store = new (requirePeer('oxigraph') as Oxigraph).Store();
const start = performance.now();
store.load(piecesOf(process.argv[2]), { format: N_TRIPLES, no_transaction: true });
const ms = performance.now() - start;
servePeer({ quads: store.size, ms }, (query, mediaType) => store.query(query, { results_format: mediaType }));
