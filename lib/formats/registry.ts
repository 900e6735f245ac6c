// The RDF formats, found by name, media type or file name. Each one's code is loaded when first used.
import { TrefoilError } from '../rdf/errors.js';
import { checkIri, excerpt } from '../rdf/valid-terms.js';
import { scopeQuad } from './blank-scope.js';
import type { Format, Parse, Serialize } from './format.js';

export type { Format, FormatName, ParseOptions, Prefixes, QuadBatches, SerializeOptions } from './format.js';

interface Entry extends Omit<Format, 'parse' | 'serialize' | 'writable'> {
  parser: () => Promise<Parse>;
  serializer?: () => Promise<Serialize>;
}

// In order of preference when a client has none.
const ENTRIES: readonly Entry[] = [
  {
    name: 'turtle',
    title: 'Turtle',
    mediaTypes: ['text/turtle', 'application/x-turtle', 'application/turtle'],
    extensions: ['ttl', 'turtle'],
    syntax: 'turtle',
    graphs: false,
    parser: async () => (await import('./turtle/parser.js')).parseTurtle,
    serializer: async () => (await import('./turtle/serializer.js')).serializeTurtle,
  },
  {
    name: 'trig',
    title: 'TriG',
    mediaTypes: ['application/trig', 'application/x-trig'],
    extensions: ['trig'],
    syntax: 'turtle',
    graphs: true,
    parser: async () => (await import('./turtle/parser.js')).parseTrig,
    serializer: async () => (await import('./turtle/serializer.js')).serializeTrig,
  },
  {
    name: 'ntriples',
    title: 'N-Triples',
    mediaTypes: ['application/n-triples'],
    extensions: ['nt', 'ntriples'],
    syntax: 'lines',
    graphs: false,
    parser: async () => (await import('./lines.js')).parseNTriples,
    serializer: async () => (await import('./lines.js')).serializeNTriples,
  },
  {
    name: 'nquads',
    title: 'N-Quads',
    mediaTypes: ['application/n-quads', 'text/x-nquads'],
    extensions: ['nq', 'nquads'],
    syntax: 'lines',
    graphs: true,
    parser: async () => (await import('./lines.js')).parseNQuads,
    serializer: async () => (await import('./lines.js')).serializeNQuads,
  },
  {
    name: 'jsonld',
    title: 'JSON-LD',
    mediaTypes: ['application/ld+json'],
    extensions: ['jsonld'],
    syntax: 'json',
    graphs: true,
    parser: async () => (await import('./jsonld/parser.js')).parseJsonLd,
    serializer: async () => (await import('./jsonld/serializer.js')).serializeJsonLd,
  },
  {
    name: 'rdfxml',
    title: 'RDF/XML',
    mediaTypes: ['application/rdf+xml'],
    extensions: ['rdf', 'rdfxml', 'rdfs'],
    syntax: 'xml',
    graphs: false,
    parser: async () => (await import('./rdfxml/parser.js')).parseRdfXml,
    serializer: async () => (await import('./rdfxml/serializer.js')).serializeRdfXml,
  },
  {
    name: 'rdfjson',
    title: 'RDF/JSON',
    mediaTypes: ['application/rdf+json'],
    extensions: ['rj'],
    syntax: 'json',
    graphs: false,
    parser: async () => (await import('./rdfjson.js')).parseRdfJson,
    serializer: async () => (await import('./rdfjson.js')).serializeRdfJson,
  },
  {
    name: 'aref',
    title: 'aREF',
    mediaTypes: ['application/x-aref+json'],
    extensions: ['aref'],
    syntax: 'json',
    graphs: false,
    parser: async () => (await import('./aref/json.js')).parseAref,
    serializer: async () => (await import('./aref/json.js')).serializeAref,
  },
  {
    name: 'rdfa',
    title: 'RDFa',
    mediaTypes: ['text/html', 'application/xhtml+xml', 'image/svg+xml'],
    extensions: ['html', 'htm', 'xhtml', 'svg'],
    syntax: 'html',
    graphs: false,
    parser: async () => (await import('./rdfa.js')).parseRdfa,
  },
  {
    name: 'n3',
    title: 'N3',
    mediaTypes: ['text/n3', 'text/rdf+n3'],
    extensions: ['n3'],
    syntax: 'turtle',
    graphs: false,
    parser: async () => (await import('./turtle/parser.js')).parseN3,
  },
];

