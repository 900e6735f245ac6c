// The SPARQL Protocol (https://www.w3.org/TR/sparql11-protocol/): finds the operation in a request and hands it on.
import type { NextFunction, Request, Response } from 'express';
import { UPDATE, isSmallUpdate } from '../../engine/tasks/names.js';
import { charsetOf, mediaTypeOf, readText, type SizeLimit, tooLarge } from '../body.js';
import type { AppContext } from '../context.js';
import { reachVersion } from '../min-version.js';
import { Parameters } from '../parameters.js';
import { HttpError, methodNotAllowed } from '../problems.js';
import { signalOf } from '../reply.js';
import { refuseVersion, VERSION_HEADER } from '../versions.js';
import { sendDescription } from './description.js';
import { prefersPage } from './negotiation.js';
import { answerQuery, baseOf, datasetOf } from './query.js';

const FORM = 'application/x-www-form-urlencoded';
const QUERY = 'application/sparql-query';
const UPDATE_TYPE = 'application/sparql-update';
const METHODS = ['GET', 'HEAD', 'POST', 'OPTIONS'];

async function runUpdate(
  context: AppContext,
  request: Request,
  response: Response,
  parameters: Parameters,
  text: string,
): Promise<void> {
  const { database, settings, taskSettings, access } = context;
  response.locals.route = 'update';
  access.checkWrite(request);
  refuseVersion(parameters);
  const dataset = datasetOf(parameters, 'using-graph-uri', 'using-named-graph-uri');
  const counts = await database.write(
    UPDATE,
    { text, baseIRI: baseOf(request, settings), dataset },
    {
      settings: taskSettings,
      timeout: parameters.timeout(settings.timeout),
      small: isSmallUpdate(text),
      text,
      signal: signalOf(response),
    },
  );
  response.setHeader(VERSION_HEADER, database.root.version);
  response.json(counts);
}

export function sparqlEndpoint(
  context: AppContext,
): (request: Request, response: Response, next: NextFunction) => Promise<void> | undefined {
  const { settings, access } = context;
  const queryLimit: SizeLimit = { bytes: settings.max_query_size, setting: 'max_query_size' };
  const updateLimit: SizeLimit = { bytes: settings.max_update_size, setting: 'max_update_size' };

  function answer(
    request: Request,
    response: Response,
    next: NextFunction,
    parameters: Parameters,
    query: string,
  ): void {
    if (Buffer.byteLength(query) > queryLimit.bytes) throw tooLarge(queryLimit);
    answerQuery(context, request, response, next, parameters, query);
  }

  function get(request: Request, response: Response, next: NextFunction): Promise<void> | undefined {
    const parameters = new Parameters(request.url);
    if (parameters.has('update')) throw new HttpError('INVALID_ARGUMENT', 'An update must be sent by POST.');
    const query = parameters.one('query');
    if (query !== undefined) return void answer(request, response, next, parameters, query);
    // A browser goes on to the editor.
    if (prefersPage(request.headers.accept)) return void next();
    return sendDescription(context, request, response, parameters);
  }

  async function post(request: Request, response: Response, next: NextFunction): Promise<void> {
    const parameters = new Parameters(request.url);
    const type = mediaTypeOf(request);
    if (type !== FORM && type !== QUERY && type !== UPDATE_TYPE) {
      throw new HttpError('UNSUPPORTED_MEDIA_TYPE', `The Content-Type must be ${FORM}, ${QUERY} or ${UPDATE_TYPE}.`);
    }
    if (type === UPDATE_TYPE) access.checkWrite(request);
    const charset = charsetOf(request);
    // Only those who may write can make the server hold a large body.
    const body = await readText(
      request,
      charset,
      type !== QUERY && access.mayWrite(request) ? updateLimit : queryLimit,
    );
    if (type === FORM) parameters.addForm(body, charset);
    else parameters.add(type === QUERY ? 'query' : 'update', body);
    const behind = type === FORM ? reachVersion(context.database, parameters) : undefined;
    if (behind) await behind;

    const [query, update] = [parameters.one('query'), parameters.one('update')];
    if (update !== undefined && query === undefined) return runUpdate(context, request, response, parameters, update);
    if (update !== undefined || query === undefined) {
      throw new HttpError('INVALID_ARGUMENT', 'Give either a "query" or an "update" parameter.');
    }
    answer(request, response, next, parameters, query);
  }

  return (request, response, next) => {
    const { method } = request;
    if (method === 'GET' || method === 'HEAD') return get(request, response, next);
    if (method === 'POST') return post(request, response, next);
    if (method !== 'OPTIONS') throw methodNotAllowed(METHODS);
    return void response.writeHead(204, { Allow: METHODS.join(', ') }).end();
  };
}
