// The Graph Store Protocol (https://www.w3.org/TR/sparql11-http-rdf-update/), and the same for the whole dataset.
import { randomUUID } from 'node:crypto';
import type { OutgoingHttpHeaders } from 'node:http';
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import type { Job } from '../../engine/pool/job.js';
import type { Precondition } from '../../engine/tasks/graph-store.js';
import { CHANGE_GRAPH, DUMP } from '../../engine/tasks/names.js';
import { formatByMediaType, WRITABLE_FORMATS } from '../../formats/registry.js';
import { checkIri, excerpt } from '../../rdf/valid-terms.js';
import type { Root } from '../../store/root.js';
import { homeOf } from '../address.js';
import { mediaTypeOf } from '../body.js';
import type { AppContext } from '../context.js';
import { Parameters } from '../parameters.js';
import { HttpError, methodNotAllowed } from '../problems.js';
import { acceptsGzip, INERT_XML, listsTag, PATIENCE_MS, Reply, signalOf, varyOf } from '../reply.js';
import { choicesByName, graphByAccept, noAcceptableGraph } from '../sparql/negotiation.js';
import { askedRoot, refuseVersion, VERSION_HEADER } from '../versions.js';
import { receiveUploads } from './upload.js';

const METHODS = ['GET', 'HEAD', 'PUT', 'POST', 'DELETE', 'OPTIONS'];
const ACTIONS: Partial<Record<string, 'replace' | 'add' | 'delete'>> = {
  PUT: 'replace',
  POST: 'add',
  DELETE: 'delete',
};
const WRITE_PARAMETERS = ['base', 'skip-errors', 'timeout', 'format', 'min-version'];
const NAME_A_GRAPH = 'name it with ?graph=IRI or ?default';
const QUAD_FORMATS = WRITABLE_FORMATS.filter((format) => format.graphs);

/** An IRI, `default`, or undefined for the whole dataset. */
function targetOf(request: Request, parameters: Parameters, home: string): string | undefined {
  const direct = /^\/store\/./.test(request.path) ? home + request.path.slice(1) : undefined;
  const targets = [direct, parameters.one('graph'), parameters.has('default') ? 'default' : undefined];
  const [target, another] = targets.filter((given) => given !== undefined);
  if (another !== undefined) throw new HttpError('INVALID_ARGUMENT', 'Name the graph in only one way.');
  if (target !== undefined && !parameters.has('default')) checkIri(target);
  return target;
}

/** Without this, a PUT that misspells `graph` would replace the whole dataset. */
function refuseStrayParameters(parameters: Parameters): void {
  const stray = parameters.names().find((name) => !WRITE_PARAMETERS.includes(name));
  if (stray === undefined) return;
  const problem = `There is no parameter "${excerpt(stray)}". For one graph, ${NAME_A_GRAPH}.`;
  throw new HttpError('INVALID_ARGUMENT', problem);
}

/** How the tags of all representations of one version start. */
function tagStart({ version, time }: Root): string {
  return `"${version}-${time}-`;
}

/** Throws if it fails already. The writer checks it again. */
function preconditionOf(root: Root, match: string | undefined, noneMatch?: string): Precondition {
  const listed = match !== undefined && match !== '*';
  if ((listed && !match.includes(tagStart(root))) || noneMatch?.includes(tagStart(root))) {
    throw new HttpError('PRECONDITION_FAILED', 'The version of the store is not the one that the request asks for.');
  }
  return { version: listed ? root.version : undefined, mustExist: match !== undefined, mustBeNew: noneMatch === '*' };
}

