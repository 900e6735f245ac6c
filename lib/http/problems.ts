// Turns whatever went wrong into a status and problem details (https://www.rfc-editor.org/rfc/rfc9457).
import { type ServerResponse, STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler } from 'express';
import type { Logger } from 'pino';
import { isForWantOfHost } from '../formats/input/outbound.js';
import { type ErrorCode, TrefoilError } from '../rdf/errors.js';

/** The codes of what only a request over HTTP can get wrong. */
type HttpCode =
  'UNAUTHORIZED' | 'FORBIDDEN' | 'NOT_FOUND' | 'METHOD_NOT_ALLOWED' | 'TOO_LARGE' | 'UNSUPPORTED_MEDIA_TYPE';
export type ProblemCode = ErrorCode | HttpCode | 'INTERNAL';

/** Any other code is the server's fault. */
const STATUSES: Partial<Record<ProblemCode, number>> = {
  ENCODING: 400,
  INVALID_ARGUMENT: 400,
  LIMIT_EXCEEDED: 400,
  RDF_SYNTAX: 400,
  SPARQL_SYNTAX: 400,
  UNKNOWN_FORMAT: 400,
  UNSUPPORTED: 400,
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  OUTBOUND_REFUSED: 403,
  GRAPH_NOT_FOUND: 404,
  NOT_FOUND: 404,
  VERSION_NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  NOT_ACCEPTABLE: 406,
  NOT_EXPRESSIBLE: 406,
  GRAPH_EXISTS: 409,
  PRECONDITION_FAILED: 412,
  TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  SERVICE_FAILED: 502,
  BUSY: 503,
  CANCELLED: 503,
  CLOSED: 503,
  LEASE_EXPIRED: 503,
  UNAVAILABLE: 503,
  OUTCOME_UNKNOWN: 504,
  TIMEOUT: 504,
  MEMORY_LIMIT: 507,
};

export class HttpError extends Error {
  readonly code: ProblemCode;
  readonly headers: Readonly<Record<string, string | string[]>>;

  constructor(code: ProblemCode, message: string, headers: HttpError['headers'] = {}) {
    super(message);
    this.code = code;
    this.headers = headers;
  }
}

export interface Problem {
  readonly title: string;
  readonly status: number;
  readonly code: ProblemCode;
  readonly detail: string;
  readonly line?: number;
  readonly column?: number;
}

export function problemOf(error: unknown): Problem {
  // express throws this for a path that it cannot decode.
  if (error instanceof URIError) return problemOf(new HttpError('INVALID_ARGUMENT', 'The address has a bad % escape.'));
  const known = error instanceof TrefoilError || error instanceof HttpError;
  const code = known ? error.code : 'INTERNAL';
  const status = STATUSES[code] ?? 500;
  let detail = known ? error.message : 'The server failed. Its log has the cause.';
  if (isForWantOfHost(error) && !detail.includes('--allow-host'))
    detail += ' To allow the host, start the server with --allow-host, or list it in outbound.hosts.';
  const place = error instanceof TrefoilError ? { line: error.line, column: error.column } : {};
  return { title: STATUS_CODES[status] as string, status, code, detail, ...place };
}

/** Ends a reply so that no client can take the part that it got for the whole, not even one that speaks HTTP/1.0. */
export function breakConnection(response: ServerResponse): void {
  try {
    response.socket?.resetAndDestroy();
  } catch {
    // Only a plain TCP connection can be reset.
  }
  response.destroy();
}

export function methodNotAllowed(allowed: readonly string[], advice?: string): HttpError {
  const list = allowed.join(', ');
  const message = `This address takes only ${list}.${advice ? ` ${advice}` : ''}`;
  return new HttpError('METHOD_NOT_ALLOWED', message, { Allow: list });
}

/** Logs a failure and sets its status and headers. Whoever comes next writes the body. */
export function noteProblem(log: Logger): ErrorRequestHandler {
  return (error: unknown, request, response, next) => {
    const { status, code } = problemOf(error);
    response.locals.problem = code;
    if (status === 500) log.error({ err: error, path: request.path }, 'request failed');
    if (response.headersSent || response.destroyed) return breakConnection(response);
    response.status(status).set({ 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' });
    if (status === 503) response.set('Retry-After', '1');
    if (error instanceof HttpError) response.set(error.headers);
    next(error);
  };
}

export const sendProblem: ErrorRequestHandler = (error: unknown, _request, response, next) => {
  if (response.headersSent) return next(error);
  response.setHeader('Content-Type', 'application/problem+json');
  response.end(JSON.stringify(problemOf(error)) + '\n');
};
