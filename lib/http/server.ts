// An HTTP server for the app, with limits on slow and oversized requests and an orderly end.
import { once } from 'node:events';
import { createServer, IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { Express } from 'express';
import { messageOf, TrefoilError } from '../rdf/errors.js';
import { describeSize } from '../rdf/sizes.js';
import { listenerOf } from './front.js';
import { HttpError, problemOf } from './problems.js';

const MAX_HEADER_BYTES = 64 * 1024;
const HEADERS_TIMEOUT_MS = 30_000;
/** Longer than the 60 s for which common proxies keep an idle connection. */
const KEEP_ALIVE_MS = 65_000;
/** How long a request's body may stand still. An upload as a whole may take any time. */
const BODY_SILENCE_MS = 60_000;
const IDLE_CHECK_MS = 50;

export interface RunningServer {
  /** Ends in a slash. */
  readonly url: string;
  /** Stops listening, gives the requests in progress some time, and then cuts them off. */
  close(graceMs: number): Promise<void>;
}

/** express swaps the prototypes of each request and response, which slows all that follows, unless they have its own. */
function classesFor(app: Express): { IncomingMessage: typeof IncomingMessage; ServerResponse: typeof ServerResponse } {
  class AppRequest extends IncomingMessage {}
  class AppResponse<Request extends IncomingMessage> extends ServerResponse<Request> {}
  app.request = Object.setPrototypeOf(AppRequest.prototype, app.request) as Express['request'];
  app.response = Object.setPrototypeOf(AppResponse.prototype, app.response) as Express['response'];
  return { IncomingMessage: AppRequest, ServerResponse: AppResponse };
}

function refuseMalformed(error: NodeJS.ErrnoException, socket: Socket & { _httpMessage?: ServerResponse }): void {
  if (!socket.writable || socket._httpMessage?.headersSent || !error.code?.startsWith('HPE_'))
    return void socket.destroy();
  const overflow = `The address and headers are larger than the limit of ${describeSize(MAX_HEADER_BYTES)}. Send a long query by POST.`;
  const problem = problemOf(
    error.code === 'HPE_HEADER_OVERFLOW'
      ? new HttpError('TOO_LARGE', overflow)
      : new HttpError('INVALID_ARGUMENT', `The request is not valid HTTP (${error.message}).`),
  );
  const body = JSON.stringify(problem);
  const headers = `Content-Type: application/problem+json\r\nContent-Length: ${body.length}\r\nConnection: close`;
  socket.end(`HTTP/1.1 ${problem.status} ${problem.title}\r\n${headers}\r\n\r\n${body}`, () => socket.destroy());
}

/** Node.js can only limit the time of a whole request. This ends those that have stopped sending. */
function watchBodies(server: Server, silenceMs: number): void {
  const bytesRead = new Map<IncomingMessage, number>();
  server.on('request', (request: IncomingMessage) => {
    if (request.headers['content-length'] === undefined && !request.headers['transfer-encoding']) return;
    bytesRead.set(request, -1);
    request.on('close', () => bytesRead.delete(request));
  });
  const timer = setInterval(() => {
    for (const [request, before] of bytesRead) {
      if (request.complete || request.socket.destroyed) bytesRead.delete(request);
      else if (request.socket.bytesRead === before) request.socket.destroy();
      else bytesRead.set(request, request.socket.bytesRead);
    }
  }, silenceMs).unref();
  server.on('close', () => clearInterval(timer));
}

function cannotListen(cause: NodeJS.ErrnoException, host: string, port: number): TrefoilError {
  const reasons: Partial<Record<string, string>> = {
    EADDRINUSE: 'another program has that port. Choose another with --port, or let --port 0 pick one',
    EACCES: 'that port needs privileges. Choose one from 1024 up with --port',
    EADDRNOTAVAIL: 'that is not an address of this machine. Check --host',
    ENOTFOUND: 'there is no such host. Check --host',
  };
  return new TrefoilError('IO', `Cannot listen on ${host}:${port}: ${reasons[cause.code ?? ''] ?? messageOf(cause)}.`, {
    cause,
  });
}

/** Fails as `listen` would. */
export async function checkAddress(host: string, port: number): Promise<void> {
  const probe = createServer();
  await once(probe.listen(port, host), 'listening').catch((error: Error) => {
    throw cannotListen(error, host, port);
  });
  await once(probe.close(), 'close');
}

/** `before` may use the server first, if it leaves it closed. */
export async function listen(
  app: Express,
  host: string,
  port: number,
  before?: (server: Server) => Promise<void>,
  { headersMs = HEADERS_TIMEOUT_MS, bodySilenceMs = BODY_SILENCE_MS } = {},
): Promise<RunningServer> {
  const limits = {
    connectionsCheckingInterval: headersMs / 10,
    maxHeaderSize: MAX_HEADER_BYTES,
    requestTimeout: 0,
    keepAliveTimeout: KEEP_ALIVE_MS,
  };
  const server = createServer({ ...classesFor(app), ...limits, headersTimeout: headersMs }, listenerOf(app));
  server.on('clientError', refuseMalformed);
  await before?.(server);
  watchBodies(server, bodySilenceMs);
  await once(server.listen(port, host), 'listening').catch((error: Error) => {
    throw cannotListen(error, host, port);
  });
  const bound = server.address() as AddressInfo;
  const shown = { '0.0.0.0': '127.0.0.1', '::': '::1' }[bound.address] ?? bound.address;
  return {
    url: `http://${shown.includes(':') ? `[${shown}]` : shown}:${bound.port}/`,
    async close(graceMs) {
      const idleCheck = setInterval(() => server.closeIdleConnections(), IDLE_CHECK_MS);
      const cutOff = setTimeout(() => server.closeAllConnections(), graceMs);
      await once(server.close(), 'close');
      clearInterval(idleCheck);
      clearTimeout(cutOff);
    },
  };
}
