// The endpoint's description of itself (https://www.w3.org/TR/sparql11-service-description/).
import type { Request, Response } from 'express';
import { requireFormat } from '../../formats/registry.js';
import { blank, iri, literal, type Quad, type Term } from '../../rdf/terms.js';
import { RDF, XSD_INTEGER } from '../../rdf/vocabulary.js';
import { homeOf } from '../address.js';
import type { AppContext } from '../context.js';
import type { Parameters } from '../parameters.js';
import { asksOnlyIfAbsent, varyOf } from '../reply.js';
import { choicesByAccept, choicesByName, noAcceptableGraph } from './negotiation.js';

const PREFIXES = {
  sd: 'http://www.w3.org/ns/sparql-service-description#',
  formats: 'http://www.w3.org/ns/formats/',
  void: 'http://rdfs.org/ns/void#',
};
const RDF_FORMATS = ['Turtle', 'TriG', 'N-Triples', 'N-Quads', 'RDF_XML', 'JSON-LD', 'RDF_JSON'];
const RESULT_FORMATS = ['JSON', 'XML', 'CSV', 'TSV'].map((name) => `SPARQL_Results_${name}`);

const sd = (name: string): Term => iri(PREFIXES.sd + name);
const format = (name: string): Term => iri(PREFIXES.formats + name);

function describeService({ settings, database }: AppContext, endpoint: Term): Quad[] {
  const quads: Quad[] = [];
  const add = (subject: Term, predicate: Term, ...objects: Term[]): void => {
    for (const object of objects) quads.push({ subject, predicate, object });
  };
  const [type, dataset, graph] = [iri(`${RDF}type`), blank('dataset'), blank('graph')];
  add(endpoint, type, sd('Service'));
  add(endpoint, sd('endpoint'), endpoint);
  add(endpoint, sd('supportedLanguage'), sd('SPARQL10Query'), sd('SPARQL11Query'));
  if (settings.writes_enabled) add(endpoint, sd('supportedLanguage'), sd('SPARQL11Update'));
  add(endpoint, sd('resultFormat'), ...[...RESULT_FORMATS, ...RDF_FORMATS].map(format));
  if (settings.writes_enabled) add(endpoint, sd('inputFormat'), ...[...RDF_FORMATS, 'RDFa'].map(format));
  add(endpoint, sd('feature'), sd('EmptyGraphs'));
  if (settings.union_default_graph) add(endpoint, sd('feature'), sd('UnionDefaultGraph'));
  if (settings.outbound.hosts.length > 0) add(endpoint, sd('feature'), sd('BasicFederatedQuery'));
  add(endpoint, sd('defaultDataset'), dataset);
  add(dataset, type, sd('Dataset'));
  add(dataset, sd('defaultGraph'), graph);
  add(graph, type, sd('Graph'));
  const { spog, gspo } = database.root.trees;
  if (!settings.union_default_graph) {
    add(graph, iri(`${PREFIXES.void}triples`), literal(String(spog.size - gspo.size), XSD_INTEGER));
  }
  return quads;
}

export async function sendDescription(
  context: AppContext,
  request: Request,
  response: Response,
  parameters: Parameters,
): Promise<void> {
  const { graph } = parameters.has('format')
    ? choicesByName(parameters.all('format'))
    : choicesByAccept(request.headers.accept);
  if (!graph) throw noAcceptableGraph();
  const quads = describeService(context, iri(`${homeOf(request, context.settings)}sparql`));
  let body = '';
  for await (const text of requireFormat(graph.name).serialize([quads], { prefixes: PREFIXES })) body += text;
  if (asksOnlyIfAbsent(request)) response.status(304);
  response.setHeader('Content-Type', graph.contentType).setHeader('Vary', varyOf(response)).end(body);
}
