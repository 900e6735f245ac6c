// What a writer makes of messages that are lost or late. A relay between it and a server of our own plays the network.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { NatsServers } from '#bench/cluster/nats-servers.js';
import { Trefoil } from '#lib/index.js';
import { openPageStore } from '#lib/store/pages/open.js';
import { assertTidy, eventually, newFolder, oneServer, run } from './support.js';

const RECEIPT = 'INSERT { <urn:a> <urn:receipt> ?id } WHERE { BIND (STRUUID() AS ?id) }';
const SWAP = /HPUB \S+\.root \S+ \d+ \d+\r\n.*?\r\n\r\n.*?\r\n/s;

/** `onSwap` gets the next message whose root lacks the `checksum`, and returns what to pass on in its place. */
async function startRelay(port) {
  const relay = { deaf: false, noNews: false };
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const [one, other] of [
      [near, far],
      [far, near],
    ])
      one
        .setNoDelay()
        .on('error', () => {})
        .on('close', () => other.destroy());
    relay.send = (message) => far.write(message, 'latin1');
    relay.cut = () => near.destroy();
    near.on('data', (chunk) => {
      const { onSwap } = relay;
      let data = chunk.toString('latin1');
      // Other messages to that stream repeat the root.
      if (onSwap && SWAP.exec(data)?.[0].includes(relay.checksum) === false) {
        relay.onSwap = undefined;
        data = data.replace(SWAP, onSwap);
      }
      // Without this subscription, a process hears of other commits only when it polls.
      if (relay.noNews) data = data.replace(/(SUB \S+\.)news/, '$1none');
      far.write(data, 'latin1');
    });
    far.on('data', (chunk) => relay.deaf || near.write(chunk));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(relay, { port: server.address().port, close: () => server.close() });
}

describe('a writer on a bad network', () => {
  let direct;
  let relay;
  let db;
  let rival;
  const receipts = async () => (await rival.catchUp(), rival.countQuads());
  before(async () => {
    const nats = await oneServer();
    direct = nats.url('network?buckets=1&lease=5');
    relay = await startRelay(nats.servers[0].port);
    relay.noNews = true;
    rival = await Trefoil.open({ path: direct });
    db = await Trefoil.open({ path: `nats://127.0.0.1:${relay.port}/network?timeout=4&lease=5` });
    await db.update(RECEIPT);
  });
  beforeEach(async () => {
    await rival.update('DROP ALL');
    // With nothing left to collect, no other message gets in the way of the swap.
    await assertTidy(direct);
    const pages = await openPageStore(direct);
    relay.checksum = (await pages.readRoot()).slice(0, 8);
    await pages.close();
    await db.catchUp();
  });
  after(async () => {
    await Promise.all([db.close(), rival.close()]);
    relay.close();
  });

  it('applies an update once if the reply to its swap is lost, even when another has committed since', async () => {
    const sent = new Promise((resolve) => (relay.onSwap = (swap) => ((relay.deaf = true), resolve(), swap)));
    const update = db.update(RECEIPT);
    await sent;
    await eventually(async () => assert.equal(await receipts(), 1));
    relay.cut();
    relay.deaf = false;
    await Promise.all([update, rival.update(RECEIPT)]);
    assert.equal(await receipts(), 2);
  });

  it('applies it once if the swap arrives after it was sent again', async () => {
    let late;
    relay.onSwap = (swap) => ((late = swap), '');
    await db.update(RECEIPT);
    relay.send(late);
    await db.update(RECEIPT);
    assert.equal(await receipts(), 2);
  });

  it('says that the outcome is unknown if it hears nothing more, and keeps the pages of the commit', async () => {
    relay.onSwap = (swap) => ((relay.deaf = true), swap);
    await assert.rejects(db.update(RECEIPT), { code: 'OUTCOME_UNKNOWN', message: /may or may not have taken place/ });
    relay.deaf = false;
    relay.cut();
    await eventually(() => db.catchUp());
    await db.update(RECEIPT);
    assert.equal(await receipts(), 2);
    await assertTidy(direct);
  });

  it('does not take an update for needless or wrong on the word of an old root', async () => {
    for (const n of [1, 2, 3]) {
      await rival.update(`INSERT DATA { <urn:a> <urn:b> ${n} }`);
      assert.equal((await db.update(`DELETE DATA { <urn:a> <urn:b> ${n} }`)).deleted, 1);
      await rival.update(`CREATE GRAPH <urn:g${n}>`);
      await db.update(`DROP GRAPH <urn:g${n}>`);
    }
  });
});

describe('a writer whose server is away', () => {
  it('stores whole pages, even if they are the first that it sends', async () => {
    const nats = await NatsServers.start(newFolder(), 1);
    const [server] = nats.servers;
    const pages = await openPageStore(nats.url('away?buckets=1'), { create: true });
    const [id, page] = [await pages.reserveIds(1), randomBytes(1000)];
    await server.process.stop();
    // The client forgets the server's limits once it begins to reconnect.
    await sleep(700);
    const written = pages.write(new Map([[id, page]]));
    await nats.restart(server);
    await written;
    const other = await openPageStore(nats.url('away'));
    assert.deepEqual(other.read(id), page);
    await Promise.all([pages.close(), other.close()]);
    await nats.stop();
  });
});

describe('a cluster that has lost commits', () => {
  it('stops the nodes that saw them, and empties their caches, since page ids get used again', async () => {
    const folder = newFolder();
    const nats = await NatsServers.start(folder, 1);
    const [server] = nats.servers;
    const [data, saved] = [join(folder, server.name), join(folder, 'saved')];
    const cached = nats.url(`cut?buckets=1&cache=${folder}`);
    const insert = (word) => `INSERT DATA { <urn:a> <urn:says> "${word}" }`;
    const restart = async (change) => {
      await server.process.stop();
      change();
      await nats.restart(server);
    };
    await run(['update', insert('first'), '--db', cached]);
    await restart(() => cpSync(data, saved, { recursive: true }));
    const node = await Trefoil.open({ path: cached });
    await node.update(insert('lost'));
    await restart(() => (rmSync(data, { recursive: true }), cpSync(saved, data, { recursive: true })));
    await run(['update', insert('later'), '--db', nats.url('cut')]);
    await assert.rejects(node.update(insert('more')), { code: 'CORRUPTION', message: /has lost commits/ });
    await node.close();
    const { stdout } = await run(['dump', '--db', cached]);
    assert.deepEqual(stdout.match(/"\w+"/g), ['"first"', '"later"']);
    await nats.stop();
  });
});
