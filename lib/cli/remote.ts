// Talks to a running server, for --server. It uses node:http, since fetch gives up on a reply that takes five minutes.
import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { type ErrorCode, messageOf, TrefoilError } from '../rdf/errors.js';
import { writeOutput } from './output.js';

export interface RemoteRequest {
  readonly route: 'sparql' | 'store' | '-/backup';
  /** Those without a value are left out. */
  readonly parameters?: Readonly<Record<string, string | undefined>>;
  readonly accept?: string;
  /** Makes the request a POST. */
  readonly body?: { readonly type: string; readonly content: string | AsyncIterable<string | Uint8Array> };
  readonly signal?: AbortSignal;
}

function addressOf(server: URL, { route, parameters = {} }: RemoteRequest): URL {
  const url = new URL(server);
  // People often give the endpoint for the server.
  url.pathname = `${url.pathname.replace(/(?:\/sparql)?\/?$/, '')}/${route}`;
  for (const [name, value] of Object.entries(parameters)) if (value !== undefined) url.searchParams.append(name, value);
  return url;
}

async function refusalOf(reply: IncomingMessage, url: URL): Promise<TrefoilError> {
  const isProblem = reply.headers['content-type']?.startsWith('application/problem+json');
  const problem = (isProblem ? await json(reply).catch(() => undefined) : void reply.destroy()) as
    { code: ErrorCode; detail: string; line?: number } | undefined;
  if (reply.statusCode === 401)
    return new TrefoilError('IO', `${url.origin} needs its token. Put that in TREFOIL_TOKEN.`);
  if (problem?.detail && reply.statusCode !== 404 && reply.statusCode !== 405)
    return new TrefoilError(problem.code, problem.detail, { line: problem.line });
  if (problem?.code === 'GRAPH_NOT_FOUND' || problem?.code === 'VERSION_NOT_FOUND')
    return new TrefoilError(problem.code, problem.detail);
  const moved = reply.headers.location ? `, pointing to ${reply.headers.location}` : '';
  const status = `${reply.statusCode} ${reply.statusMessage}${moved}`;
  return new TrefoilError(
    'IO',
    `${url.origin}${url.pathname} answered ${status}. Check the address given to --server.`,
  );
}

/** Why there was no reply at all. */
function failureOf(cause: NodeJS.ErrnoException, { origin }: URL, signal: AbortSignal | undefined): Error {
  if (signal?.aborted)
    return new Error('Interrupted. The server drops the request, unless it was already committing it.');
  if (cause instanceof TrefoilError) return cause;
  if (cause.code === 'ECONNRESET') {
    const problem = `${origin} closed the connection without an answer. A write may or may not have taken place.`;
    return new TrefoilError('OUTCOME_UNKNOWN', problem, { cause });
  }
  const reason = cause.code === 'ECONNREFUSED' ? 'no server is running there' : messageOf(cause);
  return new TrefoilError('IO', `Cannot reach ${origin}: ${reason}.`, { cause });
}

function send(server: URL, request: RemoteRequest): Promise<IncomingMessage> {
  const { accept = 'application/json', body, signal } = request;
  const url = addressOf(server, request);
  const token = process.env.TREFOIL_TOKEN;
  const headers = {
    accept,
    ...(body && { 'content-type': body.type }),
    ...(token && { authorization: `Bearer ${token}` }),
  };
  return new Promise((resolve, reject) => {
    const options = { method: body ? 'POST' : 'GET', headers, signal, agent: false };
    const outgoing = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, options, (reply) => {
      if (Number(reply.statusCode) < 300) return resolve(reply);
      void refusalOf(reply, url)
        .then(reject)
        .finally(() => outgoing.destroy());
    });
    outgoing.on('error', (cause) => reject(failureOf(cause, url, signal)));
    if (typeof body?.content !== 'object') outgoing.end(body?.content);
    else
      Readable.from(body.content)
        .on('error', (error) => outgoing.destroy(error))
        .pipe(outgoing);
  });
}

async function* chunksOf(reply: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    yield* reply;
  } catch (cause) {
    throw new TrefoilError(
      'IO',
      'The server broke off its answer, so the output is incomplete. Its log has the cause.',
      { cause },
    );
  }
}

/** The body of the reply, and the version that the server read. */
export async function readFromServer(
  server: URL,
  request: RemoteRequest,
): Promise<{ version: number; chunks: AsyncIterable<Buffer>; close: () => void }> {
  const reply = await send(server, request);
  return { version: Number(reply.headers['trefoil-version']), chunks: chunksOf(reply), close: () => reply.destroy() };
}

/** Copies the reply to standard output. */
export async function printFromServer(server: URL, request: RemoteRequest): Promise<void> {
  for await (const chunk of chunksOf(await send(server, request))) await writeOutput(chunk);
}

export async function askServer<Result>(server: URL, request: RemoteRequest): Promise<Result> {
  return (await json(await send(server, request))) as Result;
}
