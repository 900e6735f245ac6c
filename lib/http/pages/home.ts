// The home page: what the dataset holds, and ways into it.
import { TYPE } from '../../rdf/standard-terms.js';
import { IRI, kindOf, type Quad, type Term } from '../../rdf/terms.js';
import { type Partitions, summarise } from '../dataset/summary.js';
import { describeDataset } from '../dataset/void.js';
import type { Pattern } from '../fragments/pattern.js';
import type { SiteReply } from '../publishing/exchange.js';
import { alternatesHeader, downloadsOf, type Visit } from '../publishing/visit.js';
import { LABELS, named, NAMESPACES, SUMMARIES } from '../publishing/vocabulary.js';
import { perVersion } from '../resources/graph.js';
import { pageReply, siteTitle } from './frame.js';
import { Links, type TermView } from './links.js';
import { rdfaOf } from './rdfa.js';
import { storeSource, tripleSource } from './source.js';

const MOST_BARS = 100;
const SAMPLES = 6;
const CLASSES_SAMPLED = 12;
const MEMBERS_SAMPLED = 4;
const MOST_FOLDERS = 500;
const CLASSES_RANKED = 2000;
const CLASS_TYPES = [named('rdfs:Class'), named('owl:Class')];
/** Data is a vocabulary if more than this share of its types are those of RDF, RDFS and OWL. */
const VOCABULARY_SHARE = 0.75;

export interface Card {
  term: TermView;
  type?: TermView;
  summary?: TermView;
}

export function cardOf(links: Links, subject: Term): Card {
  const type = links.source.values(subject, [TYPE]).at(0);
  return { term: links.view(subject), type: type && links.name(type), summary: links.text(subject, SUMMARIES) };
}

function ofSchema(term: Term): boolean {
  return [NAMESPACES.rdf, NAMESPACES.rdfs, NAMESPACES.owl].some((namespace) => term.startsWith(namespace, 1));
}

function chart(links: Links, { total, largest }: Partitions, patternOf: (term: Term) => Pattern): object {
  const shown = largest.slice(0, MOST_BARS);
  const names = links.apart(shown.map(({ term }) => links.name(term)));
  const bars = shown.map(({ term, count }, i) => ({
    term: names[i],
    count,
    percent: (100 * count) / largest[0].count,
    href: links.browse(patternOf(term)),
  }));
  return { total, bars };
}

/** The classes that the store describes and has most links to. */
const centralClasses = perVersion((graph): Term[] =>
  [
    ...new Set(
      CLASS_TYPES.flatMap((type) => graph.ids(graph.range('posg', graph.id(TYPE), graph.id(type)), CLASSES_RANKED)),
    ),
  ]
    .map((id) => ({ term: graph.term(id), ...graph.range('opsg', id) }))
    .filter(({ term }) => kindOf(term) === IRI && !ofSchema(term))
    .sort((a, b) => b.end - b.start - (a.end - a.start))
    .slice(0, SAMPLES)
    .map(({ term }) => term),
);

/**
 * A member of each large class, the best described first. Where the data is mostly a vocabulary, its central classes,
 * and where nothing has a class, any subjects.
 */
function samples({ graph }: Visit, links: Links): Card[] {
  const worth = (subject: Term): number =>
    Number(links.text(subject, LABELS) !== undefined) + Number(links.text(subject, SUMMARIES) !== undefined);
  const best = (ids: number[]): Term[] =>
    ids
      .map((id) => graph.term(id))
      .filter((term) => kindOf(term) === IRI)
      .sort((a, b) => worth(b) - worth(a));
  const { largest } = summarise(graph).classes;
  const size = (classes: typeof largest): number => classes.reduce((sum, { count }) => sum + count, 0);
  const isVocabulary = size(largest.filter(({ term }) => ofSchema(term))) > VOCABULARY_SHARE * size(largest);
  const members = largest
    .filter(({ term }) => !ofSchema(term))
    .slice(0, CLASSES_SAMPLED)
    .flatMap(({ term }) =>
      best(graph.ids(graph.range('posg', graph.id(TYPE), graph.id(term)), MEMBERS_SAMPLED)).slice(0, 1),
    )
    .sort((a, b) => worth(b) - worth(a));
  const subjects = new Set([
    ...(isVocabulary ? centralClasses(graph) : []),
    ...members,
    ...best(graph.ids(graph.range('spog'), SAMPLES)),
  ]);
  return [...subjects].slice(0, SAMPLES).map((subject) => cardOf(links, subject));
}

/** The index holds the triples of the top folder of the `files` setting. */
export async function homePage(visit: Visit, index: Quad[]): Promise<SiteReply> {
  const { graph, addresses, settings } = visit;
  const { triples, subjects, classes, properties } = summarise(graph);
  const outline = await describeDataset(visit, 'outline');
  const links = new Links(visit);
  const dataset = new Links(visit, tripleSource(outline, storeSource(graph)));
  const downloads = settings.void ? downloadsOf(addresses.root) : [];
  const view = {
    title: settings.void?.pagetitle,
    heading: dataset.text(addresses.dataset, LABELS)?.text ?? siteTitle(visit.request),
    summary: dataset.text(addresses.dataset, SUMMARIES),
    base: addresses.base,
    licences: dataset.source.values(addresses.dataset, [named('dcterms:license')]).map((term) => links.view(term)),
    counts: { triples, subjects, graphs: graph.snapshot.graphs().length },
    classes: chart(links, classes, (object) => ({ predicate: TYPE, object })),
    properties: chart(links, properties, (predicate) => ({ predicate })),
    samples: samples(visit, links),
    folders: index
      .filter(({ predicate }) => predicate === `<${settings.files?.index_property}`)
      .slice(0, MOST_FOLDERS)
      .map(({ object }) => links.view(object)),
    downloads,
    rdfa: outline.map(rdfaOf).join(''),
  };
  return pageReply(visit, 'home', view, downloads.length > 0 ? { Link: alternatesHeader(downloads) } : {});
}
