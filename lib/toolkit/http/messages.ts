// The heads of the HTTP messages of fetch and of node:http, in one shape. No body is ever touched.
import type { ClientRequest, IncomingMessage, OutgoingMessage, ServerResponse } from 'node:http';
import { hasMethod, wrongKind } from '../values.js';

export type HttpMessage = Request | Response | IncomingMessage | ClientRequest | ServerResponse;

export type Fields = [name: string, value: string][];

export interface RequestHead {
  method?: string;
  url?: string;
  fields: Fields;
}

export interface Exchange {
  request?: RequestHead;
  response?: { status: number; fields: Fields };
}

function received({ rawHeaders }: IncomingMessage): Fields {
  return rawHeaders.flatMap((name, index): Fields => (index % 2 === 0 ? [[name, rawHeaders[index + 1]]] : []));
}

function sent(message: OutgoingMessage): Fields {
  return Object.entries(message.getHeaders()).flatMap(([name, values]) =>
    [values ?? []].flat().map((value): Fields[number] => [name, String(value)]),
  );
}

/** A request to a proxy has a whole URL for its target, and `OPTIONS *` has no path. */
function urlOf(protocol: string, host: string | undefined, target: string): string | undefined {
  if (/^https?:\/\//i.test(target)) return target;
  if (host === undefined || /[/?#@\\]/.test(host)) return undefined;
  const origin = URL.parse(`${protocol}//${host}`)?.origin;
  return origin && origin + (target.startsWith('/') ? target : '');
}

function incoming(message: IncomingMessage): Exchange {
  const fields = received(message);
  // Node.js gives a client's response its request, and express keeps the target that a router cuts short.
  const { req, originalUrl } = message as { req?: ClientRequest; originalUrl?: string };
  if (typeof message.statusCode === 'number') {
    return { request: req && outgoing(req).request, response: { status: message.statusCode, fields } };
  }
  const protocol = (message.socket as { encrypted?: boolean } | null)?.encrypted ? 'https:' : 'http:';
  const host = message.headers.host ?? message.headers[':authority']?.toString();
  return { request: { method: message.method, url: urlOf(protocol, host, originalUrl ?? message.url ?? ''), fields } };
}

function outgoing(message: ClientRequest | ServerResponse): Exchange {
  const fields = sent(message);
  if ('statusCode' in message) {
    return { request: incoming(message.req).request, response: { status: message.statusCode, fields } };
  }
  const url = urlOf(message.protocol, message.getHeader('host')?.toString() ?? message.host, message.path);
  return { request: { method: message.method, url, fields } };
}

/** Messages are told apart by their members, since fetch has more than one implementation. */
export function exchangeOf(message: HttpMessage): Exchange {
  if (hasMethod(message, 'getHeaders')) return outgoing(message as ClientRequest | ServerResponse);
  if (Array.isArray((message as IncomingMessage | undefined)?.rawHeaders)) return incoming(message as IncomingMessage);
  if (!hasMethod((message as Request | undefined)?.headers, 'entries')) {
    wrongKind('a request or a response, of fetch or of node:http', message);
  }
  const fetched = message as Request | Response;
  const fields = [...fetched.headers.entries()];
  if (!('status' in fetched)) return { request: { method: fetched.method, url: fetched.url, fields } };
  // All that a response knows of its request is the address.
  return {
    request: fetched.url ? { url: fetched.url, fields: [] } : undefined,
    response: { status: fetched.status, fields },
  };
}
