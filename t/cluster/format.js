// Every release must read the streams in the fixture as they are. Never make it again: add another for a new format.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { connect } from '@nats-io/transport-node';
import { Trefoil } from '#lib/index.js';
import { openPageStore } from '#lib/store/pages/open.js';
import { Store } from '#lib/store/store.js';
import { assertHoldsContents, assertTakesWrites } from '../fixtures/check.js';
import { assertTidy, eventually, oneServer } from './support.js';

const FIXTURE = new URL('../fixtures/format-1-streams.json.gz', import.meta.url);

describe("the format of a cluster's streams", () => {
  let nats;
  let client;
  async function ask(subject, data) {
    const reply = (await client.request(subject, data, { timeout: 10_000 })).json();
    assert.equal(reply.error, undefined);
    return reply;
  }
  before(async () => {
    nats = await oneServer();
    client = await connect({ servers: `127.0.0.1:${nats.servers[0].port}` });
  });
  after(() => client.close());

  it('is read as format 1 wrote it, with its history, and what a killed writer left is deleted', async () => {
    for (const { config, messages } of JSON.parse(gunzipSync(readFileSync(FIXTURE)))) {
      await ask(`$JS.API.STREAM.CREATE.${config.name}`, JSON.stringify(config));
      for (const [subject, data] of messages) await ask(subject, Buffer.from(data, 'base64'));
    }
    const store = await Store.open(await openPageStore(nats.url('fixture')));
    try {
      assertHoldsContents(store, [8, 9, 10]);
      await assertTakesWrites(store);
    } finally {
      await store.close();
    }
    await assertTidy(nats.url('fixture'));
  });

  it('is refused once it is newer, even by a node that is running', async () => {
    const path = nats.url('newer?buckets=1');
    const node = await Trefoil.open({ path, workers: 1 });
    const { message } = await ask('$JS.API.STREAM.MSG.GET.trefoil_newer', '{"last_by_subj":"trefoil.newer.root"}');
    const { shape } = JSON.parse(Buffer.from(message.data, 'base64')).state;
    await ask('trefoil.newer.root', JSON.stringify({ state: { shape: { ...shape, format: 2 } } }));
    const refusal = { code: 'FORMAT_TOO_NEW', message: /has format 2/ };
    await eventually(() => assert.rejects(node.catchUp(), refusal), 5);
    await assert.rejects(node.update('INSERT DATA { <urn:a> <urn:b> 1 }'), refusal);
    await node.close();
    await assert.rejects(Trefoil.open({ path }), refusal);
  });
});
