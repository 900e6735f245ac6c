// One request as a worker handles it: the snapshot it reads, its parameters, and its answer in RDF.
import type { QueryOptions } from '../../engine/answer.js';
import { type Format, type Prefixes, requireFormat, WRITABLE_FORMATS } from '../../formats/registry.js';
import { WELL_KNOWN } from '../../formats/well-known.js';
import type { Quad } from '../../rdf/terms.js';
import type { Snapshot } from '../../store/snapshot.js';
import { INERT_XML } from '../reply.js';
import { Graph } from '../resources/graph.js';
import { type Choice, graphByAccept, graphByName, prefersPage } from '../sparql/negotiation.js';
import { Addresses } from './addresses.js';
import type { SiteReply, SiteRequest } from './exchange.js';
import type { PublishingSettings } from './settings.js';
import { NAMESPACES } from './vocabulary.js';

/** Proxies commonly refuse a reply whose headers pass 4 KB, and Node.js one whose headers pass 16 KB. */
const LONGEST_LINK_HEADER = 2000;

export interface Download {
  title: string;
  mediaType: string;
  href: string;
}

/** The address with `format=` for each format in which it can be had. */
export function downloadsOf(address: string): Download[] {
  return WRITABLE_FORMATS.map(({ name, title, mediaTypes }) => ({
    title,
    mediaType: mediaTypes[0],
    href: `${address}${address.includes('?') ? '&' : '?'}format=${name}`,
  }));
}

/** Lists as many as fit, which for a very long address is none. */
export function alternatesHeader(alternates: Omit<Download, 'title'>[]): string {
  let length = 0;
  return alternates
    .map(({ href, mediaType }) => `<${href}>; rel="alternate"; type="${mediaType}"`)
    .filter((link) => (length += link.length) <= LONGEST_LINK_HEADER)
    .join(', ');
}

export class Visit {
  readonly settings: PublishingSettings;
  readonly parameters: URLSearchParams;
  readonly graph: Graph;
  readonly addresses: Addresses;

  constructor(
    readonly request: SiteRequest,
    snapshot: Snapshot,
    readonly options: QueryOptions,
  ) {
    this.settings = request.settings;
    this.parameters = new URLSearchParams(request.search);
    this.graph = new Graph(snapshot, options);
    this.addresses = new Addresses(this.graph, request.settings, request.home);
  }

  /** The configured prefixes, then the store's, then the usual ones, with no name or namespace twice. */
  prefixes(preferred: Prefixes = {}, last: Prefixes = {}): Prefixes {
    const { namespaces, namespace } = this.settings;
    const chosen = new Map<string, string>();
    const taken = new Set<string>();
    for (const prefixes of [preferred, namespaces, namespace, this.graph.snapshot.prefixes, NAMESPACES, last]) {
      for (const [prefix, iri] of Object.entries<string>(prefixes ?? {})) {
        if (chosen.has(prefix) || taken.has(iri)) continue;
        chosen.set(prefix, iri);
        taken.add(iri);
      }
    }
    return Object.fromEntries(chosen);
  }

  /** Pages also know the well-known prefixes, since data from N-Triples or N-Quads declares none. */
  pagePrefixes(): Prefixes {
    return this.prefixes({}, WELL_KNOWN);
  }

  /** True for a browser, and for a client that accepts no kind of RDF. */
  get wantsPage(): boolean {
    const { accept } = this.request;
    return !this.parameters.has('format') && (prefersPage(accept) || !graphByAccept(accept));
  }

  /** The RDF format that the client asks for. One that names none of ours gets RDF/XML, the oldest. */
  get format(): Format {
    return requireFormat(this.#choice?.name ?? this.parameters.get('format') ?? 'rdfxml', 'write');
  }

  get #choice(): Choice | undefined {
    const [name, { accept }] = [this.parameters.get('format'), this.request];
    if (name !== null) return graphByName(name.replace(' ', '+'));
    // A browser lists application/xml beside HTML, and does not mean RDF/XML by it.
    return graphByAccept(accept, WRITABLE_FORMATS, !prefersPage(accept));
  }

  async rdf(quads: Quad[], headers: Record<string, string> = {}, prefixes?: Prefixes): Promise<SiteReply> {
    const { format } = this;
    const [mediaType] = this.#choice?.contentType.split(';') ?? format.mediaTypes;
    let body = '';
    for await (const text of format.serialize([quads], { prefixes: this.prefixes(prefixes) })) body += text;
    const type = format.syntax === 'json' ? mediaType : `${mediaType}; charset=utf-8`;
    const policy = format.syntax === 'xml' ? INERT_XML : {};
    return { status: 200, headers: { ...headers, ...policy, 'Content-Type': type, Vary: 'Accept' }, body };
  }
}
