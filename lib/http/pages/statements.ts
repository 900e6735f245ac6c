// Pages that list the statements matching a pattern: a class's members, a property's values, and fragments.
import { TYPE } from '../../rdf/standard-terms.js';
import { type Matches, match, PAGE_SIZE } from '../fragments/matches.js';
import { type Pattern, POSITIONS, readPageNumber, readPattern, searchForPage } from '../fragments/pattern.js';
import type { SiteOutcome, SiteReply } from '../publishing/exchange.js';
import { downloadsOf, type Visit } from '../publishing/visit.js';
import { SUMMARIES } from '../publishing/vocabulary.js';
import { toUrl } from '../resources/spelling.js';
import { pageReply } from './frame.js';
import { cardOf } from './home.js';
import { Links } from './links.js';
import { byText } from './properties.js';

function paging({ request, addresses }: Visit, total: number, page: number): object {
  const last = Math.max(1, Math.ceil(total / PAGE_SIZE));
  const href = (number: number): string => addresses.root + request.path + toUrl(searchForPage(request.search, number));
  return {
    page,
    last,
    first: page > 2 ? href(1) : undefined,
    previous: page > 1 ? href(Math.min(page - 1, last)) : undefined,
    next: page < last ? href(page + 1) : undefined,
    final: page < last - 1 ? href(last) : undefined,
  };
}

function tableOf(links: Links, { quads }: Matches, columns: (keyof Pattern)[]): object {
  const rows = quads.map((quad) =>
    columns.map((column) => {
      const term = quad[column];
      return term && (column === 'predicate' ? links.name(term) : links.view(term));
    }),
  );
  return { columns, rows };
}

function headingOf(links: Links, pattern: Pattern): { kind: string; title: string } {
  const [subject, predicate, object] = POSITIONS.map(
    (position) => pattern[position] && links.name(pattern[position]).text,
  );
  if (subject !== undefined) return { kind: 'Values', title: predicate ? `${subject}: ${predicate}` : subject };
  if (object === undefined) return { kind: 'Property', title: predicate ?? '' };
  if (pattern.predicate === TYPE) return { kind: 'Class', title: object };
  return { kind: 'Links', title: predicate ? `${predicate}: ${object}` : `Links to ${object}` };
}

export function browsePage(visit: Visit): SiteOutcome {
  const pattern = readPattern(visit.parameters, visit.addresses.home);
  const page = readPageNumber(visit.parameters);
  const bound = POSITIONS.flatMap((position) => (position === 'graph' ? [] : (pattern[position] ?? [])));
  if (bound.length === 0) return { status: 400, problem: 'Give a subject, a predicate or an object to list.' };
  const matches = match(visit.graph, pattern, page, 'merged');
  const links = new Links(visit);
  const columns = POSITIONS.filter((position) => position !== 'graph' && !pattern[position]);
  const onlySubjects = columns.length === 1 && columns[0] === 'subject';
  const cards = onlySubjects ? matches.quads.map(({ subject }) => cardOf(links, subject)) : undefined;
  const topic = pattern.subject ?? pattern.object ?? bound[0];
  return pageReply(visit, 'browse', {
    ...headingOf(links, pattern),
    topic: links.view(topic),
    described: visit.graph.isSubject(topic),
    summary: links.text(topic, SUMMARIES),
    total: matches.total,
    cards: matches.total <= PAGE_SIZE ? cards?.sort((a, b) => byText(a.term, b.term)) : cards,
    table: tableOf(links, matches, columns),
    paging: paging(visit, matches.total, page),
  });
}

export function fragmentPage(visit: Visit, matches: Matches, page: number, withheld: boolean): SiteReply {
  const { graph, parameters, addresses, request } = visit;
  const columns = POSITIONS.filter((position) => position !== 'graph' || graph.hasNamedQuads);
  return pageReply(visit, 'fragment', {
    title: 'Fragments',
    fields: columns.map((name) => ({ name, value: parameters.get(name) ?? '' })),
    total: matches.total,
    withheld,
    table: tableOf(new Links(visit), matches, columns),
    paging: paging(visit, withheld ? 0 : matches.total, page),
    downloads: downloadsOf(addresses.root + request.path + toUrl(request.search)),
  });
}
