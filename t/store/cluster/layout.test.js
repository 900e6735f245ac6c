import assert from 'node:assert/strict';
import { openLayout } from '#lib/store/cluster/nats/layout.js';

describe('a NATS server that cannot hold a database', () => {
  const open = (server) => openLayout({ label: 'here', connection: { server } }, { name: 'data' }, true);

  it('is refused if it has no JetStream', () =>
    assert.rejects(open({ version: '2.10.0' }), { code: 'UNSUPPORTED', message: /has no JetStream/ }));

  it('is refused if it is too old to check the first swap of a root', async () => {
    for (const version of ['1.10.1', '2.8.4']) {
      await assert.rejects(open({ version, jetstream: true }), { code: 'UNSUPPORTED', message: /2\.9 or later/ });
    }
  });
});
