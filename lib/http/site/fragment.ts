// A page of a triple or quad pattern fragment, with its count and controls:
// https://www.hydra-cg.com/spec/latest/triple-pattern-fragments/
import { iri, type Quad, type Term } from '../../rdf/terms.js';
import { fragmentControls, fragmentsAddress } from '../fragments/controls.js';
import { match, PAGE_SIZE } from '../fragments/matches.js';
import { DEFAULT_GRAPH_NAME, readPageNumber, readPattern, searchForPage, skolemise } from '../fragments/pattern.js';
import { fragmentPage } from '../pages/statements.js';
import type { SiteReply } from '../publishing/exchange.js';
import { distinctTriples, integer, statements } from '../publishing/statements.js';
import type { Visit } from '../publishing/visit.js';
import { named } from '../publishing/vocabulary.js';
import { toUrl } from '../resources/spelling.js';

function metadata(visit: Visit, total: number, page: number, withheld: boolean): Quad[] {
  const address = fragmentsAddress(visit);
  const search = toUrl(visit.request.search);
  const [dataset, self] = [iri(`${address}#dataset`), iri(address + search)];
  const pageAt = (number: number): Term => iri(address + searchForPage(search, number));
  const quads = [
    ...statements(dataset, { 'rdf:type': [named('void:Dataset'), named('hydra:Collection')], 'void:subset': self }),
    ...fragmentControls(visit, dataset),
    ...statements(self, {
      'rdf:type': named('hydra:PartialCollectionView'),
      'dcterms:source': dataset,
      'void:triples': integer(total),
      'hydra:totalItems': integer(total),
      'hydra:itemsPerPage': integer(PAGE_SIZE),
      'hydra:first': pageAt(1),
      'hydra:previous': page > 1 ? pageAt(page - 1) : [],
      'hydra:next': !withheld && page * PAGE_SIZE < total ? pageAt(page + 1) : [],
    }),
  ];
  if (!visit.format.graphs) return quads;
  // Where the format allows, a graph of their own keeps these apart from the data.
  const graph = iri(`${address}${search}#metadata`);
  return [...statements(graph, { 'foaf:primaryTopic': [self, dataset] }), ...quads].map((quad) => ({ ...quad, graph }));
}

export function answerFragment(visit: Visit): SiteReply | Promise<SiteReply> {
  const { home } = visit.addresses;
  const pattern = readPattern(visit.parameters, home);
  const page = readPageNumber(visit.parameters);
  const { total, quads } = match(visit.graph, pattern, page, 'each');
  const unbound = Object.entries(pattern).every(
    ([position, term]) => position === 'graph' && term === DEFAULT_GRAPH_NAME,
  );
  const withheld = unbound && visit.settings.fragments?.allow_dump_dataset === false;
  const shown = withheld ? [] : quads;
  if (visit.wantsPage) return fragmentPage(visit, { total, quads: shown }, page, withheld);
  const data = shown.map(({ subject, predicate, object, graph }) => ({
    subject: skolemise(subject, home),
    predicate,
    object: skolemise(object, home),
    graph: graph && skolemise(graph, home),
  }));
  const expressible = visit.format.graphs ? data : distinctTriples(data);
  return visit.rdf([...metadata(visit, total, page, withheld), ...expressible]);
}