function read(
  context: AppContext,
  request: Request,
  response: Response,
  next: NextFunction,
  parameters: Parameters,
  graph?: string,
): void {
  const { database, taskSettings } = context;
  const asked = askedRoot(database, parameters);
  const root = asked ?? database.root;
  const hasNamedGraphs = graph === undefined && root.trees.gspo.size > 0;
  // A client that takes anything gets quads for the dataset. It can have triples as long as they leave nothing out.
  const choice = parameters.has('format')
    ? choicesByName(parameters.all('format')).graph
    : ((graph === undefined ? graphByAccept(request.headers.accept, QUAD_FORMATS) : undefined) ??
      (hasNamedGraphs ? undefined : graphByAccept(request.headers.accept)));
  if (hasNamedGraphs && !QUAD_FORMATS.some(({ name }) => name === choice?.name))
    throw noAcceptableGraph(QUAD_FORMATS, ` For one graph, ${NAME_A_GRAPH}.`);
  if (!choice) throw noAcceptableGraph();
  preconditionOf(root, request.headers['if-match']);

  const tagOf = (shown: Root): string => `${tagStart(shown)}${choice.name}${acceptsGzip(request) ? '-gzip' : ''}"`;
  if (listsTag(request.headers['if-none-match'], tagOf(root))) {
    return void response
      .writeHead(304, { ETag: tagOf(root), Vary: varyOf(response), [VERSION_HEADER]: root.version })
      .end();
  }
  const headersOf = (_label: string, job: Job): OutgoingHttpHeaders => ({
    'Content-Type': choice.contentType,
    ETag: tagOf(job.root as Root),
    [VERSION_HEADER]: job.root?.version,
    Vary: varyOf(response),
    'X-Content-Type-Options': 'nosniff',
    ...(choice.name === 'rdfxml' && INERT_XML),
  });
  const reply = new Reply(request, response, headersOf, next);
  // A dump has an end, so it gets no time limit for as long as the client keeps reading.
  const options = { settings: taskSettings, patience: PATIENCE_MS, text: `GET ${graph ?? 'the dataset'}` };
  reply.follow(database.start(DUMP, { graph, format: choice.name }, { ...options, version: asked?.version }, reply));
}

async function write(
  context: AppContext,
  request: Request,
  response: Response,
  parameters: Parameters,
  target?: string,
): Promise<void> {
  const { database, settings, taskSettings, access } = context;
  access.checkWrite(request);
  refuseVersion(parameters);
  if (target === undefined) refuseStrayParameters(parameters);
  const action = ACTIONS[request.method] ?? 'add';
  if (action === 'delete' && target === undefined) {
    throw new HttpError(
      'INVALID_ARGUMENT',
      'Name the graph to delete with ?graph=IRI or ?default. DROP ALL empties the store.',
    );
  }
  const home = homeOf(request, settings);
  const minted = action === 'add' && target === undefined && formatByMediaType(mediaTypeOf(request))?.graphs === false;
  const graph = minted ? `${home}store/${randomUUID()}` : target;
  const precondition = preconditionOf(database.root, request.headers['if-match'], request.headers['if-none-match']);
  const base = parameters.one('base');
  const skipErrors = parameters.flag('skip-errors');
  const fallbackBase = graph === undefined || graph === 'default' ? (settings.base_uri ?? home) : graph;
  const signal = signalOf(response);
  const spool = database.spool();
  try {
    const uploads = action === 'delete' ? [] : await receiveUploads(request, spool);
    const inputs = uploads.map((upload) => ({ ...upload, baseIRI: base ?? upload.baseIRI ?? fallbackBase }));
    const args = { action, graph, inputs, precondition, skipErrors };
    const options = { settings: taskSettings, text: `${request.method} ${graph ?? 'the dataset'}`, signal };
    const { created, counts } = await database.write(CHANGE_GRAPH, args, options);
    response.setHeader(VERSION_HEADER, database.root.version);
    if (minted) response.setHeader('Location', graph as string);
    if (counts) response.status(created ? 201 : 200).json(counts);
    else response.status(204).end();
  } finally {
    await spool.close();
  }
}

export function graphStore(context: AppContext): RequestHandler {
  return (request, response, next) => {
    response.locals.route = 'store';
    if (!METHODS.includes(request.method)) throw methodNotAllowed(METHODS);
    if (request.method === 'OPTIONS') return void response.writeHead(204, { Allow: METHODS.join(', ') }).end();
    const parameters = new Parameters(request.url);
    const target = targetOf(request, parameters, homeOf(request, context.settings));
    if (ACTIONS[request.method]) return write(context, request, response, parameters, target);
    return read(context, request, response, next, parameters, target);
  };
}
