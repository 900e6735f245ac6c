import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { promisify } from 'node:util';
import compression from 'compression';
import express from 'express';
import { DataFactory } from 'rdf-data-factory';
import { createApp, Solutions, Trefoil, TrefoilError } from '#lib/index.js';
import { partsOfTrefoil } from '#lib/engine/trefoil.js';
import { ENDLESS, FLOOD, PREFIX, rowsQuery } from '../support/server.js';

const factory = new DataFactory();
const example = (name) => factory.namedNode(`http://example.org/${name}`);
const EXAMPLE_FILE = new URL('../../examples/solar-system.ttl', import.meta.url);

async function all(iterable) {
  const items = [];
  for await (const item of await iterable) items.push(item);
  return items;
}

describe('the library', () => {
  let folder, db;
  before(async () => {
    folder = await mkdtemp(join(tmpdir(), 'trefoil-test-'));
    db = await Trefoil.open({ path: folder, workers: 1 });
  });
  beforeEach(() => db.update(`${PREFIX} DROP ALL; INSERT DATA { :a :name "Åse"@no ; :age 7 . :b :name "Bo" }`));
  after(() => db.close().then(() => rm(folder, { recursive: true })));

  it('selects, asks and constructs with RDF/JS terms', async () => {
    const solutions = await db.select(
      `${PREFIX} SELECT ?name ?age { ?s :name ?name OPTIONAL { ?s :age ?age } } ORDER BY ?s`,
    );
    assert.deepEqual(solutions.variables, ['name', 'age']);
    const [first, second] = await all(solutions);
    assert.ok(first.get('name').equals(factory.literal('Åse', 'no')));
    assert.deepEqual([first.get(factory.variable('age')).value, second.has('age'), second.size], ['7', false, 1]);
    assert.equal(JSON.parse(JSON.stringify(second)).name.value, 'Bo');
    assert.equal(first.merge(second), undefined);
    assert.ok(
      first
        .delete('name')
        .merge(second)
        .equals(second.set('age', first.get('age'))),
    );
    assert.equal(await db.ask(`${PREFIX} ASK { :b :age [] }`), false);
    const [quad] = await all(db.construct(`${PREFIX} DESCRIBE :b`));
    assert.ok(quad.equals(factory.quad(example('b'), example('name'), factory.literal('Bo'))));
  });

  it('binds parameters as terms', async () => {
    const name = factory.literal('" } ; DROP ALL #');
    await db.update(`${PREFIX} INSERT { :c :name ?name } WHERE {}`, { bindings: { name } });
    const rows = await all(db.select(`${PREFIX} SELECT ?s { ?s :name ?name }`, { bindings: { name } }));
    assert.deepEqual(
      rows.map((row) => row.get('s').value),
      [example('c').value],
    );
  });

  it('loads paths, streams and quads', async () => {
    const { added } = await db.load(EXAMPLE_FILE, { graph: example('g') });
    assert.ok(added > 100);
    assert.equal((await db.load(createReadStream(EXAMPLE_FILE), { graph: example('h').value })).added, added);
    assert.equal((await db.load(['<x> <y', '> <z> .'], { format: 'turtle', baseIRI: example('').value })).added, 1);
    assert.equal(
      (await db.load([factory.quad(factory.blankNode('a b'), example('y'), example('z'), example('i'))])).added,
      1,
    );
    assert.equal((await db.load(await db.construct(`${PREFIX} CONSTRUCT { ?s :copy ?o } { ?s :name ?o }`))).added, 2);
    assert.equal((await db.load([])).added, 0);
    assert.ok(await db.ask(`${PREFIX} ASK { :x :y :z . :b :copy "Bo" GRAPH :i { [] :y :z } }`));
  });

  it('throws coded errors', async () => {
    await assert.rejects(db.select('SELECT\n* {'), (error) => error instanceof TrefoilError && error.line === 2);
    await assert.rejects(db.select('ASK {}'), { code: 'INVALID_ARGUMENT', message: /Use ask\(\)/ });
    await assert.rejects(db.load(join(folder, 'missing.ttl')), { code: 'IO' });
    await assert.rejects(db.load(42), { code: 'INVALID_ARGUMENT' });
    await assert.rejects(db.select(ENDLESS, { timeout: 30 }), { code: 'TIMEOUT' });
    await assert.rejects(db.select(ENDLESS, { signal: AbortSignal.timeout(30) }), { code: 'CANCELLED' });
    await assert.rejects(db.update('DROP ALL', { signal: AbortSignal.abort() }), { code: 'CANCELLED' });
    await assert.rejects(Trefoil.open({ path: folder }), { code: 'DATABASE_LOCKED' });
    await assert.rejects(Trefoil.open({ folder }), { code: 'INVALID_ARGUMENT', message: /no option "folder"/ });
  });

  it('names the usual slips of a program', async () => {
    const triple = '<a:s> <a:p> <a:o> .';
    const [s, p, o] = ['a:s', 'a:p', 'a:o'].map((value) => ({ termType: 'NamedNode', value }));
    const slips = [
      [() => Trefoil.open({ path: 'file:///data' }), /No other URL/],
      [() => Trefoil.open({ allowedHosts: ['https://example.org/'] }), /list of hosts/],
      [() => Trefoil.open({ unionDefaultGraph: 'false' }), /true or false/],
      [() => Trefoil.open({ workers: 1.5 }), /whole number/],
      [() => db.load(triple), /pass \[text\]/],
      [() => db.load(['a.ttl', 'b.nt.gz']), /each file by itself/],
      [() => db.add(s, p, o), /not its terms/],
      [() => db.has({ subject: s }), /takes an RDF.JS quad/],
      [() => Solutions.from([], []).writeTo('out.csv', 'csv'), /takes a stream/],
    ];
    for (const [slip, message] of slips) await assert.rejects(slip, { code: 'INVALID_ARGUMENT', message });
    await assert.rejects(createApp(db, null), { code: 'INVALID_SETTING' });

    const other = express().listen(0, '127.0.0.1');
    await once(other, 'listening');
    const loading = db.update(`LOAD <http://127.0.0.1:${other.address().port}/>`).finally(() => other.close());
    await assert.rejects(loading, { code: 'OUTBOUND_REFUSED', message: /allowedHosts of Trefoil.open/ });

    const stream = new PassThrough();
    await assert.rejects(Solutions.from([], []).writeTo(stream, 'yaml'), { code: 'UNKNOWN_FORMAT' });
    assert.equal(stream.listenerCount('error'), 0);
  });

  it("skips bad lines on request, and takes 'default' for the name of a graph", async () => {
    const options = { format: 'ntriples', graph: 'default', skipErrors: true };
    assert.deepEqual(await db.load(['<a:s> <a:p> <a:o> .\nbad\n'], options), { added: 1, duplicates: 0, skipped: 1 });
    assert.equal(await db.update('DELETE DATA { <a:s> <a:p> <a:o> }').then(({ deleted }) => deleted), 1);
  });

  it('names the caller in the stack of an error from another thread', async () => {
    for (const method of ['select', 'ask', 'update']) {
      async function caller(model) {
        await model[method]('nonsense');
      }
      await assert.rejects(caller(db), { stack: /at async caller/ });
      await db
        .transaction((tx) => assert.rejects(caller(tx), { stack: /at async caller/ }))
        .catch((error) => assert.equal(error.code, 'SPARQL_SYNTAX'));
    }
  });

  it('runs other queries inside a loop, and ends a query when its loop is left', async () => {
    for await (const row of await db.select(FLOOD)) {
      assert.equal(row.size, 6);
      assert.equal((await all(db.select(rowsQuery(3000)))).length, 3000);
      break;
    }
    await (await db.select(FLOOD)).return();
    assert.deepEqual(partsOfTrefoil(db).database.pool.jobs(), []);
  });

  it('commits concurrent updates together, each as if it were alone', async () => {
    const { database } = partsOfTrefoil(db);
    const { version } = database.root;
    const fails = (i) => i % 20 === 10;
    const updates = Array.from({ length: 40 }, (_, i) =>
      db.update(
        `${PREFIX} DELETE { :a :age ?n } INSERT { :a :age ?m } WHERE { :a :age ?n BIND (?n + 1 AS ?m) } ${fails(i) ? '; DROP GRAPH :none' : ''}`,
      ),
    );
    const outcomes = (await Promise.allSettled(updates)).map(({ value, reason }) => reason?.code ?? value);
    assert.deepEqual(
      outcomes,
      updates.map((_, i) => (fails(i) ? 'GRAPH_NOT_FOUND' : { inserted: 1, deleted: 1 })),
    );
    assert.ok(await db.ask(`${PREFIX} ASK { :a :age 45 }`));
    assert.equal(database.root.version - version, 4);
  });

  it('explains a query, and runs each of its plans', async () => {
    const text = `${PREFIX} SELECT ?age { ?s :name ?name ; :age ?age }`;
    assert.equal((await db.explain(text, { analyze: true })).plan.rows, 1);
    const plans = await db.plans(text);
    await db.update('DROP ALL');
    assert.ok(plans.length > 1);
    for (const plan of plans) {
      assert.deepEqual([plan.state, plan.variables, typeof plan.explain().operator], ['READY', ['age'], 'string']);
      assert.deepEqual(
        (await all(plan.open())).map((row) => row.get('age').value),
        ['7'],
      );
      assert.equal(plan.state, 'CLOSED');
    }
  });

  it("mounts under a path in another app, behind that app's middleware", async () => {
    const host = express()
      .use(compression(), express.urlencoded())
      .use('/rdf', await createApp(db, { timeout: 30 }));
    const server = host.listen(0, '127.0.0.1');
    await once(server, 'listening');
    const endpoint = `http://127.0.0.1:${server.address().port}/rdf/sparql`;
    try {
      assert.ok((await (await fetch(endpoint)).text()).includes(`sd:endpoint <${endpoint}>`));
      for (const encoding of ['gzip', 'identity']) {
        const body = new URLSearchParams({ query: rowsQuery(10_000) });
        const reply = await fetch(endpoint, { method: 'POST', body, headers: { 'accept-encoding': encoding } });
        assert.equal((await reply.json()).results.bindings.length, 10_000);
      }
    } finally {
      server.close().closeAllConnections();
    }
    await assert.rejects(createApp(db, { port: 80 }), { code: 'INVALID_SETTING' });
  });

  it('finishes its writes when it closes, and keeps them', async () => {
    const [write, query] = [db.update(`${PREFIX} INSERT DATA { :last :p 1 }`), db.select(ENDLESS)];
    const load = db.load(createReadStream(EXAMPLE_FILE));
    await Promise.all([db.close(), write, load, assert.rejects(query, { code: 'CLOSED' })]);
    await assert.rejects(db.ask('ASK {}'), { code: 'CLOSED' });
    await assert.rejects(db.update('DROP ALL'), { code: 'CLOSED' });
    db = await Trefoil.open({ path: folder, workers: 1 });
    assert.ok(await db.ask(`${PREFIX} ASK { :last :p 1 }`));
  });

  it('lets a program end that never closes it', async () => {
    const program = `import { Trefoil } from 'trefoil';
      const db = await Trefoil.open();
      await db.transaction((tx) => tx.update('INSERT DATA { <urn:a> <urn:b> 1 }'), { timeout: 1e6 });
      db.match();
      await db.plans('ASK {}');
      console.log((await db.select(${JSON.stringify(FLOOD)})).variables.length);`;
    const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program]);
    assert.match(stdout, /6/);
  });
});
