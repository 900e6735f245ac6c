import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { sharedDatabase, startServer } from '../support/server.js';

const PATIENCE = { headersMs: 200, bodySilenceMs: 200 };
const TRIPLE = '<urn:s> <urn:p> <urn:o> .\n';

describe('a client that stops sending its request', () => {
  let server;
  before(async () => {
    server = await startServer(await sharedDatabase(), { writes_enabled: true }, undefined, PATIENCE);
  });
  after(() => server.close());

  const headOf = (target, type, length) =>
    `POST ${target} HTTP/1.1\r\nHost: ${new URL(server.url).host}\r\nContent-Type: ${type}\r\nContent-Length: ${length}\r\n`;

  /** Sends the pieces with pauses between them, and gives what has come back when the server closes the connection. */
  async function replyTo(...pieces) {
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
    let reply = '';
    socket.on('data', (chunk) => (reply += chunk));
    const closed = once(socket, 'close');
    for (const piece of pieces) {
      socket.write(piece);
      await sleep(20);
    }
    await closed;
    return reply;
  }

  it('is cut off in its headers, in a query and in an upload, of which nothing is stored', async () => {
    const replies = await Promise.all([
      replyTo(headOf('/sparql', 'application/sparql-query', 100)),
      replyTo(`${headOf('/sparql', 'application/sparql-query', 100)}\r\nASK {}`),
      replyTo(`${headOf('/store?default', 'application/n-triples', 100)}\r\n${TRIPLE}`),
    ]);
    assert.deepEqual(replies, ['', '', '']);
    assert.equal(await server.ask('<urn:s> ?p ?o'), false);
  });

  it('is not one that sends slowly for longer than that', async () => {
    const head = headOf('/store?default', 'application/n-triples', TRIPLE.length);
    assert.match(await replyTo(`${head}Connection: close\r\n\r\n`, ...TRIPLE), /^HTTP\/1.1 20\d/);
    assert.equal(await server.ask('<urn:s> ?p ?o'), true);
  });
});
