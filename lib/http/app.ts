// The express app: what every request passes, and the routes in the order that they are tried.
import compression from 'compression';
import cors from 'cors';
import express, { type Express, type RequestHandler } from 'express';
import type { Logger } from 'pino';
import type { Database } from '../engine/database.js';
import { Access } from './access.js';
import type { AppContext } from './context.js';
import { graphStore } from './graph-store/routes.js';
import { Metrics, type Route } from './metrics.js';
import { operationsRouter } from './operations.js';
import { noteProblem, sendProblem } from './problems.js';
import { errorPage, siteRouter } from './publishing/site.js';
import { COMPRESS_FROM_BYTES } from './reply.js';
import { type Settings, taskSettingsOf } from './settings.js';
import { sparqlEndpoint } from './sparql/endpoint.js';

/** Logs and counts each request once it is over. The log leaves out parameters and headers, which may hold secrets. */
function observe(log: Logger, metrics: Metrics): RequestHandler {
  return (request, response, next) => {
    const started = performance.now();
    response.on('close', () => {
      const ms = performance.now() - started;
      const { route = 'other', problem: code } = response.locals as { route?: Route; problem?: string };
      const status = response.writableEnded ? response.statusCode : undefined;
      metrics.count(route, status, ms / 1000, code);
      const path = request.originalUrl.split('?', 1)[0];
      log.info({ method: request.method, path, status, ms: Math.round(ms * 10) / 10, code }, 'request');
    });
    next();
  };
}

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

export function buildApp(database: Database, settings: Settings, log: Logger): Express {
  const access = new Access(settings);
  const context: AppContext = { database, settings, taskSettings: taskSettingsOf(settings), access, log };
  const metrics = new Metrics(database);
  const app = express().disable('x-powered-by').disable('etag').enable('case sensitive routing');

  app.use(observe(log, metrics));
  // A browser's preflight request carries no token.
  if (settings.cors) app.use(allowOrigins(settings.cors));
  if (settings.read_token) {
    app.use((request, _response, next) => {
      access.checkRead(request);
      next();
    });
  }
  // These come first, since the time of a small query is mostly the way to it. They compress their own replies.
  if (settings.endpoint) {
    app.all('/sparql', sparqlEndpoint(context));
    app.all(/^\/store(?:\/|$)/, graphStore(context));
  }
  app.use(compression({ threshold: COMPRESS_FROM_BYTES }));
  app.use(operationsRouter(context, metrics));
  app.use(siteRouter(context));

  app.use(noteProblem(log));
  app.use(errorPage(context));
  app.use(sendProblem);
  return app;
}
