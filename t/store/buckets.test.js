import assert from 'node:assert/strict';
import { Buckets } from '#lib/store/cluster/nats/buckets.js';
import { Layout } from '#lib/store/cluster/nats/layout.js';

describe("a cluster's buckets", () => {
  it('delete a page that was sent twice, though a replica knows only the first copy', async () => {
    const data = Buffer.from([1, 0, 0, 0, 42]);
    const stored = new Set([8]);
    const jetStream = {
      request: async () => ({ data, headers: new Map([['Nats-Sequence', '7']]) }),
      get: async () => (stored.has(8) ? { sequence: 8, data } : undefined),
      remove: async (_stream, sequence) => stored.delete(sequence),
    };
    await new Buckets(jetStream, new Layout('db', { identity: '0', buckets: 1 }, 3)).delete([5]);
    assert.deepEqual([...stored], []);
  });
});
