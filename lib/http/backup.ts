// GET /-/backup: the latest version as one file, while writes go on.
import type { OutgoingHttpHeaders } from 'node:http';
import type { RequestHandler } from 'express';
import { BACKUP } from '../engine/tasks/names.js';
import type { AppContext } from './context.js';
import { Parameters } from './parameters.js';
import { methodNotAllowed } from './problems.js';
import { PATIENCE_MS, Reply } from './reply.js';
import { askedRoot, VERSION_HEADER } from './versions.js';

export function backupRoute({ database, access, taskSettings }: AppContext): RequestHandler {
  return (request, response, next) => {
    response.locals.route = 'server';
    if (request.method !== 'GET' && request.method !== 'HEAD') throw methodNotAllowed(['GET', 'HEAD']);
    access.checkOperator(request);
    const root = askedRoot(database, new Parameters(request.url)) ?? database.root;
    const { version } = root;
    const headersOf = (): OutgoingHttpHeaders => ({
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': `attachment; filename="trefoil-${version}.backup"`,
      'Cache-Control': 'no-store',
      [VERSION_HEADER]: version,
    });
    const reply = new Reply(request, response, headersOf, next);
    // A backup has an end, so it gets no time limit for as long as the client keeps reading.
    const options = { settings: taskSettings, version, patience: PATIENCE_MS, text: 'GET the backup' };
    reply.follow(database.start(BACKUP, { root }, options, reply));
  };
}
