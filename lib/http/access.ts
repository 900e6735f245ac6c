// Who may read and who may write.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { Request } from 'express';
import { homeOf } from './address.js';
import { HttpError } from './problems.js';
import type { Settings } from './settings.js';

const LOOPBACK = /^(?:localhost|(?:::ffff:)?127(?:\.\d{1,3}){3}|::1|\[::1\])$/i;
const PROXY_HEADERS = [
  'forwarded',
  'x-real-ip',
  'via',
  ...['for', 'host', 'proto', 'prefix'].map((name) => `x-forwarded-${name}`),
];
const CHALLENGES = { 'WWW-Authenticate': ['Basic realm="Trefoil"', 'Bearer realm="Trefoil"'] };

export function isLoopback(host: string | undefined): boolean {
  return host !== undefined && LOOPBACK.test(host);
}

/** Digests have one length, so comparing them tells nothing about a token's. */
function digestOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

function credentialsOf(request: Request): { basic: boolean; digest: Buffer } | undefined {
  const [, scheme, value] = /^(Bearer|Basic) +(\S+)$/i.exec(request.headers.authorization ?? '') ?? [];
  if (!scheme) return undefined;
  if (scheme.toLowerCase() === 'bearer') return { basic: false, digest: digestOf(value) };
  const pair = Buffer.from(value, 'base64').toString();
  return { basic: true, digest: digestOf(pair.slice(pair.indexOf(':') + 1)) };
}

export class Access {
  readonly #settings: Settings;
  readonly #writeToken: Buffer | undefined;
  readonly #readToken: Buffer | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#writeToken = settings.write_token === undefined ? undefined : digestOf(settings.write_token);
    this.#readToken = settings.read_token === undefined ? undefined : digestOf(settings.read_token);
  }

  /** The write token also reads. */
  checkRead(request: Request): void {
    if (!this.#readToken) return;
    const given = credentialsOf(request)?.digest;
    if (given && [this.#readToken, this.#writeToken].some((token) => token && timingSafeEqual(token, given))) return;
    throw new HttpError('UNAUTHORIZED', 'This site needs a token, as a Bearer token or as the password.', CHALLENGES);
  }

  checkWrite(request: Request): void {
    const refusal = this.#settings.writes_enabled
      ? this.#operatorRefusal(request)
      : new HttpError('FORBIDDEN', 'This server is read-only. To allow writes, start it with --writes.');
    if (refusal) throw refusal;
  }

  mayWrite(request: Request): boolean {
    return this.#settings.writes_enabled && !this.#operatorRefusal(request);
  }

  /** For the routes that show and stop what others do. The write token opens them on a read-only server too. */
  checkOperator(request: Request): void {
    if (!this.#writeToken && !this.#settings.writes_enabled) {
      throw new HttpError(
        'FORBIDDEN',
        'This needs the write token, and the server has none. Start it with TREFOIL_TOKEN set.',
      );
    }
    const refusal = this.#operatorRefusal(request);
    if (refusal) throw refusal;
  }

  #operatorRefusal(request: Request): HttpError | undefined {
    if (this.#writeToken) {
      const credentials = credentialsOf(request);
      if (!credentials || !timingSafeEqual(credentials.digest, this.#writeToken)) {
        return new HttpError(
          'UNAUTHORIZED',
          'This needs the write token, as a Bearer token or as the password.',
          CHALLENGES,
        );
      }
      // A browser adds a password that it has seen to the requests of any page, but never a Bearer token.
      if (!credentials.basic) return undefined;
    } else if (!this.#isLocal(request)) {
      const problem = 'Without a token, only requests made on this machine and to localhost may do this.';
      return new HttpError('FORBIDDEN', `${problem} Start the server with TREFOIL_TOKEN set.`);
    }
    return this.#isFromOtherSite(request)
      ? new HttpError('FORBIDDEN', 'A page of another site may not do this.')
      : undefined;
  }

  /** The Host must be local too: a foreign name that resolves to this machine makes a foreign page its origin. */
  #isLocal({ socket, headers }: Request): boolean {
    const proxied = this.#settings.public_url ?? PROXY_HEADERS.find((name) => name in headers);
    return !proxied && isLoopback(socket.remoteAddress) && isLoopback(headers.host?.replace(/:\d+$/, ''));
  }

  #isFromOtherSite(request: Request): boolean {
    const { origin, 'sec-fetch-site': site } = request.headers;
    if (site === 'cross-site' || site === 'same-site') return true;
    return origin !== undefined && origin !== URL.parse(homeOf(request, this.#settings))?.origin;
  }
}
