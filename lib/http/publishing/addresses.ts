// The two directions between IRIs and the site's paths: what a path asks for, and where a resource is served.
import { FIRST_BLANK } from '../../rdf/ids.js';
import { iri, type Term, textOf } from '../../rdf/terms.js';
import { type Graph, perVersion } from '../resources/graph.js';
import { hashSubjects } from '../resources/hash-iris.js';
import { isWebIri, spellingsOf, toUrl } from '../resources/spelling.js';
import type { PublishingSettings } from './settings.js';
import { HOMEPAGES } from './vocabulary.js';

export type Aspect = 'resource' | 'data' | 'page';

const ORIGIN = /^https?:\/\/[^/?#]+\//i;
const OWN_ROUTES = /^(?:$|(?:sparql|describe)\/?$|store(?:\/|$)|describe\/(?:data|page)$|-\/|\.well-known\/void$)/i;
/** Paths that a browser would change, or not send whole. */
const UNSTABLE_PATH = /^\/|[?#]|(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i;
const DBPEDIA_FOLDER = 'resource/';
const BASE_SAMPLES = 63;
const HOMEPAGE_CANDIDATES = 20;

/** The origin that most statements are about, by evenly spaced samples. */
const commonestOrigin = perVersion((graph): string | undefined => {
  const rows = graph.rowsBefore(FIRST_BLANK);
  const counts = new Map<string, number>();
  for (let sample = 0; sample < BASE_SAMPLES && rows > 0; sample++) {
    const subject = graph.cursor('spog').at(0, Math.floor(((sample + 0.5) * rows) / BASE_SAMPLES));
    const origin = ORIGIN.exec(textOf(graph.term(subject)))?.[0];
    if (origin) counts.set(origin, (counts.get(origin) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0];
});

export function withFinalSlash(base: string): string {
  return /[/#:]$/.test(base) ? base : `${base}/`;
}

export class Addresses {
  /** The path of the home page. */
  readonly root: string;
  /** The IRI that stands for the home page in RDF: the configured base, or else its address. */
  readonly site: string;
  readonly #graph: Graph;
  readonly #settings: PublishingSettings;

  constructor(
    graph: Graph,
    settings: PublishingSettings,
    readonly home: string,
  ) {
    this.#graph = graph;
    this.#settings = settings;
    this.root = new URL(home).pathname;
    const base = withFinalSlash(settings.base_uri ?? home);
    const parent = settings.layout === 'dbpedia' && base.endsWith(`/${DBPEDIA_FOLDER}`);
    this.site = parent ? base.slice(0, -DBPEDIA_FOLDER.length) : base;
  }

  /** What the IRIs of the resources with paths of their own start with. */
  get base(): string {
    return this.#settings.base_uri === undefined ? (commonestOrigin(this.#graph) ?? this.site) : this.site;
  }

  get dataset(): Term {
    return iri(`${this.site.replace(/#$/, '')}#dataset-0`);
  }

  /** Whether the IRI is a subject, or the document of hash IRIs that are. */
  isResource(text: string): boolean {
    return this.#graph.isSubject(iri(text)) || hashSubjects(this.#graph, text).length > 0;
  }

  /** A resource whose own IRI ends in /data or /page comes before the description or page of a shorter one. */
  locate(path: string): { text: string; aspect: Aspect } | undefined {
    const candidates = this.#readings(path).flatMap(([resourcePath, aspect]) =>
      this.#irisAt(resourcePath).map((text) => ({ text, aspect })),
    );
    // Subjects come before documents of hash IRIs, which are dearer to find.
    return (
      candidates.find(({ text }) => this.#graph.isSubject(iri(text))) ??
      candidates.find(({ text }) => this.isResource(text))
    );
  }

  /** The IRI that a path which found nothing most likely meant. */
  meant(path: string): string {
    const [resourcePath] = this.#readings(path).at(-1) ?? [path];
    const iris = this.#irisAt(resourcePath);
    return iris.find((text) => this.#graph.id(iri(text))) ?? iris[0];
  }

  /** Where a description or page is, below the home page: beside the resource if that path leads back to it. */
  pathOf(text: string, aspect: 'data' | 'page'): string {
    const own = text.startsWith(this.base) ? toUrl(text.slice(this.base.length)) : '';
    const dbpedia = this.#settings.layout === 'dbpedia' && own.startsWith(DBPEDIA_FOLDER);
    const path = dbpedia ? `${aspect}/${own.slice(DBPEDIA_FOLDER.length)}` : `${own}/${aspect}`;
    const rivals = [...this.#irisAt(path), ...this.#irisBefore(text, own)];
    // As a mere document, the rival would win if this is one too.
    const contested = !this.#graph.isSubject(iri(text)) && rivals.some((rival) => this.isResource(rival));
    const usable =
      !contested && !UNSTABLE_PATH.test(path) && !this.#isOwnRoute(path) && this.#irisAt(own).includes(text);
    return usable && !rivals.some((rival) => this.#graph.isSubject(iri(rival))) ? path : describePath(text, aspect);
  }

  /** Where the site's own links lead: to a page that never sends the reader away. */
  pageLink(text: string): string {
    return this.root + (this.homepageOf(text) ? describePath(text, 'page') : this.pathOf(text, 'page'));
  }

  /** The page elsewhere that browsers are sent to, if there is one. */
  homepageOf(text: string): string | undefined {
    if (!this.#settings.follow_homepage) return undefined;
    return HOMEPAGES.flatMap((predicate) => this.#graph.objects(iri(text), predicate, HOMEPAGE_CANDIDATES))
      .filter((term) => term.startsWith('<'))
      .map(textOf)
      .find((target) => isWebIri(target) && !this.#leadsBack(target));
  }

  /** Whether an address is that of a resource or page here, from which the browser could be sent round in a circle. */
  #leadsBack(target: string): boolean {
    const [address] = target.split('#');
    const start = [this.home, this.site].find((base) => address.startsWith(base));
    return start !== undefined && this.locate(toUrl(address.slice(start.length))) !== undefined;
  }

  #isOwnRoute(path: string): boolean {
    return OWN_ROUTES.test(path) || `/${path}` === this.#settings.fragments?.fragments_path;
  }

  #readings(path: string): [resourcePath: string, aspect: Aspect][] {
    const readings: [string, Aspect][] = [[path, 'resource']];
    for (const aspect of ['data', 'page'] as const) {
      if (this.#settings.layout === 'dbpedia' && path.startsWith(`${aspect}/`)) {
        readings.push([DBPEDIA_FOLDER + path.slice(aspect.length + 1), aspect]);
      }
      if (path.endsWith(`/${aspect}`)) readings.push([path.slice(0, -aspect.length - 1), aspect]);
    }
    return readings;
  }

  /** A base with a path of its own is also found under that path, as it is when no proxy strips it. */
  #irisAt(path: string): string[] {
    const bases = new Set([this.base, this.site, ORIGIN.exec(this.base)?.[0] ?? this.base]);
    return [...bases].flatMap((base) => spellingsOf(path).map((spelling) => base + spelling));
  }

  /** The IRIs that a path would find in preference to this one. */
  #irisBefore(text: string, path: string): string[] {
    const iris = this.#irisAt(path);
    return iris.slice(0, Math.max(0, iris.indexOf(text)));
  }
}

function describePath(text: string, aspect: 'data' | 'page'): string {
  return `describe/${aspect}?uri=${encodeURIComponent(text)}`;
}
