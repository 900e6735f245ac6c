// The published site in express: its assets, its error page, and the hand-over of every other request to a worker.
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { type ErrorRequestHandler, type Request, type Response, Router } from 'express';
import Negotiator from 'negotiator';
import type { Database } from '../../engine/database.js';
import type { JobOptions } from '../../engine/pool/job.js';
import { taskName } from '../../engine/threads.js';
import { TrefoilError } from '../../rdf/errors.js';
import { homeOf } from '../address.js';
import type { AppContext } from '../context.js';
import { pageReply } from '../pages/frame.js';
import { HttpError, methodNotAllowed, problemOf } from '../problems.js';
import type { SiteRefusal, SiteReply } from '../publishing/exchange.js';
import { expiryHeaders, parseExpiry } from '../publishing/expires.js';
import { type PublishingSettings, publishingShape } from '../publishing/settings.js';
import { asksOnlyIfAbsent, listsTag, signalOf } from '../reply.js';
import type { Settings } from '../settings.js';
import { VERSION_HEADER } from '../versions.js';
import type { answerSite } from './answer.js';
import { assetsRouter } from './assets.js';

const ANSWER = taskName<typeof answerSite>(new URL('answer.js', import.meta.url), 'answerSite');
const CODES = { 400: 'INVALID_ARGUMENT', 404: 'NOT_FOUND', 500: 'IO' } as const;
const ASSETS = '/-/assets';
const MOST_LANGUAGES = 10;
const SPARQL_PARAMETER = /[?&](?:query|update)=/;
/** Where people look for an endpoint. */
const ENDPOINT_GUESS = /(?:^|\/)(?:sparql|query|update|endpoint)\/?$|^\/store(?:\/|$)/i;

class Refusal extends HttpError {
  readonly link: SiteRefusal['link'];

  constructor({ status, problem, link }: SiteRefusal) {
    super(CODES[status], problem);
    this.link = link;
  }
}

/** Leaves out the tokens, among all else that a worker or a template has no use for. */
function publishingPartOf(settings: Settings): PublishingSettings {
  const keys = new Set([...Object.keys(publishingShape), 'base_uri', 'endpoint']);
  return Object.fromEntries(Object.entries(settings).filter(([key]) => keys.has(key))) as PublishingSettings;
}

/** A mistyped path stops the start, rather than failing each request that needs it. */
function checkPaths({ files, pages, endpoint, add_void, void: section, outbound }: Settings): void {
  const paths = [
    ['files.base_dir', files?.base_dir, 'folder'],
    ['pages.views', pages?.views, 'folder'],
    ['endpoint.examples', endpoint?.examples, 'folder'],
    ['add_void.file', add_void?.file, 'file'],
    ['void.add_void.file', section?.add_void?.file, 'file'],
    ...Object.values(outbound.contexts ?? {}).map((path) => ['outbound.contexts', path, 'file']),
  ];
  for (const [key, path, kind] of paths) {
    if (path === undefined || statSync(path, { throwIfNoEntry: false })?.isDirectory() === (kind === 'folder'))
      continue;
    throw new TrefoilError('INVALID_SETTING', `The setting "${key}" must name a ${kind}, and ${path} is not one.`);
  }
}

/** For a request that seems to be meant for the endpoint or the graph store. */
function directions(request: Request, settings: Settings): string {
  if (!settings.endpoint) return '/sparql and /store are off, since the settings have no "endpoint" section.';
  const home = homeOf(request, settings);
  return `Queries and updates go to ${home}sparql, and uploads to ${home}store.`;
}

function languagesOf(request: Request): string[] {
  return new Negotiator(request)
    .languages()
    .filter((tag) => tag !== '*')
    .slice(0, MOST_LANGUAGES)
    .map((tag) => tag.toLowerCase());
}

function setHeaders(response: Response, { Vary, ...headers }: SiteReply['headers']): void {
  if (Vary) response.vary(Vary);
  for (const [name, value] of Object.entries(headers)) if (value !== '') response.setHeader(name, value);
  response.setHeader('X-Content-Type-Options', 'nosniff');
}

