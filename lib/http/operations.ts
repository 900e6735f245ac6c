// The server's own routes under /-/: health, metrics, and the list of running queries.
import { Router } from 'express';
import type { Activity } from '../engine/activity.js';
import { TrefoilError } from '../rdf/errors.js';
import type { AppContext } from './context.js';
import type { Journal } from './journal.js';
import { HttpError, methodNotAllowed } from './problems.js';

const SHOWN_CHARACTERS = 2000;

function describe({ id, state, submitted, text }: Activity, type: 'query' | 'update'): object {
  const seconds = Math.round(performance.now() - submitted) / 1000;
  return { id, type, state, seconds, text: text?.slice(0, SHOWN_CHARACTERS).toWellFormed() };
}

export function operationsRouter({ database, access }: AppContext, journal: Journal): Router {
  const router = Router();
  const { pool, writer } = database;

  router.use(['/-/health', '/-/metrics', '/-/queries'], (_request, response, next) => {
    response.locals.route = 'server';
    response.set('Cache-Control', 'no-store');
    next();
  });
  router.get('/-/health', async (_request, response) => {
    if (writer.failure) throw new HttpError('CLOSED', `The writer has stopped: ${writer.failure.message}`);
    await database.cluster?.checkHealth();
    response.json({ status: 'ok', version: database.root.version, quads: database.root.trees.spog.size });
  });
  router.get('/-/metrics', async (_request, response) => {
    const { registry } = journal.metrics;
    journal.flush();
    response.type(registry.contentType).end(await registry.metrics());
  });
  router.get('/-/queries', (request, response) => {
    access.checkOperator(request);
    const queries = pool.jobs().map((job) => describe(job, 'query'));
    response.json([...queries, ...writer.writes().map((write) => describe(write, 'update'))]);
  });
  router.delete('/-/queries/:id', (request, response) => {
    access.checkOperator(request);
    const activity = [...pool.jobs(), ...writer.writes()].find(({ id }) => String(id) === request.params.id);
    if (!activity) throw new HttpError('NOT_FOUND', 'No query with this id is running.');
    activity.cancel(new TrefoilError('CANCELLED', "The server's operator cancelled the request."));
    response.status(204).end();
  });
  router.all(['/-/health', '/-/metrics', '/-/queries'], () => {
    throw methodNotAllowed(['GET', 'HEAD']);
  });
  router.all('/-/queries/:id', () => {
    throw methodNotAllowed(['DELETE']);
  });
  return router;
}
