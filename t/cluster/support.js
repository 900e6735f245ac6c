// NATS servers and Trefoil nodes for the cluster's suites, all on the loopback address.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { NatsServers } from '#bench/cluster/nats-servers.js';
import { listPages } from '#lib/store/operations/page-list.js';
import { verify } from '#lib/store/operations/verify.js';
import { COMMIT_PAGE } from '#lib/store/pages/format.js';
import { openPageStore } from '#lib/store/pages/open.js';
import { Store } from '#lib/store/store.js';
import { serve } from '../crash/processes.js';
import { trefoil } from '../support/command.js';

export const settings = {};

const scratch = mkdtempSync(join(tmpdir(), 'trefoil-cluster-'));
// A node that is killed leaves its temporary cache behind.
process.env.TMPDIR = scratch;
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
export const newFolder = () => mkdtempSync(join(scratch, 'part-'));

let three;
let one;
/** Each is started once, and serves all suites. */
export const threeServers = () => (three ??= NatsServers.start(newFolder()));
export const oneServer = () => (one ??= NatsServers.start(newFolder(), 1));

export async function eventually(check, seconds = 30) {
  for (const end = Date.now() + seconds * 1000; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** Runs a command that must succeed. */
export async function run(args, options) {
  const result = await trefoil(args, options);
  assert.equal(result.status, 0, result.stderr);
  return result;
}

export const triples = (count, word = 'text') =>
  Array.from({ length: count }, (_, i) => `<urn:s${i}> <urn:p> "${word} ${i}" .\n`).join('');

export async function startNode(db, workers = 2) {
  const node = await serve(db, ['--writes', '--workers', String(workers)]);
  node.post = async (fields) => {
    const response = await fetch(`${node.url}sparql`, { method: 'POST', body: new URLSearchParams(fields) });
    const { status, headers } = response;
    return { status, version: Number(headers.get('Trefoil-Version')), body: await response.json() };
  };
  const succeed = async (fields) => {
    const reply = await node.post(fields);
    assert.equal(reply.status, 200, JSON.stringify(reply.body));
    return reply;
  };
  /** Gives the version that the write made. */
  node.update = async (update) => (await succeed({ update })).version;
  /** Gives rows of plain values. */
  node.select = async (query, version = 0) =>
    (await succeed({ query, 'min-version': version })).body.results.bindings.map((row) =>
      Object.fromEntries(Object.entries(row).map(([name, { value }]) => [name, value])),
    );
  node.metric = async (name) =>
    Number(new RegExp(`^${name} (.*)`, 'm').exec(await (await fetch(`${node.url}-/metrics`)).text())[1]);
  node.stop = () => (node.child.kill('SIGTERM'), node.ended);
  return node;
}

/** Waits until the cluster has the pages of the kept versions and no others, and checks that they are sound. */
export async function assertTidy(db, seconds) {
  const pages = await openPageStore(db);
  const store = await Store.open(pages);
  try {
    await eventually(async () => {
      await store.collect();
      const snapshot = store.snapshot();
      snapshot.release();
      const used = new Map();
      for (const root of store.versions()) listPages(snapshot.reader.treePages, root, used);
      const others = (await pages.list(0)).filter((id) => !used.has(id));
      assert.equal(others.length, store.versions().filter(({ version }) => version > 0).length, 'pages of no version');
      assert.ok(others.every((id) => pages.read(id).readUInt32LE(4) === COMMIT_PAGE));
    }, seconds);
    assert.deepEqual(verify(store.snapshot().reader, store.versions()).faults, []);
  } finally {
    await store.close();
  }
}