function send(request: Request, response: Response, { status, headers, body }: SiteReply): void {
  setHeaders(response, headers);
  if (status === 200) {
    // A tag of the content stays right when files, settings or templates change, and across unrelated writes.
    const digest = createHash('sha1').update(headers['Content-Type']).update(body).digest('base64url');
    response.setHeader('ETag', `W/"${digest}"`);
    if (asksOnlyIfAbsent(request) || listsTag(request.headers['if-none-match'], `"${digest}"`))
      return void response.status(304).end();
  }
  response.status(status).setHeader('Content-Length', Buffer.byteLength(body)).end(body);
}

/** Has a worker make the home page and drop it, so that the first visitor finds its code loaded and its counts made. */
export async function prepareSite(
  database: Database,
  settings: Settings,
  options: JobOptions & { signal: AbortSignal },
): Promise<void> {
  const request = { home: 'http://localhost/', path: '', search: '', accept: 'text/html', languages: [] };
  await database.read(ANSWER, { ...request, settings: publishingPartOf(settings) }, options);
}

/** Takes every request that reaches it. */
export function siteRouter({ database, settings, taskSettings }: AppContext): Router {
  const own = publishingPartOf(settings);
  checkPaths(settings);
  const expiry = own.expires === undefined ? undefined : parseExpiry(own.expires);
  const router = Router({ caseSensitive: true }).use(ASSETS, assetsRouter(own.pages?.views));
  // Browsers ask for this beside anything that is not a page.
  router.get('/favicon.ico', (request, response) =>
    response.redirect(`${homeOf(request, settings)}-/assets/trefoil.svg`),
  );
  return router.use(async (request, response) => {
    if (request.method !== 'GET' && request.method !== 'HEAD')
      throw methodNotAllowed(['GET', 'HEAD'], directions(request, settings));
    const hasQuery = SPARQL_PARAMETER.test(request.url);
    // A client could take the VoID description for the answer to its query.
    if (hasQuery && request.path === '/') throw new HttpError('INVALID_ARGUMENT', directions(request, settings));
    const { version } = database.root;
    const outcome = await database.read(
      ANSWER,
      {
        settings: own,
        home: homeOf(request, settings),
        path: request.path.slice(1),
        search: /\?.*/s.exec(request.url)?.[0] ?? '',
        accept: request.headers.accept,
        languages: languagesOf(request),
      },
      {
        settings: taskSettings,
        timeout: settings.timeout * 1000,
        signal: signalOf(response),
        version,
        text: `GET ${request.path}`,
      },
    );
    response.setHeader(VERSION_HEADER, version);
    if ('problem' in outcome) {
      const astray = outcome.status === 404 && (hasQuery || ENDPOINT_GUESS.test(request.path));
      throw new Refusal(
        astray ? { ...outcome, problem: `${outcome.problem} ${directions(request, settings)}` } : outcome,
      );
    }
    if (outcome.modified !== undefined) response.set('Last-Modified', new Date(outcome.modified).toUTCString());
    if (expiry) response.set(expiryHeaders(expiry, Date.now(), outcome.modified ?? database.root.time));
    else response.set('Cache-Control', 'no-cache');
    send(request, response, outcome);
  });
}

/** Shows a browser the error as a page, and passes on those of other clients. */
export function errorPage({ settings }: AppContext): ErrorRequestHandler {
  const own = publishingPartOf(settings);
  return (error: unknown, request, response, next) => {
    const problem = problemOf(error);
    const wanted = new Negotiator(request).mediaType(['application/problem+json', 'application/json', 'text/html']);
    // Whoever may not read the site is not shown its name either.
    if (wanted !== 'text/html' || problem.status === 401) return next(error);
    try {
      const frame = { settings: own, home: homeOf(request, settings), languages: languagesOf(request) };
      const link = error instanceof Refusal ? error.link : undefined;
      send(request, response, {
        ...pageReply({ request: frame }, 'error', { ...problem, link }),
        status: problem.status,
      });
    } catch {
      // The error may be that the address or a template is wrong.
      next(error);
    }
  };
}
