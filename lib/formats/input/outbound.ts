// The one way out to the network. A policy says which hosts may be reached, and is asked again at each redirect.
import { unescape } from 'node:querystring';
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { excerpt } from '../../rdf/valid-terms.js';

export interface OutboundPolicy {
  /** Each is `host` (on any port), `host:port`, `*.domain`, or `*` for all. None refuses every request. */
  readonly hosts: readonly string[];
  /** The longest wait for a reply, and then for each further part of it. A signal can limit the whole. */
  readonly timeoutMs?: number;
  /** The largest body, after any content encoding is undone. */
  readonly maxBytes?: number;
  /** Gets each request with the head of its response, redirects included. The bodies are not to be read. */
  readonly onExchange?: (request: Request, response: Response) => void;
}

export const REFUSE_ALL: OutboundPolicy = { hosts: [] };
export const ALLOW_ALL: OutboundPolicy = { hosts: ['*'] };

const DEFAULT_TIMEOUT_MS = 60_000;
const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface OutboundRequest {
  /** Names in lower case. */
  headers?: Readonly<Record<string, string>>;
  /** Makes the request a POST. */
  body?: string;
  signal?: AbortSignal;
}

export interface OutboundReply {
  /** After redirects, and without any password. */
  url: string;
  headers: Headers;
  /** Read it to its end, leave the loop, or call `close`. */
  body: AsyncIterable<Uint8Array>;
  close(): void;
}

function matches(entry: string, url: URL): boolean {
  if (entry === '*') return true;
  const [, wildcard, name = entry, port] = /^(\*\.)?(\[.*\]|[^:/]+)(?::(\d+))?$/.exec(entry) ?? [];
  if (port && Number(port) !== Number(url.port || (url.protocol === 'https:' ? 443 : 80))) return false;
  const host = URL.parse(`http://${name}`)?.hostname;
  return host !== undefined && (wildcard ? url.hostname.endsWith(`.${host}`) : url.hostname === host);
}

function withoutCredentials(url: URL): string {
  return url.origin + url.pathname + url.search;
}

function allowedUrl(address: string, policy: OutboundPolicy, from?: URL): URL {
  const url = URL.parse(address, from?.href);
  const origin = from ? `${withoutCredentials(from)} redirects to ` : 'Cannot fetch ';
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new TrefoilError('OUTBOUND_REFUSED', `${origin}<${excerpt(address)}>, which is not an http or https URL.`);
  }
  if (policy.hosts.some((entry) => matches(entry, url))) return url;
  const reason = policy.hosts.length > 0 ? `${url.host} is not among the allowed hosts` : 'outbound requests are off';
  throw new TrefoilError('OUTBOUND_REFUSED', `${origin}${withoutCredentials(url)}: ${reason}.`);
}

/** Whether allowing the host would have let the request through. */
export function isForWantOfHost(error: unknown): error is TrefoilError {
  return (
    error instanceof TrefoilError && error.code === 'OUTBOUND_REFUSED' && /allowed hosts|are off/.test(error.message)
  );
}

function credentialsOf({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  // Unlike decodeURIComponent, this takes a % that starts no escape.
  return { authorization: `Basic ${Buffer.from(unescape(`${username}:${password}`)).toString('base64')}` };
}

/**
 * Gives a successful reply. Throws OUTBOUND_REFUSED, TIMEOUT, LIMIT_EXCEEDED, the signal's reason, or IO for any other
 * failure, a status outside 200 to 299 included. So does reading the body.
 */
export async function fetchOutbound(
  address: string,
  policy: OutboundPolicy,
  request: OutboundRequest = {},
): Promise<OutboundReply> {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, maxBytes = Infinity } = policy;
  const connection = new AbortController();
  const close = (): void => connection.abort();
  let url = allowedUrl(address, policy);

  async function waitFor<T>(step: () => Promise<T>): Promise<T> {
    request.signal?.throwIfAborted();
    request.signal?.addEventListener('abort', close);
    const timer = setTimeout(close, timeoutMs);
    try {
      return await step();
    } catch (cause) {
      request.signal?.throwIfAborted();
      const name = withoutCredentials(url);
      if (connection.signal.aborted)
        throw new TrefoilError('TIMEOUT', `${name} sent nothing for ${timeoutMs / 1000} s.`);
      const reason = messageOf((cause as Error).cause ?? cause) || messageOf(cause);
      throw new TrefoilError('IO', `Cannot fetch ${name}: ${reason}.`, { cause });
    } finally {
      clearTimeout(timer);
      request.signal?.removeEventListener('abort', close);
    }
  }

  async function* read(response: Response): AsyncGenerator<Uint8Array> {
    const reader = (response.body as ReadableStream<Uint8Array> | null)?.getReader();
    try {
      for (let size = 0; reader;) {
        const { done, value } = await waitFor(() => reader.read());
        if (done) return;
        if ((size += value.length) > maxBytes) {
          const problem = `The reply of ${withoutCredentials(url)} is larger than the limit of ${maxBytes} bytes.`;
          throw new TrefoilError('LIMIT_EXCEEDED', problem);
        }
        yield value;
      }
    } finally {
      close();
    }
  }

  const headers = new Headers({ 'user-agent': 'Trefoil', ...request.headers });
  let { body } = request;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const head = {
      method: body === undefined ? 'GET' : 'POST',
      headers: { ...Object.fromEntries(headers), ...credentialsOf(url) },
    };
    const response = await waitFor(() =>
      fetch(withoutCredentials(url), { ...head, body, redirect: 'manual', signal: connection.signal }),
    );
    policy.onExchange?.(new Request(withoutCredentials(url), head), response);
    if (response.ok) return { url: withoutCredentials(url), headers: response.headers, body: read(response), close };
    await response.body?.cancel().catch(() => undefined);
    const location = response.headers.get('location');
    if (!REDIRECTS.includes(response.status) || location === null) {
      const status = `${response.status} ${response.statusText}`.trim();
      throw new TrefoilError('IO', `${withoutCredentials(url)} answered ${status}.`);
    }
    const next = allowedUrl(location, policy, url);
    if (next.origin !== url.origin) headers.delete('authorization');
    // A query must survive the move of its endpoint, so only "see other" turns a POST into a GET.
    if (response.status === 303) {
      body = undefined;
      headers.delete('content-type');
    }
    url = next;
  }
  throw new TrefoilError('IO', `${withoutCredentials(url)} still redirects after ${MAX_REDIRECTS} redirects.`);
}
