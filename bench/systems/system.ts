// What the benchmark needs of a store, be it Trefoil or a peer.
import type { Child } from '../processes.js';

export interface Dataset {
  /** An RDF file. The peers take N-Triples only. */
  data?: string;
  /** A Trefoil database that already holds the data. */
  db?: string;
}

export interface LoadFigures {
  seconds?: number;
  peakBytes?: number;
  diskBytes?: number;
  /** Given by a system for which a counting query would be slow. */
  quads?: number;
}

export interface Server {
  endpoint: URL;
  process: Child;
}

export interface Loaded {
  figures: LoadFigures;
  server: Server;
  /** Starts another server on the same data, once the last one has stopped. */
  restart(): Promise<Server>;
}

export interface System {
  name: string;
  /** Installs the system, or says how to. Called before anything is timed. */
  prepare?(): Promise<void>;
  /** Loads the data, keeping any files in an empty folder, and serves it on loopback. */
  load(dataset: Dataset, folder: string): Promise<Loaded>;
}

export function nQuadsOf({ data }: Dataset): string | undefined {
  return data?.toLowerCase().endsWith('.nq') ? data : undefined;
}

export function nTriplesOf({ data }: Dataset): string {
  if (data?.toLowerCase().endsWith('.nt')) return data;
  throw new Error('The peers need an unpacked N-Triples file: give --data FILE.nt. Virtuoso also takes FILE.nq.');
}
