// Processes are killed and paused while clients move money through two nodes.
import assert from 'node:assert/strict';
import { connect } from '@nats-io/transport-node';
import { NatsServers } from '#bench/cluster/nats-servers.js';
import { Bank } from './bank.js';
import { assertTidy, eventually, newFolder, startNode } from './support.js';

describe('a cluster under load', () => {
  const nodes = [];
  let nats;
  let db;
  let bank;

  /** Waits until every replica of every stream is current, and gives the server that leads the root's. */
  async function settledLeader() {
    const client = await connect({ servers: nats.servers.map(({ port }) => `127.0.0.1:${port}`) });
    const ask = async (operation) => (await client.request(`$JS.API.STREAM.${operation}`, '')).json();
    return eventually(async () => {
      for (const name of (await ask('NAMES')).streams) {
        const { replicas } = (await ask(`INFO.${name}`)).cluster;
        assert.ok(replicas.length === 2 && replicas.every(({ current }) => current), name);
      }
      const { leader } = (await ask('INFO.trefoil_bank')).cluster;
      return nats.servers.find(({ name }) => name === leader) ?? assert.fail('There is no leader.');
    }, 60).finally(() => client.close());
  }

  before(async () => {
    nats = await NatsServers.start(newFolder());
    db = nats.url('bank?buckets=2&lease=5');
    nodes.push(...(await Promise.all([startNode(db, 1), startNode(db, 1)])));
    bank = new Bank(nodes);
    await bank.open();
  });
  beforeEach(async () => {
    bank.start();
    await bank.progress(5);
  });
  afterEach(async () => {
    await bank.stop();
    await bank.audit();
  });
  after(async () => {
    await Promise.all(nodes.map((node) => node.kill()));
    await nats.stop();
  });

  it('loses no acknowledged write and applies none twice when a node is killed', async () => {
    for (const place of [0, 1]) {
      await nodes[place].kill();
      await bank.progress(3, [1 - place]);
      nodes[place] = await startNode(db, 1);
      await bank.progress(5);
    }
  });

  it('does the same when the NATS leader is killed, and comes back', async () => {
    const leader = await settledLeader();
    await leader.process.stop('SIGKILL');
    await bank.progress(10);
    await nats.restart(leader);
    await bank.progress(10);
  });

  it('does the same when the NATS leader is paused, and wakes up still thinking that it leads', async () => {
    const leader = await settledLeader();
    leader.process.signal('SIGSTOP');
    await bank.progress(10).finally(() => leader.process.signal('SIGCONT'));
    await bank.progress(20);
  });

  it('refuses writes clearly without a quorum, goes on reading, and recovers', async () => {
    const leader = await settledLeader();
    await bank.stop();
    await nodes[0].stop();
    nodes[0] = await startNode(`${db}&timeout=3`, 1);
    const query = 'SELECT ?b { ?account <urn:balance> ?b }';
    const balances = await nodes[0].select(query);
    await bank.transfer(0);
    const followers = nats.servers.filter((server) => server !== leader);
    await Promise.all(followers.map(({ process }) => process.stop('SIGKILL')));
    const { status, body } = await bank.transfer(0);
    assert.deepEqual([status, body.code], [503, 'UNAVAILABLE']);
    assert.match(body.detail, /needs a quorum/);
    assert.equal((await nodes[0].select(query)).length, balances.length);
    await eventually(async () => assert.equal((await fetch(`${nodes[0].url}-/health`)).status, 503));

    await Promise.all(followers.map((server) => nats.restart(server)));
    bank.start();
    await bank.progress(5);
    await bank.stop();
    await assertTidy(db, 60);
  });
});
