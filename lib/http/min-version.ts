// Holds a request back until this node has the version that it names, which another node may have made a moment ago.
import type { IncomingMessage } from 'node:http';
import type { Database } from '../engine/database.js';
import { Parameters } from './parameters.js';
import { HttpError } from './problems.js';

const HEADER = 'trefoil-min-version';
const WHOLE_NUMBER = /^\d{1,15}$/;

/** Undefined if there is nothing to wait for. A `version` that does not exist is left for its route to report. */
export function reachVersion(database: Database, parameters: Parameters): Promise<void> | undefined {
  const demands = parameters.all('min-version').filter(Boolean);
  if (!demands.every((text) => WHOLE_NUMBER.test(text))) {
    throw new HttpError('INVALID_ARGUMENT', '"min-version" must be a whole number.');
  }
  const least = Math.max(0, ...demands.map(Number));
  const wanted = Math.max(least, Number(parameters.all('version')[0]) || 0);
  if (wanted <= database.root.version) return undefined;
  return database.catchUp(wanted).then(() => {
    if (least > database.root.version) database.writer.versions.find(least);
  });
}

/** For what the address and the headers say. A request that names no version costs two look-ups. */
export function reachVersionOf(database: Database, request: IncomingMessage): Promise<void> | undefined {
  const { url = '', headers } = request;
  if (headers[HEADER] === undefined && !url.includes('version=')) return undefined;
  const parameters = new Parameters(url);
  parameters.add('min-version', String(headers[HEADER] ?? ''));
  return reachVersion(database, parameters);
}
