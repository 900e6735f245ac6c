import assert from 'node:assert/strict';
import { pino } from 'pino';
import { readableLine } from '#lib/http/log.js';
import { sharedDatabase, startServer, until, withServer } from '../support/server.js';

const INSERT = 'INSERT DATA { :a :b :c }';
const bearer = (token) => ({ authorization: `Bearer ${token}` });
const basic = (token) => ({ authorization: `Basic ${btoa(`anyone:${token}`)}` });

describe('access to the server', () => {
  let database;
  beforeEach(async () => (database = await sharedDatabase()));

  /** The statuses of an update, a form's update and an upload, which must agree with each other and with the store. */
  async function write(server, headers) {
    const { version } = database.root;
    const as = (type) => ({ 'content-type': type, ...headers });
    const replies = [
      await server.update(INSERT, headers),
      await server.send('sparql', { body: 'update=DROP+ALL', headers: as('application/x-www-form-urlencoded') }),
      await server.send('store?default', { method: 'PUT', body: '[] a [].', headers: as('text/turtle') }),
    ];
    assert.equal(new Set(replies.map(({ status }) => status)).size, 1);
    assert.equal(database.root.version - version, replies[0].status === 200 ? 3 : 0);
    return replies[0].status;
  }

  it('is read-only unless told otherwise, even with the token', () =>
    withServer(database, { write_token: 'secret' }, async (server) =>
      assert.equal(await write(server, bearer('secret')), 403),
    ));

  it('takes writes without a token only from its own origin on loopback', async () => {
    await withServer(database, { writes_enabled: true }, async (server) => {
      assert.equal(await write(server), 200);
      assert.equal(await write(server, { origin: server.url.slice(0, -1) }), 200);
      for (const headers of [
        { origin: 'http://other.example' },
        { origin: 'http://127.0.0.1:1' },
        { origin: 'null' },
        { 'sec-fetch-site': 'cross-site' },
        { host: 'other.example', origin: 'http://other.example' },
        { host: '127.0.0.1.other.example' },
        { 'x-forwarded-for': '192.0.2.1' },
        { 'x-forwarded-proto': 'https' },
      ]) {
        assert.equal(await write(server, headers), 403, JSON.stringify(headers));
      }
    });
    const proxied = { writes_enabled: true, public_url: 'https://example.org/' };
    await withServer(database, proxied, async (server) => assert.equal(await write(server), 403));
  });

  it('takes writes with the token, and only with it', () =>
    withServer(database, { writes_enabled: true, write_token: 'se:cret' }, async (server) => {
      for (const headers of [{}, bearer('se'), bearer('se:crets'), basic('cret')])
        assert.equal(await write(server, headers), 401);
      assert.match((await server.update(INSERT)).headers['www-authenticate'], /^Basic .*Bearer/);
      assert.equal(
        await write(server, { ...bearer('se:cret'), host: 'example.org', origin: 'http://other.example' }),
        200,
      );
      assert.equal(await write(server, basic('se:cret')), 200);
      assert.equal(await write(server, { ...basic('se:cret'), origin: 'http://other.example' }), 403);
    }));

  it('closes the whole site with a read token', () =>
    withServer(
      database,
      { writes_enabled: true, write_token: 'w', read_token: 'r', void: {}, fragments: {} },
      async (server) => {
        for (const path of ['', 'sparql?query=ASK{}', 'store', 'fragments', '-/health', '-/metrics']) {
          const statusWith = async (headers) => (await server.send(path, { headers })).status;
          const statuses = await Promise.all([{}, bearer('x'), bearer('r'), basic('r'), bearer('w')].map(statusWith));
          assert.deepEqual(statuses, [401, 401, 200, 200, 200], path);
        }
        assert.equal(await write(server, bearer('r')), 401);
      },
    ));

  it('allows other origins only as configured', async () => {
    const allowed = async (server, origin, options) =>
      (await server.query('ASK {}', {}, { ...options, headers: { origin } })).headers['access-control-allow-origin'];
    await withServer(database, {}, async (server) =>
      assert.equal(await allowed(server, 'http://a.example'), undefined),
    );
    await withServer(database, { cors: { origins: '*' } }, async (server) =>
      assert.equal(await allowed(server, 'http://a.example'), '*'),
    );
    await withServer(database, { cors: { origins: ['http://a.example'] }, read_token: 'r' }, async (server) => {
      assert.equal(await allowed(server, 'http://a.example', { method: 'OPTIONS' }), 'http://a.example');
      assert.equal(await allowed(server, 'http://b.example'), undefined);
      assert.match((await server.query('ASK {}', {}, { headers: bearer('r') })).headers.vary, /^Origin, Accept/);
    });
  });

  it('logs and counts requests, without their secrets', async () => {
    const lines = [];
    const log = pino({ formatters: { level: (level) => ({ level }) } }, { write: (line) => lines.push(line) });
    const server = await startServer(database, { writes_enabled: true, write_token: 'hush' }, log);
    await server.update(INSERT, bearer('hush'), '?token=hush');
    await server.query('hush');
    await until(() => lines.length === 2);
    const metrics = (await server.send('-/metrics')).text;
    const health = (await server.send('-/health')).json;
    await server.close();
    assert.doesNotMatch(lines.join(), /hush/);
    assert.match(readableLine(lines[1]), /^\d\d:\d\d:\d\d 400 GET \/sparql [\d.]+ ms SPARQL_SYNTAX\n$/);
    assert.match(metrics, /^trefoil_request_duration_seconds_count\{route="update",status="200"\} 1$/m);
    assert.match(metrics, /^trefoil_errors_total\{code="SPARQL_SYNTAX"\} 1$/m);
    assert.deepEqual(health, { status: 'ok', version: database.root.version, quads: 1 });
  });
});
