// What every request passes first: the journal, CORS, the read token, and the endpoint. The time of a small query is
// mostly that of the way to it, so a server of our own calls this before express, which then sees only the rest.
import type { IncomingMessage, RequestListener } from 'node:http';
import cors from 'cors';
import type { Express, NextFunction, Request, RequestHandler, Response } from 'express';
import type { AppContext } from './context.js';
import type { Journal } from './journal.js';
import { reachVersionOf } from './min-version.js';
import type { Settings } from './settings.js';
import { sparqlEndpoint } from './sparql/endpoint.js';

type Front = (request: Request, response: Response, next: NextFunction) => void;

const ENDPOINT = /^(?:https?:\/\/[^/]*)?\/sparql\/?(?:\?|$)/;

const fronts = new WeakMap<Express, Front>();
/** The requests that have been through the front already, with the error that it ended in, if any. */
const passed = new WeakMap<IncomingMessage, unknown>();

function allowOrigins(section: NonNullable<Settings['cors']>): RequestHandler {
  const unlessAll = (names: string[] | undefined): string[] | undefined => (names?.includes('*') ? undefined : names);
  return cors({
    origin: unlessAll(section.origins) ?? '*',
    methods: unlessAll(section.methods) ?? ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'],
    allowedHeaders: unlessAll(section.headers),
    exposedHeaders: section.expose_headers,
    maxAge: section.max_age,
    credentials: section.credentials,
  });
}

export function mountFront(app: Express, context: AppContext, journal: Journal): void {
  const { database, settings, access } = context;
  const crossOrigin = settings.cors && allowOrigins(settings.cors);
  const endpoint = settings.endpoint && sparqlEndpoint(context);
  const admit = (request: Request, response: Response, next: NextFunction, current = false): void => {
    try {
      access.checkRead(request);
      const behind = current ? undefined : reachVersionOf(database, request);
      if (behind) return void behind.then(() => admit(request, response, next, true), next);
      if (endpoint && ENDPOINT.test(request.url)) return void endpoint(request, response, next)?.catch(next);
    } catch (error) {
      return next(error);
    }
    next();
  };
  const front: Front = (request, response, next) => {
    journal.watch(request, response);
    // A browser's preflight request carries no token.
    if (crossOrigin) void crossOrigin(request, response, () => admit(request, response, next));
    else admit(request, response, next);
  };
  fronts.set(app, front);
  app.use((request, response, next) =>
    passed.has(request) ? next(passed.get(request)) : front(request, response, next),
  );
}

/** For a server whose requests and responses are made with the app's prototypes. */
export function listenerOf(app: Express): RequestListener {
  const front = fronts.get(app) as Front;
  return (incoming, outgoing) => {
    const request = incoming as Request;
    const response = outgoing as Response;
    request.originalUrl = request.url;
    request.baseUrl = '';
    request.res = response;
    response.locals = {};
    front(request, response, (error?: unknown) => {
      passed.set(request, error);
      app(request, response);
    });
  };
}
