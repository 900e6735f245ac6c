// Runs the client against a server that does nothing, so that the first system is not timed with a colder client than
// the last.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Client, queryRequest } from '../client.js';

const CONNECTIONS = 4;
const REQUESTS = 1500;
const TIMEOUT_MS = 60_000;

export async function warmClient(): Promise<void> {
  const server = createServer((request, response) => response.end('x'.repeat((request.url?.length ?? 0) * 10)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const endpoint = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/sparql`);
  for (let connection = 0; connection < CONNECTIONS; connection++) {
    const client = new Client(endpoint);
    for (let i = 0; i < REQUESTS; i++) await client.send(queryRequest(endpoint, `ASK {${' '.repeat(i)}}`), TIMEOUT_MS);
    await client.close();
  }
  await once(server.close(), 'close');
}
