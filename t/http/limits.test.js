import assert from 'node:assert/strict';
import { get } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { Database } from '#lib/engine/database.js';
import { QUERY } from '#lib/engine/tasks/names.js';
import { Access } from '#lib/http/access.js';
import { checkSettings } from '#lib/http/settings.js';
import {
  ENDLESS,
  ENDLESS_PATTERN,
  FLOOD,
  open,
  PREFIX,
  rowsQuery,
  RUNAWAY_PATTERN,
  sharedDatabase,
  startServer,
  until,
  withServer,
} from '../support/server.js';

const TOKEN = { authorization: 'Bearer secret' };
const refusal = ({ status, json }) => `${status} ${json.code}`;

describe('a server under strain', () => {
  let database, server;
  before(async () => {
    database = await sharedDatabase(':a :p 1');
    server = await startServer(database, { writes_enabled: true, write_token: 'secret', query_memory: '64M' });
    await Promise.all(Array.from({ length: 3 }, () => server.ask('')));
  });
  afterEach(() => until(() => database.pool.jobs().length === 0));
  after(() => server.close());

  /** Sends a query whose answer nobody reads. */
  const abandon = (text, target = server) =>
    get(target.address(text), { agent: false }, (reply) => reply.on('error', () => {})).on('error', () => {});
  const listed = async () => (await server.send('-/queries', { headers: TOKEN })).json;

  it('stops a query at its time limit, which a request can only shorten', async () => {
    assert.equal(refusal(await server.query(ENDLESS, { timeout: 0.05 })), '504 TIMEOUT');
    await withServer(database, { timeout: 0.05 }, async (strict) => {
      const sort = `${FLOOD} ORDER BY (?a * ?b + RAND()) LIMIT 1`;
      for (const timeout of [0, 1000]) assert.match((await strict.query(sort, { timeout })).json.detail, / 0.05 s/);
    });
  });

  it('cuts off a reader that takes nothing for too long', async () => {
    const error = await new Promise((failed) => {
      const args = { text: FLOOD, resultFormat: 'json' };
      database.start(QUERY, args, { settings: {}, patience: 50 }, { part() {}, done: failed, failed });
    });
    assert.match(error.message, /Nothing was read of the results/);
  });

  it('takes a write without a token only from a peer on this machine', () => {
    const access = new Access(checkSettings({ writes_enabled: true }));
    const from = (remoteAddress) => access.mayWrite({ socket: { remoteAddress }, headers: { host: 'localhost' } });
    assert.deepEqual(['127.0.0.1', '::1', '192.0.2.1', undefined].map(from), [true, true, false, false]);
  });

  it('replaces a worker and a writer that do not stop, and loses no other work', async () => {
    const replaced = () => [database.pool.replaced, database.writer.replaced];
    const [workers, writers] = replaced();
    const query = server.query(`SELECT * { ${RUNAWAY_PATTERN} }`, { timeout: 0.5 });
    const update = server.update(
      `INSERT DATA { :lost :p 1 }; INSERT { :lost :p 2 } WHERE { ${RUNAWAY_PATTERN} }`,
      TOKEN,
      '?timeout=0.5',
    );
    await until(() => database.writer.writes().length === 1);
    const behind = server.update('INSERT DATA { :kept :p 1 }', TOKEN);
    assert.equal(refusal(await query), '504 TIMEOUT');
    assert.equal(await server.ask(':a :p 1 FILTER NOT EXISTS { :lost :p ?o }'), true);
    assert.equal(refusal(await update), '504 TIMEOUT');
    assert.equal((await behind).status, 200);
    await until(() => replaced()[0] > workers);
    assert.deepEqual(replaced(), [workers + 1, writers + 1]);
    assert.equal(await server.ask(':kept :p 1 FILTER NOT EXISTS { :lost :p ?o }'), true);
  });

  it('ends a query that takes too much memory', async () => {
    assert.equal(refusal(await server.query(`${FLOOD} ORDER BY DESC(?f)`)), '507 MEMORY_LIMIT');
  });

  it('answers small queries while endless ones outnumber the workers, and cancels those when their clients leave', async () => {
    const clients = Array.from({ length: 4 }, () => abandon(ENDLESS));
    await until(() => database.pool.jobs().length === 4);
    assert.equal(await server.ask(':a :p 1'), true);
    assert.equal((await listed()).length, 4);
    for (const client of clients) client.destroy();
  });

  it('lets a slow query have the last worker, and try again if a quick one drove it off', async () => {
    const clients = [abandon(ENDLESS), abandon(ENDLESS)];
    await until(() => database.pool.jobs().filter((job) => job.long).length === 2);
    clients.push(abandon(ENDLESS));
    await until(() => database.pool.jobs().length === 3);
    const third = database.pool.jobs().find((job) => !job.long);
    assert.equal(await server.ask(':a :p 1'), true);
    assert.equal(third.tries, 1);
    await until(() => third.state === 'running');
    assert.equal(database.pool.jobs().length, 3);
    for (const client of clients) client.destroy();
  });

  it('holds no worker for readers that do not read, and gives each its own version in the end', async () => {
    const text = `SELECT * { { ${rowsQuery(60_000)} } ?s :p ?o FILTER (?s = :a) }`;
    const replies = await Promise.all(Array.from({ length: 4 }, () => open(server.address(text))));
    assert.equal((await server.update('DELETE DATA { :a :p 1 }; INSERT DATA { :a :p 2 }', TOKEN)).status, 200);
    assert.equal((await server.query(rowsQuery(5000))).json.results.bindings.length, 5000);
    assert.equal(database.pool.jobs().length, 4);
    for (const reply of replies.slice(1)) reply.destroy();
    const { bindings } = JSON.parse(await buffer(replies[0])).results;
    assert.equal(bindings.filter(({ o }) => o.value === '1').length, 60_000);
    await server.update('DELETE DATA { :a :p 2 }; INSERT DATA { :a :p 1 }', TOKEN);
  });

  it('breaks the connection when a query fails after its first byte', async () => {
    const late = `SELECT * { { ${rowsQuery(5000)} } UNION { BIND ("\\u0001" AS ?a) } }`;
    for (const headers of [{}, { 'accept-encoding': 'gzip' }]) {
      await assert.rejects(server.query(late, { format: 'xml' }, { headers }), { code: 'ECONNRESET' });
    }
    // HTTP/1.0 has no mark for the end of a body, so only a reset can tell.
    const { port, pathname, search } = new URL(
      server.address(`SELECT * { { ${rowsQuery(5000)} } UNION { ${ENDLESS_PATTERN} } }`),
    );
    const old = connect(port, '127.0.0.1');
    old.write(`GET ${pathname}${search}&timeout=1 HTTP/1.0\r\n\r\n`);
    await assert.rejects(buffer(old), { code: 'ECONNRESET' });
  });

  it("lists running work for the token's holder, who can cancel it", async () => {
    const work = [server.query(ENDLESS), server.update(`INSERT { :x :y ?a } WHERE { ${ENDLESS_PATTERN} }`, TOKEN)];
    await until(async () => (await listed()).length === 2);
    assert.equal(await server.ask(':a :p 1'), true);
    assert.equal((await server.send('-/queries')).status, 401);
    for (const { id, text } of await listed()) {
      assert.match(text, /VALUES \?a/);
      assert.equal((await server.send(`-/queries/${id}`, { method: 'DELETE' })).status, 401);
      assert.equal((await server.send(`-/queries/${id}`, { method: 'DELETE', headers: TOKEN })).status, 204);
    }
    assert.deepEqual((await Promise.all(work)).map(refusal), ['503 CANCELLED', '503 CANCELLED']);
    await withServer(database, {}, async (open) => assert.equal((await open.send('-/queries')).status, 403));
  });

  it('holds the time limit in parsing, in planning and in a path', async () => {
    const list = (count, item) => Array.from({ length: count }, (_, i) => item(i)).join(' ');
    const ring = list(3000, (i) => `:n${i} :next :n${(i + 1) % 3000} .`);
    assert.equal((await server.update(`INSERT DATA { ${ring} }`, TOKEN)).status, 200);
    const slowIn = {
      parsing: `ASK { ${list(30_000, (i) => `{ ?s${i} :next ?o } UNION`)} {} }`,
      planning: `SELECT * { ${list(400, (i) => `?v${i} ?p${i % 7} ?v${(i * 13 + 1) % 400} .`)} }`,
      path: 'SELECT (COUNT(*) AS ?n) { ?a (:next+/:next+)+ ?b }',
    };
    for (const [stage, text] of Object.entries(slowIn)) {
      const request = { body: PREFIX + text, headers: { 'content-type': 'application/sparql-query' } };
      assert.equal(refusal(await server.send('sparql?timeout=0.02', request)), '504 TIMEOUT', stage);
    }
    await server.update('DELETE WHERE { ?a :next ?b }', TOKEN);
  });

  it('answers 503 when the queue is full', async () => {
    const small = await Database.open({ workers: 1, maxQueue: 1 });
    await withServer(small, {}, async (tight) => {
      await tight.ask('');
      abandon(ENDLESS, tight);
      abandon(ENDLESS, tight);
      await until(() => small.pool.jobs().length === 2);
      const reply = await tight.query('ASK {}');
      assert.deepEqual([refusal(reply), reply.headers['retry-after']], ['503 BUSY', '1']);
    }).finally(() => small.close());
  });
});
