// Answers for a resource: the 303 at its IRI, its description, and its page.
import { iri } from '../../rdf/terms.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { browseLink } from '../pages/links.js';
import { resourcePage } from '../pages/resource.js';
import type { Aspect } from '../publishing/addresses.js';
import { redirect, type SiteOutcome, type SiteRefusal, type SiteReply } from '../publishing/exchange.js';
import { alternatesHeader, downloadsOf, type Visit } from '../publishing/visit.js';
import { named } from '../publishing/vocabulary.js';
import { describe } from '../resources/description.js';
import { subjectsOf } from '../resources/hash-iris.js';
import { toUrl } from '../resources/spelling.js';

const LONGEST_IRI_SHOWN = 500;

function notFound({ graph, addresses }: Visit, text: string): SiteRefusal {
  const links = graph.countTriples(graph.range('opsg', graph.id(iri(text))));
  const href = browseLink(addresses.root, { object: iri(text) });
  return {
    status: 404,
    problem: `Nothing here has <${text.length > LONGEST_IRI_SHOWN ? excerpt(text) : text}> as its subject.`,
    link: links > 0 ? { href, text: `See what links to it (${links.toLocaleString('en')})` } : undefined,
  };
}

function seeOther(visit: Visit, text: string): SiteReply {
  const { addresses, wantsPage } = visit;
  const homepage = wantsPage ? addresses.homepageOf(text) : undefined;
  let location = addresses.home + addresses.pathOf(text, wantsPage ? 'page' : 'data');
  if (visit.parameters.has('format')) location += `${location.includes('?') ? '&' : '?'}format=${visit.format.name}`;
  return redirect(303, homepage ? toUrl(homepage) : location, { Vary: 'Accept' });
}

function data(visit: Visit, text: string): Promise<SiteReply> {
  const { addresses, settings } = visit;
  const path = addresses.pathOf(text, 'data');
  const quads = describe(visit.graph, subjectsOf(visit.graph, text));
  if (settings.hypermedia && settings.void) {
    quads.push({ subject: iri(addresses.site + path), predicate: named('void:inDataset'), object: addresses.dataset });
  }
  const page = { href: addresses.root + addresses.pathOf(text, 'page'), mediaType: 'text/html' };
  return visit.rdf(quads, { Link: alternatesHeader([page, ...downloadsOf(addresses.root + path)]) });
}

function answer(visit: Visit, text: string, aspect: Aspect): SiteReply | Promise<SiteReply> {
  if (aspect === 'resource') return seeOther(visit, text);
  return aspect === 'data' ? data(visit, text) : resourcePage(visit, text);
}

/** Any path that is not one of the server's own routes. */
export function answerPath(visit: Visit): SiteOutcome | Promise<SiteOutcome> {
  const { addresses, request } = visit;
  // An IRI may have a query of its own.
  const query = visit.parameters.has('format') ? '' : request.search;
  const found = (query && addresses.locate(request.path + query)) || addresses.locate(request.path);
  if (!found) return notFound(visit, addresses.meant(request.path));
  const homepage = found.aspect === 'page' && addresses.homepageOf(found.text);
  return homepage ? redirect(301, toUrl(homepage)) : answer(visit, found.text, found.aspect);
}

/** /describe, /describe/data and /describe/page. The last always shows the page, so that every resource has one. */
export function answerDescribe(visit: Visit, aspect: Aspect): SiteOutcome | Promise<SiteOutcome> {
  const text = visit.parameters.get('uri')?.trim();
  if (!text) return { status: 400, problem: 'Name the resource to describe, as in /describe?uri=IRI.' };
  return visit.addresses.isResource(text) ? answer(visit, text, aspect) : notFound(visit, text);
}
