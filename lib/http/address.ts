// The address at which clients reach the app, which a reverse proxy or a host app may have put under a path.
import type { Request } from 'express';
import { HttpError } from './problems.js';
import type { Settings } from './settings.js';

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;
const PREFIX = /^(?:\/[\w.~%!$&'()*+,;=:@-]+)*$/;

/** The first value is from the proxy nearest to the client. */
function forwarded(request: Request, name: string): string | undefined {
  return request.get(`x-forwarded-${name}`)?.split(',')[0].trim();
}

/** The address of the home page, ending in a slash. Call it from a route of the app itself, not of a nested path. */
export function homeOf(request: Request, settings: Settings): string {
  if (settings.public_url) return settings.public_url;
  let scheme = 'encrypted' in request.socket ? 'https' : 'http';
  let host = request.headers.host ?? `localhost:${request.socket.localPort}`;
  let prefix = request.baseUrl;
  if (settings.trust_proxy) {
    scheme = (forwarded(request, 'proto') ?? scheme) === 'https' ? 'https' : 'http';
    host = forwarded(request, 'host') ?? host;
    prefix = (forwarded(request, 'prefix') ?? '').replace(/\/$/, '') + prefix;
  }
  const home = `${scheme}://${host}${prefix}/`;
  if (!HOST.test(host) || !PREFIX.test(prefix) || !URL.canParse(home)) {
    throw new HttpError('INVALID_ARGUMENT', 'The request names a host or a path prefix that is not valid.');
  }
  return home;
}
