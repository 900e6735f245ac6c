// Answers a query that came over HTTP.
import type { OutgoingHttpHeaders } from 'node:http';
import type { NextFunction, Request, Response } from 'express';
import { EXPLANATION_FORMATS, explanationFormat } from '../../engine/explain-formats.js';
import type { Job } from '../../engine/pool/job.js';
import { EXPLAIN, QUERY, VOLATILE } from '../../engine/tasks/names.js';
import type { Dataset } from '../../sparql/algebra.js';
import type { Root } from '../../store/root.js';
import { homeOf } from '../address.js';
import type { AppContext } from '../context.js';
import type { Parameters } from '../parameters.js';
import { HttpError } from '../problems.js';
import { INERT_XML, listsTag, PATIENCE_MS, Reply, varyOf } from '../reply.js';
import type { Settings } from '../settings.js';
import { askedRoot, VERSION_HEADER } from '../versions.js';
import { type Choice, type Choices, choicesByAccept, choicesByName } from './negotiation.js';

export function datasetOf(parameters: Parameters, defaults: string, named: string): Dataset | undefined {
  if (!parameters.has(defaults) && !parameters.has(named)) return undefined;
  const dataset = { defaultGraphs: parameters.iris(defaults), namedGraphs: parameters.iris(named) };
  return dataset.defaultGraphs.length + dataset.namedGraphs.length > 0 ? dataset : undefined;
}

/** What relative IRIs in a query or an update are resolved against. */
export function baseOf(request: Request, settings: Settings): string {
  return settings.base_uri ?? `${homeOf(request, settings)}sparql`;
}

/** It is weak, since rows may come in another order. The time tells apart databases that have the same version. */
function tagOf({ version, time }: Root, { results, graph }: Choices, settings: Settings): string {
  return `W/"${version}-${time}-${results?.name ?? ''}-${graph?.name ?? ''}${settings.union_default_graph ? '-union' : ''}"`;
}

export function answerQuery(
  { database, settings, taskSettings }: AppContext,
  request: Request,
  response: Response,
  next: NextFunction,
  parameters: Parameters,
  text: string,
): void {
  response.locals.route = 'query';
  const asked = askedRoot(database, parameters);
  const baseIRI = baseOf(request, settings);
  const dataset = datasetOf(parameters, 'default-graph-uri', 'named-graph-uri');
  const options = {
    settings: taskSettings,
    timeout: parameters.timeout(settings.timeout),
    patience: PATIENCE_MS,
    version: asked?.version,
    text,
  };

  const explain = parameters.one('explain');
  if (explain) {
    if (explain !== 'plan' && explain !== 'analyze')
      throw new HttpError('INVALID_ARGUMENT', '"explain" must be plan or analyze.');
    const format = explanationFormat(parameters.one('format') || 'json');
    const headers = {
      'Content-Type': EXPLANATION_FORMATS[format],
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
    };
    const reply = new Reply(request, response, (_, job) => ({ ...headers, [VERSION_HEADER]: job.root?.version }), next);
    return reply.follow(
      database.start(EXPLAIN, { text, baseIRI, dataset, analyze: explain === 'analyze', format }, options, reply),
    );
  }

  const choices = parameters.all('format')[0]
    ? choicesByName(parameters.all('format'))
    : choicesByAccept(request.headers.accept);
  const cacheable = request.method !== 'POST';
  if (cacheable && request.headers['if-none-match'] !== undefined) {
    const root = asked ?? database.root;
    const tag = tagOf(root, choices, settings);
    if (listsTag(request.headers['if-none-match'], tag))
      return void response.writeHead(304, { ETag: tag, Vary: varyOf(response), [VERSION_HEADER]: root.version }).end();
  }
  const headersOf = (label: string, job: Job): OutgoingHttpHeaders => {
    const { name, contentType } = (label.startsWith('graph') ? choices.graph : choices.results) as Choice;
    const headers: OutgoingHttpHeaders = {
      'Content-Type': contentType,
      Vary: varyOf(response),
      [VERSION_HEADER]: job.root?.version,
      'X-Content-Type-Options': 'nosniff',
    };
    if (cacheable && !label.endsWith(VOLATILE)) headers.ETag = tagOf(job.root as Root, choices, settings);
    if (name === 'csv-spreadsheet') headers['Content-Disposition'] = 'attachment; filename="results.csv"';
    return name === 'rdfxml' ? { ...headers, ...INERT_XML } : headers;
  };
  const args = { text, baseIRI, dataset, resultFormat: choices.results?.name, graphFormat: choices.graph?.name };
  const reply = new Reply(request, response, headersOf, next);
  reply.follow(database.start(QUERY, args, options, reply));
}
