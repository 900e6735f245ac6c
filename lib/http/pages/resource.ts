// The page of a resource, be it in the store or a folder of files.
import { TYPE } from '../../rdf/standard-terms.js';
import { iri, kindOf, IRI, type Quad, type Term, textOf } from '../../rdf/terms.js';
import type { SiteReply } from '../publishing/exchange.js';
import { alternatesHeader, type Download, downloadsOf, type Visit } from '../publishing/visit.js';
import { IMAGES, SUMMARIES } from '../publishing/vocabulary.js';
import { fewIris, subjectsOf } from '../resources/hash-iris.js';
import { isWebIri, localName, toUrl } from '../resources/spelling.js';
import { pageReply } from './frame.js';
import { incomingLinks } from './incoming.js';
import { Links } from './links.js';
import { layOutNeighbours } from './neighbours.js';
import { PropertyTables } from './properties.js';
import { storeSource, tripleSource } from './source.js';

const MOST_TYPES = 8;

function imageOf(links: Links, subject: Term): string | undefined {
  const image = links.source.values(subject, IMAGES).map(textOf).find(isWebIri);
  return image && toUrl(image);
}

/** The other subjects follow the first in sections, for as long as the page has room. */
function render(visit: Visit, links: Links, subjects: Term[], downloads: Download[]): SiteReply {
  const [subject, ...others] = subjects;
  const { graph } = visit;
  const tables = new PropertyTables(links);
  const properties = tables.of(subject);
  const sections = [];
  let omitted = 0;
  for (const other of others) {
    if (tables.shown.has(other)) continue;
    const anchor = other.startsWith(`${subject}#`) ? other.slice(subject.length + 1) : undefined;
    if (tables.full) omitted++;
    else sections.push({ anchor, term: links.name(other), properties: tables.of(other) });
  }
  const incoming = incomingLinks(graph, links, subject);
  const title = links.name(subject);
  const uses = graph.countTriples(graph.range('psog', graph.id(subject)));
  const types = links.source.values(subject, [TYPE]).filter((type) => kindOf(type) === IRI);
  const view = {
    title: title.text || localName(textOf(subject)),
    subject: title,
    types: links.apart(types.slice(0, MOST_TYPES).map((type) => links.name(type))),
    summary: links.text(subject, SUMMARIES),
    image: imageOf(links, subject),
    properties,
    sections,
    omitted,
    incoming,
    uses: uses > 0 ? { total: uses, href: links.browse({ predicate: subject }) } : undefined,
    neighbours: layOutNeighbours(incoming, properties),
    downloads,
  };
  return pageReply(visit, 'resource', view, { Link: alternatesHeader(downloads) });
}

export function resourcePage(visit: Visit, text: string): SiteReply {
  const { addresses, graph } = visit;
  const downloads = downloadsOf(addresses.root + addresses.pathOf(text, 'data'));
  // In a large store, a reader who has a page to see is not kept waiting for its hash IRIs.
  const subjects = graph.isSubject(iri(text)) && !fewIris(graph) ? [iri(text)] : subjectsOf(graph, text);
  // A document that holds a single hash IRI, such as `profile#me`, is shown as that.
  return render(visit, new Links(visit), subjects.length === 1 ? subjects : [iri(text), ...subjects], downloads);
}

export function documentPage(visit: Visit, text: string, triples: Quad[], downloads: Download[]): SiteReply {
  const links = new Links(visit, tripleSource(triples, storeSource(visit.graph)));
  // Blank nodes come last, by when most have been shown in place.
  const subjects = [...new Set(triples.map(({ subject }) => subject))].sort((a, b) => kindOf(a) - kindOf(b));
  return render(visit, links, [iri(text), ...subjects], downloads);
}
