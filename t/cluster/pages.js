import assert from 'node:assert/strict';
import { connect } from '@nats-io/transport-node';
import { NatsServers } from '#bench/cluster/nats-servers.js';
import { Link } from '#lib/store/cluster/link/link.js';
import { openPageStore } from '#lib/store/pages/open.js';
import { Store } from '#lib/store/store.js';
import { iri, literal } from '#lib/rdf/terms.js';
import { describePageStore } from '../store/page-store-suite.js';
import { insertQuads, quadsOf, rowsOf } from '../support/store.js';
import { assertTidy, eventually, newFolder, threeServers } from './support.js';

const quads = (from, to) =>
  Array.from({ length: to - from }, (_, i) => ({
    subject: iri(`urn:s${from + i}`),
    predicate: iri('urn:p'),
    object: literal(`text ${from + i}`),
  }));
const open = async (db, options) => Store.open(await openPageStore(db, { create: true }), options);

async function countsOf({ address }) {
  const link = await Link.to(address);
  return link.call('counts').finally(() => link.close());
}

let places = 0;
describePageStore('in a cluster', () => {
  const name = `suite${places++}?buckets=2`;
  return { open: async () => openPageStore((await threeServers()).url(name), { create: true }) };
});

describe('pages in a cluster', () => {
  let nats;
  let db;
  before(async () => {
    nats = await threeServers();
    db = nats.url('pages?buckets=3');
    const store = await open(db, { leafRows: 64 });
    await store.transact((tx) => insertQuads(tx, quads(0, 8000)));
    await store.close();
  });

  it('are spread over replicated buckets', async () => {
    const client = await connect({ servers: `127.0.0.1:${nats.servers[0].port}` });
    const { streams } = (await client.request('$JS.API.STREAM.LIST', '', { timeout: 10_000 })).json();
    await client.close();
    const buckets = streams.filter(({ config }) => /^trefoil_pages_\w+_pages\d$/.test(config.name));
    assert.deepEqual(
      buckets.map(({ config }) => config.num_replicas),
      [3, 3, 3],
    );
    const counts = buckets.map(({ state }) => state.messages);
    assert.ok(Math.min(...counts) > 0.7 * Math.max(...counts), String(counts));
  });

  it('are spread over all servers if there are more than replicas', async () => {
    const five = await NatsServers.start(newFolder(), 5);
    const client = await connect({ servers: `127.0.0.1:${five.servers[0].port}` });
    let tries = 0;
    // A server that has only just started is not yet known to the others.
    await eventually(async () => {
      const name = `wide${tries++}`;
      await (await openPageStore(five.url(`${name}?buckets=5`), { create: true })).close();
      const { streams } = (await client.request('$JS.API.STREAM.LIST', '', { timeout: 10_000 })).json();
      const places = streams
        .filter(({ config }) => config.name.startsWith(`trefoil_${name}_`) && config.allow_direct)
        .flatMap(({ cluster }) => [cluster.leader, ...cluster.replicas.map((replica) => replica.name)]);
      assert.equal(new Set(places).size, 5);
      assert.ok(five.servers.some((server) => places.filter((place) => place === server.name).length < 5));
    }, 90);
    await client.close();
    await five.stop();
  });

  it('are read ahead for a scan, but not for a look-up, and only once with a cache that lasts', async () => {
    const cached = `${db}&cache=${newFolder()}`;
    let store = await open(cached);
    const { spog } = store.snapshot().indexes;
    for (const position of [100, 3000, 7000]) spog.cursor().at(0, position);
    const lookUps = await countsOf(store);
    assert.ok(lookUps.fetched < 16, JSON.stringify(lookUps));
    const rows = rowsOf(spog);
    const scan = await countsOf(store);
    assert.ok(scan.fetched > 125 && scan.demanded < 40, JSON.stringify(scan));
    await store.close();

    store = await open(cached);
    assert.deepEqual(rowsOf(store.snapshot().indexes.spog), rows);
    assert.equal((await countsOf(store)).fetched, 0);
    await store.close();
  });

  it('let exactly one of many simultaneous swaps through', async () => {
    const rivals = await Promise.all([1, 2, 3].map(() => openPageStore(nats.url('race?buckets=1'), { create: true })));
    for (let round = 0, expected; round < 30; round++) {
      const swap = (pages, i) => pages.swapRoot({ expected, root: `${round} ${i}`, pages: new Map(), deletions: [] });
      const outcomes = await Promise.all(rivals.map(swap));
      assert.equal(outcomes.filter(Boolean).length, 1);
      expected = `${round} ${outcomes.indexOf(true)}`;
    }
    await Promise.all(rivals.map((pages) => pages.close()));
  });

  it("keep a loser's terms and pages apart from the winner's, which have the same term ids", async () => {
    const [slow, quick] = await Promise.all([open(db, { batchBytes: 1 }), open(db)]);
    const seen = [];
    await slow.transact(async (tx) => {
      await insertQuads(tx, quads(9000, 9010));
      seen.push(quadsOf(tx.view()).slice(8000));
      // It does not wait for its turn, like a writer that has not heard of the claim.
      if (seen.length === 1)
        await quick.transact(
          (other) => insertQuads(other, quads(8000, 8010)),
          () => true,
        );
    });
    assert.deepEqual(seen, [quads(9000, 9010), [...quads(8000, 8010), ...quads(9000, 9010)]]);
    assert.deepEqual(quadsOf(slow.snapshot()).slice(8000), seen[1]);
    await Promise.all([slow.close(), quick.close()]);
    await assertTidy(db);
  });
});
