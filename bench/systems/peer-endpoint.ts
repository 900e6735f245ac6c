// The least that makes a library a SPARQL endpoint, so that the peers from npm pay nothing for a web framework.
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { messageOf } from '../../lib/rdf/errors.js';
import { projectPath } from '../folders.js';

export const N_TRIPLES = 'application/n-triples';
const JSON_RESULTS = 'application/sparql-results+json';

/** Loads a package from bench/peers. The caller describes it, as its types are not there when the project builds. */
export const requirePeer: (name: string) => unknown = createRequire(projectPath('bench/peers/package.json'));

/** Listens on a free port, and prints it with the figures of the load. */
export function servePeer(
  load: { quads: number; ms: number },
  answer: (query: string, mediaType: string) => string | Promise<string>,
): void {
  const server = createServer({ keepAliveTimeout: 600_000 }, async (request, response) => {
    const parameters = request.method === 'POST' ? await text(request) : request.url?.split('?')[1];
    const mediaType = request.headers.accept?.startsWith(N_TRIPLES) ? N_TRIPLES : JSON_RESULTS;
    try {
      const body = await answer(new URLSearchParams(parameters).get('query') ?? '', mediaType);
      response.setHeader('content-type', mediaType).end(body);
    } catch (error) {
      response.writeHead(500).end(messageOf(error));
    }
  });
  server.listen(0, '127.0.0.1', () => {
    const { port } = server.address() as AddressInfo;
    console.log(`port ${port}, ${load.quads} quads in ${(load.ms / 1000).toFixed(3)} s`);
  });
}
