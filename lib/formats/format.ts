// What every RDF format offers. The formats themselves are listed in registry.ts.
import { TrefoilError } from '../rdf/errors.js';
import type { Quad, Term } from '../rdf/terms.js';
import { excerpt } from '../rdf/valid-terms.js';
import type { OutboundPolicy } from './input/outbound.js';
import { termToText } from './term-text.js';

export type FormatName =
  'turtle' | 'trig' | 'ntriples' | 'nquads' | 'n3' | 'rdfxml' | 'jsonld' | 'rdfjson' | 'rdfa' | 'aref';

/** UTF-8 without a byte-order mark, cut anywhere. */
export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
export type QuadBatches = AsyncIterable<readonly Quad[]> | Iterable<readonly Quad[]>;
/** Namespaces by prefix. */
export type Prefixes = Readonly<Record<string, string>>;

export interface ParseOptions {
  /** What errors call the input. */
  file?: string;
  /** Without one, a relative IRI is an error. */
  baseIRI?: string;
  /** Goes in front of every blank node label, to keep those of one input from those of another. */
  blankPrefix?: string;
  onPrefix?: (prefix: string, namespace: string) => void;
  /** Where JSON-LD contexts may be fetched from: by default, nowhere. */
  outbound?: OutboundPolicy;
  /** Local files that stand for JSON-LD contexts, by URL. */
  contexts?: Readonly<Record<string, string>>;
  signal?: AbortSignal;
}

export interface SerializeOptions {
  /** Those that the output may use. They are read after the first quads, so a parser may still be adding to them. */
  prefixes?: Prefixes;
  /** Promises that the quads of each subject come together, which lets RDF/JSON stream. */
  bySubject?: boolean;
}

/** Gives batches of valid quads, none of them empty. Throws an error with the file and, where it can, the line. */
export type Parse = (bytes: Bytes, options: ParseOptions) => AsyncIterable<Quad[]>;
/** Throws NOT_EXPRESSIBLE at the first quad that the format cannot hold. */
export type Serialize = (quads: QuadBatches, options: SerializeOptions) => AsyncIterable<string>;

export interface Format {
  readonly name: FormatName;
  /** As prose spells it. */
  readonly title: string;
  /** The first is the one to send. */
  readonly mediaTypes: readonly string[];
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  readonly syntax: 'lines' | 'turtle' | 'xml' | 'html' | 'json';
  /** Whether it can hold named graphs. */
  readonly graphs: boolean;
  readonly writable: boolean;
  parse(bytes: Bytes, options?: ParseOptions): AsyncIterable<Quad[]>;
  /** Throws UNSUPPORTED unless the format is writable. */
  serialize(quads: QuadBatches, options?: SerializeOptions): AsyncIterable<string>;
}

export function notExpressible(title: string, what: string, term: Term): TrefoilError {
  const problem = `${title} cannot express ${what}: ${excerpt(termToText(term))}`;
  return new TrefoilError('NOT_EXPRESSIBLE', `${problem}. The formats trig and nquads can hold any data.`);
}

export function refuseNamedGraphs(title: string, quads: readonly Quad[]): void {
  for (const { graph } of quads) if (graph !== undefined) throw notExpressible(title, 'a named graph', graph);
}
