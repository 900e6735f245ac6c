import assert from 'node:assert/strict';
import { send, sharedDatabase, startServer } from '../support/server.js';

describe('a demand for a version on one machine', () => {
  it('is met by the latest, and refused past it, wherever it is made', async () => {
    const database = await sharedDatabase(':a :b :c');
    const server = await startServer(database);
    const form = { 'Content-Type': 'application/x-www-form-urlencoded' };
    const ways = (n) => [
      send(`${server.url}sparql?query=ASK{}&min-version=${n}`),
      send(`${server.url}sparql`, { body: `query=ASK{}&min-version=${n}`, headers: form }),
      send(`${server.url}store`, { headers: { 'Trefoil-Min-Version': n } }),
    ];
    const { version } = database.root;
    try {
      for (const [n, status] of [
        [version - 1, 200],
        [version, 200],
        [version + 1, 404],
        ['-1', 400],
      ]) {
        assert.deepEqual(
          (await Promise.all(ways(n))).map((reply) => reply.status),
          [status, status, status],
        );
      }
    } finally {
      await server.close();
    }
  });
});
