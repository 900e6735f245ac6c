// The HTTP client that times every system: one kept-alive connection, and no work while the clock runs but keeping
// the chunks that arrive.
import { Client as Connection } from 'undici';

export interface Request {
  method: 'GET' | 'POST';
  path: string;
  headers: Record<string, string>;
  body?: string;
}

export interface Reply {
  status: number;
  chunks: Buffer[];
  /** From sending the request to its last byte. */
  ms: number;
}

const FORM = 'application/x-www-form-urlencoded';
const LONGEST_GET = 7000;
const ACCEPT_ROWS = 'application/sparql-results+json';
// Virtuoso knows N-Triples by its older media type.
const ACCEPT_GRAPH = 'application/n-triples, text/plain;q=0.9';

export function returnsGraph(query: string): boolean {
  const body = query.replace(/^(?:\s|#.*|BASE\s*<[^>]*>|PREFIX\s*[^\s:]*:\s*<[^>]*>)*/i, '');
  return /^(CONSTRUCT|DESCRIBE)/i.test(body);
}

/** Parameters that the endpoint's address already has are kept. */
export function queryRequest(endpoint: URL, query: string): Request {
  const accept = returnsGraph(query) ? ACCEPT_GRAPH : ACCEPT_ROWS;
  const parameters = new URLSearchParams([...endpoint.searchParams, ['query', query]]).toString();
  if (parameters.length <= LONGEST_GET) {
    return { method: 'GET', path: `${endpoint.pathname}?${parameters}`, headers: { accept } };
  }
  return { method: 'POST', path: endpoint.pathname, headers: { accept, 'content-type': FORM }, body: parameters };
}

export function bodyOf(reply: Reply): string {
  return Buffer.concat(reply.chunks).toString();
}

export class Client {
  readonly #connection: Connection;

  constructor(address: URL) {
    this.#connection = new Connection(address.origin, { headersTimeout: 0, bodyTimeout: 0, keepAliveTimeout: 60_000 });
  }

  /** After a timeout the client is closed. */
  send(request: Request, timeoutMs: number): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let status = 0;
      const timer = setTimeout(() => {
        void this.#connection.destroy(new Error(`no answer in ${timeoutMs / 1000} s`));
      }, timeoutMs);
      const start = performance.now();
      this.#connection.dispatch(request, {
        onConnect() {},
        onHeaders(statusCode) {
          status = statusCode;
          return true;
        },
        onData(chunk) {
          chunks.push(chunk);
          return true;
        },
        onComplete() {
          const ms = performance.now() - start;
          clearTimeout(timer);
          resolve({ status, chunks, ms });
        },
        onError(error) {
          clearTimeout(timer);
          reject(error);
        },
      });
    });
  }

  close(): Promise<void> {
    return this.#connection.destroy();
  }
}