function toFormat({ parser, serializer, ...facts }: Entry): Format {
  return {
    ...facts,
    writable: serializer !== undefined,
    async *parse(bytes, options = {}) {
      const { baseIRI, blankPrefix, signal } = options;
      if (baseIRI !== undefined) checkIri(baseIRI);
      for await (const quads of (await parser())(bytes, options)) {
        signal?.throwIfAborted();
        yield blankPrefix ? quads.map((quad) => scopeQuad(quad, blankPrefix)) : quads;
      }
    },
    async *serialize(quads, options = {}) {
      if (!serializer) throw notWritable(facts.title);
      yield* (await serializer())(quads, options);
    },
  };
}

export const FORMATS: readonly Format[] = ENTRIES.map(toFormat);
export const WRITABLE_FORMATS: readonly Format[] = FORMATS.filter((format) => format.writable);

function namesOf(formats: readonly Format[]): string {
  return formats.map((format) => format.name).join(', ');
}

function notWritable(title: string): TrefoilError {
  return new TrefoilError(
    'UNSUPPORTED',
    `${title} can be read but not written. Use one of: ${namesOf(WRITABLE_FORMATS)}.`,
  );
}

/** Case and parameters do not matter. */
export function formatByMediaType(mediaType: string): Format | undefined {
  const bare = mediaType.split(';')[0].trim().toLowerCase();
  return FORMATS.find((format) => format.mediaTypes.includes(bare));
}

/** Takes a name in any spelling (`N-Triples`, `RDF/XML`), an extension or a media type. */
export function formatByName(name: string): Format | undefined {
  const bare = name.toLowerCase().replace(/[-_/. ]/g, '');
  return FORMATS.find((format) => format.name === bare || format.extensions.includes(bare)) ?? formatByMediaType(name);
}

/** The last extension in lower case, looking past that of a compressor; '' if there is none. */
export function extensionOf(fileName: string): string {
  const uncompressed = fileName.toLowerCase().replace(/\.(gz|br|bz2|xz|zst|zstd)$/, '');
  return /\.([a-z0-9]+)$/.exec(uncompressed)?.[1] ?? '';
}

export function formatByFileName(fileName: string): Format | undefined {
  const extension = extensionOf(fileName);
  return FORMATS.find((format) => format.extensions.includes(extension));
}

/** As formatByName, but throws UNKNOWN_FORMAT, or UNSUPPORTED if a format for writing is only read. */
export function requireFormat(name: string, use: 'read' | 'write' = 'read'): Format {
  const format = formatByName(name);
  if (!format) {
    const names = namesOf(use === 'read' ? FORMATS : WRITABLE_FORMATS);
    throw new TrefoilError('UNKNOWN_FORMAT', `There is no RDF format "${excerpt(name)}". Use one of: ${names}.`);
  }
  if (use === 'write' && !format.writable) throw notWritable(format.title);
  return format;
}

const QUALITY_BY_SYNTAX = { lines: '', turtle: '', xml: ';q=0.8', json: ';q=0.6', html: ';q=0.2' };

/** The Accept header for fetching RDF. It prefers the formats that stream fastest and need no further requests. */
export function acceptHeader(formats: readonly Format[] = FORMATS): string {
  const quality = (format: Format): string => (format.name === 'n3' ? ';q=0.5' : QUALITY_BY_SYNTAX[format.syntax]);
  return formats.map((format) => format.mediaTypes[0] + quality(format)).join(', ');
}
