import assert from 'node:assert/strict';
import { gunzipSync, gzipSync } from 'node:zlib';
import { FLOOD, PREFIX, rowsQuery, send, sharedDatabase, startServer, until, withServer } from '../support/server.js';

const DATA = ':a :name "Åse" . GRAPH :g { :b :name "Bo" } GRAPH :h { :b :name "Bo" . :c :name "=1+1" }';
const NAMES = 'SELECT ?name { ?s :name ?name } ORDER BY ?name';
const GRAPH = 'CONSTRUCT WHERE { :a ?p ?o }';
const FORM = 'application/x-www-form-urlencoded';

const namesOf = ({ json }) => json.results.bindings.map(({ name }) => name.value);
const refusal = ({ status, json }) => `${status} ${json.code}`;

describe('the SPARQL endpoint', () => {
  let database, server;
  before(
    async () =>
      (server = await startServer(await sharedDatabase(), {
        writes_enabled: true,
        max_query_size: '8K',
        max_update_size: '32K',
      })),
  );
  beforeEach(async () => (database = await sharedDatabase(DATA)));
  after(() => server.close());
  const post = (type, body, headers) => server.send('sparql', { body, headers: { 'content-type': type, ...headers } });
  const accepting = (accept, text = NAMES) => server.query(text, {}, { headers: { accept } });

  it('takes a query in each form, charset and encoding', async () => {
    const text = `${PREFIX} SELECT ?name { ?s :name ?name FILTER (?name = "Åse") }`;
    for (const reply of [
      await server.query(text),
      await post(FORM, new URLSearchParams({ query: text }).toString()),
      await post(`${FORM}; charset=ISO-8859-1`, `query=${escape(text)}`),
      await post('Application/SPARQL-Query; charset="utf-8"', `\ufeff${text}`),
      await post('application/sparql-query', gzipSync(text), { 'content-encoding': 'gzip' }),
    ]) {
      assert.deepEqual(namesOf(reply), ['Åse']);
      assert.equal(Number(reply.headers['content-length']), reply.bytes.length);
    }
  });

  it('refuses a request that it would have to guess at', async () => {
    assert.equal(refusal(await post('text/plain', 'ASK {}')), '415 UNSUPPORTED_MEDIA_TYPE');
    assert.equal(
      refusal(await post('application/sparql-query; charset=utf-16', 'ASK {}')),
      '415 UNSUPPORTED_MEDIA_TYPE',
    );
    assert.equal(refusal(await post('application/sparql-query', Buffer.from('ASK { "Å" }', 'latin1'))), '400 ENCODING');
    assert.equal(refusal(await server.send('sparql?query=ASK%7B%7D%23%C5')), '400 ENCODING');
    assert.equal(refusal(await post(FORM, 'query=ASK{}&update=DROP+ALL')), '400 INVALID_ARGUMENT');
    assert.equal(refusal(await post(FORM, 'query=DROP+ALL')), '400 SPARQL_SYNTAX');
    assert.equal(refusal(await server.send('sparql?update=DROP+ALL')), '400 INVALID_ARGUMENT');
    assert.equal(refusal(await server.query(NAMES, { timeout: 'soon' })), '400 INVALID_ARGUMENT');
    assert.equal(refusal(await server.query(NAMES, { 'default-graph-uri': 'g' })), '400 INVALID_ARGUMENT');
    assert.equal(refusal(await server.query(NAMES, { version: '0' })), '404 VERSION_NOT_FOUND');
    assert.equal((await server.send('sparql', { method: 'PUT' })).headers.allow, 'GET, HEAD, POST, OPTIONS');
  });

  it('gives the place of a syntax error as problem details', async () => {
    const { headers, json } = await server.query('SELECT *\n{ ?s ?p }');
    assert.equal(headers['content-type'], 'application/problem+json');
    assert.deepEqual([json.status, json.code, json.line, json.column], [400, 'SPARQL_SYNTAX', 2, 9]);
  });

  it('refuses what is past a limit', async () => {
    const long = (bytes) => `# ${'x'.repeat(bytes)}\n`;
    assert.equal(refusal(await post('application/sparql-query', `${long(9000)}ASK {}`)), '413 TOO_LARGE');
    assert.equal(refusal(await post(FORM, `query=${encodeURIComponent(long(9000))}ASK{}`)), '413 TOO_LARGE');
    assert.equal(
      refusal(await post('application/sparql-query', long(9000), { 'transfer-encoding': 'chunked' })),
      '413 TOO_LARGE',
    );
    assert.equal(
      refusal(await post('application/sparql-query', gzipSync(long(1e6)), { 'content-encoding': 'gzip' })),
      '413 TOO_LARGE',
    );
    assert.equal((await server.update(long(9000))).status, 200);
    assert.equal(refusal(await server.update(long(40_000))), '413 TOO_LARGE');
    assert.equal(refusal(await server.query(long(66_000))), '413 TOO_LARGE');
    assert.equal(
      refusal(await post('application/sparql-query', `ASK ${'{'.repeat(3000)}${'}'.repeat(3000)}`)),
      '400 LIMIT_EXCEEDED',
    );
  });

  it('negotiates by quality and by the kind of answer', async () => {
    const typeOf = async (...args) => (await accepting(...args)).headers['content-type'];
    assert.equal(await typeOf('*/*'), 'application/sparql-results+json');
    assert.equal(await typeOf('*/*', GRAPH), 'text/turtle; charset=utf-8');
    assert.equal(
      await typeOf('application/sparql-results+json;q=0.5, text/csv;q=0.8, text/turtle'),
      'text/csv; charset=utf-8',
    );
    assert.equal(await typeOf('application/sparql-results+json;q=0, application/*'), 'application/sparql-results+xml');
    assert.equal(await typeOf('text/csv, application/rdf+xml;q=0.1', GRAPH), 'application/rdf+xml');
    assert.equal(refusal(await accepting('text/turtle')), '406 NOT_ACCEPTABLE');
    assert.equal(refusal(await accepting('text/csv', GRAPH)), '406 NOT_ACCEPTABLE');
    assert.equal(
      (await accepting('application/n-triples', GRAPH)).text,
      '<http://example.org/a> <http://example.org/name> "Åse" .\n',
    );
  });

  it('lets `format` overrule Accept', async () => {
    const formula = 'SELECT ?name { GRAPH :h { :c :name ?name } }';
    assert.equal((await server.query(formula, { format: 'csv' })).text, 'name\r\n=1+1\r\n');
    assert.equal((await server.query(formula, { format: 'csv-spreadsheet' })).text, `\ufeffname\r\n"'=1+1"\r\n`);
    assert.equal(refusal(await server.query(NAMES, { format: 'yaml' })), '400 UNKNOWN_FORMAT');
  });

  it('takes the dataset from parameters, and from the union setting', async () => {
    const from = { 'default-graph-uri': 'http://example.org/g' };
    assert.deepEqual(namesOf(await server.query(NAMES.replace('{', 'FROM :h {'), from)), ['Bo']);
    await withServer(database, { union_default_graph: true }, async (union) => {
      assert.deepEqual(namesOf(await union.query(NAMES)), ['=1+1', 'Bo', 'Åse']);
      assert.match((await union.send('sparql')).text, /sd:UnionDefaultGraph/);
    });
    const using = '?using-graph-uri=http://example.org/g';
    assert.deepEqual((await server.update('INSERT { ?s :name ?o } WHERE { ?s :name ?o }', {}, using)).json, {
      inserted: 1,
      deleted: 0,
    });
    assert.deepEqual(namesOf(await server.query(NAMES)), ['Bo', 'Åse']);
  });

  it('tags an answer with the version, unless it may vary', async () => {
    const { etag } = (await server.query(NAMES)).headers;
    const again = (headers) => server.query(NAMES, {}, { headers: { 'if-none-match': etag, ...headers } });
    assert.equal((await again()).status, 304);
    assert.equal((await again({ accept: 'text/csv' })).status, 200);
    await server.update('INSERT DATA { :z :name "Zed" }');
    assert.deepEqual(namesOf(await again()), ['Zed', 'Åse']);
    for (const call of ['NOW()', 'rand ()', 'STRUUID()']) {
      assert.equal((await server.query(`SELECT (${call} AS ?x) {}`)).headers.etag, undefined);
    }
  });

  it('answers a read with If-None-Match: * by 304, if there is an answer', async () => {
    const headers = { 'if-none-match': '*' };
    const statusOf = async (path) => (await server.send(path, { headers })).status;
    for (const path of ['store', 'store?default', 'store?graph=http://example.org/g', 'sparql', 'sparql?query=ASK{}']) {
      assert.equal(await statusOf(path), 304, path);
    }
    assert.deepEqual([await statusOf('store?graph=urn:none'), await statusOf('sparql?query=ASK')], [404, 400]);
    assert.equal((await server.query(FLOOD, {}, { headers })).status, 304);
    await until(() => database.pool.jobs().length === 0);
    assert.equal((await post('application/sparql-query', 'ASK {}', headers)).status, 200);
  });

  it('lets no browser run what is in RDF/XML', async () => {
    for (const path of ['sparql?query=DESCRIBE<http://example.org/a>', 'store?default', 'a/data']) {
      const { headers } = await server.send(path, { headers: { accept: 'application/xml' } });
      assert.match(headers['content-security-policy'], /^default-src 'none';.* sandbox$/, path);
    }
  });

  it('holds a query in the address to max_query_size', async () => {
    assert.equal(refusal(await server.query(`ASK {}${' '.repeat(8192)}`)), '413 TOO_LARGE');
  });

  it('tells a request that went to the wrong address where to go', async () => {
    for (const [status, path, body] of [
      [405, 'query', 'query=ASK{}'],
      [405, '', 'query=ASK{}'],
      [404, 'data/sparql'],
      [404, 'SPARQL?query=ASK{}'],
      [404, 'api?query=ASK{}'],
      [400, '?query=ASK{}'],
    ]) {
      const { json } = await server.send(path, { body });
      assert.deepEqual([json.status, json.detail.includes(`go to ${server.url}sparql,`)], [status, true], path);
    }
    assert.doesNotMatch((await server.send('nobody')).json.detail, /sparql/);
    assert.equal(
      (await server.send('sparql/', { body: 'query=ASK{}', headers: { 'content-type': FORM } })).status,
      200,
    );
  });

  it('streams large answers, compresses when asked, and answers HEAD', async () => {
    for (const count of [1, 100, 20_000]) {
      const plain = await server.query(rowsQuery(count));
      assert.equal(plain.json.results.bindings.length, count);
      assert.equal(plain.headers['transfer-encoding'], count === 20_000 ? 'chunked' : undefined);
      const packed = await server.query(rowsQuery(count), {}, { headers: { 'accept-encoding': 'gzip' } });
      assert.equal(packed.headers['content-encoding'], count === 1 ? undefined : 'gzip');
      assert.ok(plain.bytes.equals(count === 1 ? packed.bytes : gunzipSync(packed.bytes)));
      const head = await server.query(rowsQuery(count), {}, { method: 'HEAD' });
      assert.deepEqual([head.status, head.text, head.headers.etag], [200, '', plain.headers.etag]);
    }
  });

  it('sends a term that is longer than its buffers', async () => {
    const doubled = [...'abcdefgh']
      .map((name, i) => `BIND (REPLACE(?${'zabcdefg'[i]}, "é", "éééééé") AS ?${name})`)
      .join(' ');
    const { json } = await server.query(`SELECT ?h { BIND ("é" AS ?z) ${doubled} }`);
    assert.ok(json.results.bindings[0].h.value === 'é'.repeat(6 ** 8));
  });

  it('explains a query', async () => {
    const { json } = await server.query(NAMES, { explain: 'analyze' });
    assert.equal(json.plan.rows, 1);
    assert.ok(json.alternatives.length > 0);
    assert.match((await server.query(NAMES, { explain: 'plan', format: 'dot' })).text, /^digraph/);
  });

  it('describes itself at the address that clients use', async () => {
    const headers = {
      accept: 'application/n-triples',
      'x-forwarded-host': 'example.org',
      'x-forwarded-proto': 'https',
      'x-forwarded-prefix': '/data',
    };
    const endpointOf = async ({ url }) => /#endpoint> <(.*)>/.exec((await send(`${url}sparql`, { headers })).text)[1];
    assert.equal(await endpointOf(server), `${server.url}sparql`);
    assert.equal(await withServer(database, { trust_proxy: true }, endpointOf), 'https://example.org/data/sparql');
    assert.equal(
      await withServer(database, { public_url: 'https://a.example/b' }, endpointOf),
      'https://a.example/b/sparql',
    );
  });

  it('is off without its section', () =>
    withServer(database, { endpoint: undefined }, async (closed) => {
      assert.deepEqual([(await closed.query(NAMES)).status, (await closed.send('store')).status], [404, 404]);
    }));
});
