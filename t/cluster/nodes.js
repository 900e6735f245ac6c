import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { readJsonSolutions } from '#lib/formats/results/read-json.js';
import { termFromText } from '#lib/formats/term-text.js';
import { Trefoil } from '#lib/index.js';
import { lazyGraph } from '#lib/toolkit/index.js';
import { assertSameAnswer, PREFIXES } from '../support/answers.js';
import { Bank } from './bank.js';
import { assertTidy, eventually, run, settings, startNode, threeServers, triples } from './support.js';

describe('two nodes', () => {
  let db;
  let nodes;
  before(async () => {
    db = (await threeServers()).url('nodes?buckets=3&lease=5');
    nodes = await Promise.all([startNode(db), startNode(db)]);
  });
  after(() => Promise.all(nodes.map((node) => node.stop())));

  (settings.cases ? it : it.skip)(
    'pass the pitfall cases, with the data, the update and the query on alternating nodes',
    async () => {
      const rowOf = (row) => Object.fromEntries(Object.entries(row).map(([name, text]) => [name, termFromText(text)]));
      const cases = readFileSync(settings.cases, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      for (const [i, { id, data, update, query, expect, ordered }] of cases.entries()) {
        const [first, second] = i % 2 ? nodes : nodes.toReversed();
        await second.update('DROP ALL');
        const upload = { method: 'POST', headers: { 'Content-Type': 'application/trig' }, body: PREFIXES + data };
        const loaded = await fetch(`${first.url}store`, upload);
        assert.ok(loaded.ok, `${id}: ${await loaded.text()}`);
        const version = update ? await second.update(PREFIXES + update) : loaded.headers.get('Trefoil-Version');
        const { body } = await (update ? first : second).post({ query: PREFIXES + query, 'min-version': version });
        try {
          if (typeof expect === 'boolean') assert.equal(body.boolean, expect);
          else
            assertSameAnswer(readJsonSolutions(JSON.stringify(body)).map(Object.fromEntries), expect.map(rowOf), {
              ordered,
            });
        } catch (error) {
          assert.fail(`${id}: ${error.message}`);
        }
      }
      console.log(`      ${cases.length} cases`);
    },
  );

  it('take concurrent transfers in turn, and each shows on the other node at once', async () => {
    const bank = new Bank(nodes);
    await bank.open();
    bank.start();
    await bank.progress(60);
    await bank.stop();
    assert.deepEqual(new Set(bank.transfers.map(({ outcome }) => outcome)), new Set(['done']));
    await bank.audit();
  });

  it('let a long load through a pipe finish while small writes go on', async () => {
    const bank = new Bank(nodes);
    await bank.open();
    bank.start();
    await run(['load', '-', '--format', 'ntriples', '--db', db], { input: triples(20_000) });
    await bank.stop();
    await bank.audit();
    assert.deepEqual(await nodes[0].select('SELECT (COUNT(*) AS ?n) { ?s <urn:p> ?o }'), [{ n: '20000' }]);
  });

  it('follow the root unasked, and refuse a version that nobody has made', async () => {
    const version = await nodes[0].update('DROP ALL; INSERT DATA { <urn:a> <urn:b> "c" }');
    await eventually(async () => assert.equal(await nodes[1].metric('trefoil_version'), version));
    const reply = await fetch(`${nodes[1].url}store`, { headers: { 'Trefoil-Min-Version': version + 1 } });
    assert.deepEqual([reply.status, (await reply.json()).code], [404, 'VERSION_NOT_FOUND']);
  });

  it('are listed by stats, with their versions', async () => {
    const version = await nodes[0].update('INSERT DATA { <urn:a> <urn:b> "d" }');
    await eventually(async () => {
      const { cluster } = JSON.parse((await run(['stats', '--db', db, '--format', 'json'])).stdout);
      const listed = cluster.nodes.map((node) => [node.url, node.pid, node.version, node.alive]);
      assert.deepEqual(listed.sort(), nodes.map(({ url, child }) => [url, child.pid, version, true]).sort());
    });
  });

  it('share a database and its kept versions with a program', async () => {
    const program = await Trefoil.open({ path: db, keepVersions: 3 });
    try {
      await program.update('DROP ALL');
      const versions = [];
      for (const n of [1, 2, 3]) versions.push(await nodes[n % 2].update(`INSERT DATA { <urn:a> <urn:b> ${n} }`));
      assert.equal(await program.catchUp(), versions[2]);
      assert.deepEqual(
        program.versions().map(({ quads }) => quads),
        [0, 1, 2, 3],
      );
      assert.equal(await program.ask('ASK { ?s ?p 3 }', { version: versions[1] }), false);
      await assert.rejects(program.catchUp(versions[2] + 1), { code: 'VERSION_NOT_FOUND' });
      await program.transaction(async (tx) =>
        tx.update(`INSERT DATA { <urn:a> <urn:count> ${await tx.countQuads()} }`),
      );
      assert.deepEqual(await nodes[0].select('SELECT ?n { ?s <urn:count> ?n }', versions[2] + 1), [{ n: '3' }]);
    } finally {
      await program.close();
    }
    await assertTidy(db);
  });

  it("show their commits to a program's lazy graph, whose loop keeps its version", async () => {
    const version = await nodes[0].update('DROP ALL');
    await fetch(`${nodes[0].url}store?default`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/n-triples' },
      body: triples(5000),
    });
    const program = await Trefoil.open({ path: db, workers: 1 });
    try {
      await program.catchUp(version + 1);
      const graph = await lazyGraph(program);
      const loop = graph[Symbol.iterator]();
      const texts = [loop.next().value.object.value];
      await program.catchUp(await nodes[1].update('DROP ALL; INSERT DATA { <urn:a> <urn:b> "later" }'));
      assert.deepEqual([graph.size, graph.node('<urn:a>').rel('<urn:b>').value], [1, 'later']);
      // The pages that the loop has yet to fetch must outlast a collection.
      await run(['compact', '--db', db]);
      for (const { object } of loop) texts.push(object.value);
      assert.deepEqual(texts.sort(), Array.from({ length: 5000 }, (_, i) => `text ${i}`).sort());
      await graph.add({ text: '<urn:a> <urn:b> "added" .' }, { format: 'turtle' });
      assert.equal((await nodes[0].select('SELECT * { ?s ?p "added" }', program.versions().at(-1).version)).length, 1);
    } finally {
      await program.close();
    }
  });

  describe('with a heavy query', () => {
    const SIZE = 5000;
    // The groups are terms that each worker makes up, so their ids differ from node to node.
    const QUERY = `SELECT ?kind (COUNT(*) AS ?n) { ?a <urn:v> ?x . ?b <urn:v> ?y FILTER (?x * 1 < ?y)
      BIND (IF(?x < 100, "low", "high") AS ?kind) } GROUP BY ?kind ORDER BY ?kind`;
    const low = 100 * SIZE - 5050;
    const ANSWER = [
      { kind: 'high', n: String((SIZE * (SIZE - 1)) / 2 - low) },
      { kind: 'low', n: String(low) },
    ];
    const shared = () => nodes[1].metric('trefoil_cluster_shared_parts_total');
    let version;
    let ms;
    before(async () => {
      const data = Array.from({ length: SIZE }, (_, i) => `<urn:s${i}> <urn:v> ${i} .`).join(' ');
      version = await nodes[0].update(`DROP ALL; INSERT DATA { ${data} }`);
    });

    it('share its parts, at its version, while the data changes', async () => {
      await eventually(async () => {
        const started = performance.now();
        const answer = nodes[0].post({ query: QUERY, version });
        const later = await nodes[1].update('INSERT DATA { <urn:extra> <urn:v> 7 }');
        const { bindings } = (await answer).body.results;
        ms = performance.now() - started;
        assert.ok(later > version);
        version = await nodes[1].update('DELETE DATA { <urn:extra> <urn:v> 7 }');
        if (String(bindings.map(({ n }) => n.value)) !== String(ANSWER.map(({ n }) => n))) return (ms = undefined);
        assert.ok((await shared()) > 0);
      });
      assert.ok(ms, 'The answer was wrong.');
    });

    for (const signal of ['SIGSTOP', 'SIGKILL']) {
      it(`count each row once if the helper gets ${signal} in the middle`, async () => {
        const answer = nodes[0].select(QUERY, version);
        await sleep(ms / 3);
        nodes[1].child.kill(signal);
        assert.deepEqual(await answer, ANSWER);
        // What it delivers late must not get into the next query.
        const next = nodes[0].select(QUERY, version);
        nodes[1].child.kill('SIGCONT');
        assert.deepEqual(await next, ANSWER);
      });
    }
  });
});
