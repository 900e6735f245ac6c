// The express app: its routes in the order that they are tried.
import compression from 'compression';
import express, { type Express } from 'express';
import type { Logger } from 'pino';
import type { Database } from '../engine/database.js';
import { Access } from './access.js';
import { backupRoute } from './backup.js';
import type { AppContext } from './context.js';
import { mountFront } from './front.js';
import { graphStore } from './graph-store/routes.js';
import { Journal } from './journal.js';
import { Metrics } from './metrics.js';
import { operationsRouter } from './operations.js';
import { noteProblem, sendProblem } from './problems.js';
import { COMPRESS_FROM_BYTES } from './reply.js';
import { type Settings, taskSettingsOf } from './settings.js';
import { errorPage, siteRouter } from './site/router.js';

export function buildApp(database: Database, settings: Settings, log: Logger): { app: Express; journal: Journal } {
  const journal = new Journal(log, new Metrics(database));
  const access = new Access(settings);
  const context: AppContext = { database, settings, taskSettings: taskSettingsOf(settings), access, log };
  const app = express().disable('x-powered-by').disable('etag').enable('case sensitive routing');

  mountFront(app, context, journal);
  // The endpoint and the graph store compress their own replies.
  if (settings.endpoint) app.all(/^\/store(?:\/|$)/, graphStore(context));
  app.all('/-/backup', backupRoute(context));
  app.use(compression({ threshold: COMPRESS_FROM_BYTES }));
  app.use(operationsRouter(context, journal));
  app.use(siteRouter(context));

  app.use(noteProblem(log));
  app.use(errorPage(context));
  app.use(sendProblem);
  return { app, journal };
}
