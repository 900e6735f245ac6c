// How requests ask for a version of the store, and how responses name theirs.
import type { Root } from '../store/root.js';
import type { AppContext } from './context.js';
import type { Parameters } from './parameters.js';
import { HttpError } from './problems.js';

/** The version that a response read, or that was the latest once a write was done. */
export const VERSION_HEADER = 'Trefoil-Version';

/** The kept version that a request asks for, if it does. */
export function askedRoot({ writer }: AppContext['database'], parameters: Parameters): Root | undefined {
  const text = parameters.one('version');
  if (!text) return undefined;
  if (!/^\d{1,15}$/.test(text)) throw new HttpError('INVALID_ARGUMENT', '"version" must be a whole number.');
  return writer.versions.find(Number(text));
}

export function refuseVersion(parameters: Parameters): void {
  if (!parameters.one('version')) return;
  throw new HttpError('INVALID_ARGUMENT', 'A write always goes to the latest version. Leave out "version".');
}
