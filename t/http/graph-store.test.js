import assert from 'node:assert/strict';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { sharedDatabase, startServer } from '../support/server.js';

const G = 'store?graph=http://example.org/g';
const triple = (name) => `<http://example.org/${name}> <http://example.org/p> "${name}" .\n`;
const quad = (name, graph) => triple(name).replace(' .', ` <http://example.org/${graph}> .`);

describe('the graph store', () => {
  let server;
  before(async () => (server = await startServer(await sharedDatabase(), { writes_enabled: true })));
  beforeEach(() => sharedDatabase(':d :p "d" . GRAPH :g { :a :p "a" }'));
  after(() => server.close());
  const write = (method, path, body, headers) =>
    server.send(path, { method, body, headers: { 'content-type': 'text/turtle', ...headers } });
  const read = async (path) => (await server.send(path, { headers: { accept: 'application/n-triples' } })).text;
  const dataset = async () => (await server.send('store?format=nquads')).text;

  it('replaces, adds to and deletes one graph', async () => {
    assert.equal((await write('PUT', G, triple('b'))).status, 200);
    assert.deepEqual((await write('POST', G, triple('b') + triple('c'))).json, { added: 1, duplicates: 1, skipped: 0 });
    assert.equal(await read(G), triple('b') + triple('c'));
    assert.equal((await write('DELETE', G)).status, 204);
    assert.deepEqual([(await server.send(G)).status, (await write('DELETE', G)).status], [404, 404]);
    assert.equal((await write('PUT', G, '')).status, 201);
    assert.equal(await read(G), '');
    assert.equal(await dataset(), triple('d'));
  });

  it('treats the whole dataset as quads', async () => {
    assert.equal((await server.send('store')).headers['content-type'], 'application/trig');
    assert.equal((await server.send('store', { headers: { accept: 'text/turtle' } })).status, 406);
    await write('PUT', 'store', quad('x', 'h'), { 'content-type': 'application/n-quads' });
    assert.equal(await dataset(), quad('x', 'h'));
    assert.equal((await write('DELETE', 'store')).status, 400);
  });

  it('does not take a misspelt graph for the whole dataset', async () => {
    const before = await dataset();
    for (const search of ['grpah=urn:g', 'graph-uri=urn:g', 'Default', 'graph=']) {
      for (const method of ['PUT', 'POST'])
        assert.equal((await write(method, `store?${search}`, triple('x'))).status, 400);
    }
    assert.equal(await dataset(), before);
    assert.match((await server.send('store?format=turtle')).json.detail, /\?graph=IRI or \?default/);
  });

  it('makes a graph for triples that are posted to no graph', async () => {
    const { status, headers } = await write('POST', 'store', triple('n'));
    assert.equal(status, 201);
    assert.equal(await read(headers.location.slice(server.url.length)), triple('n'));
  });

  it('takes gzip and multipart bodies', async () => {
    await write('PUT', G, gzipSync(triple('z')), { 'content-encoding': 'gzip' });
    const body = new FormData();
    body.append('one', new Blob([`_:b <http://example.org/p> 1 .`]), 'one.ttl');
    body.append('two', new Blob([gzipSync(`_:b <http://example.org/p> 1 .`)]), 'two.ttl.gz');
    assert.equal((await (await fetch(server.url + G, { method: 'POST', body })).json()).added, 2);
    assert.equal(await server.ask('GRAPH :g { :z :p "z" }'), true);
  });

  it('changes nothing when an upload is bad', async () => {
    const before = await dataset();
    const multipart = { 'content-type': 'multipart/form-data; boundary=b' };
    const part = `--b\r\nContent-Disposition: form-data; name="f"; filename="f.nt"\r\n\r\n${triple('x')}`;
    for (const [expected, ...upload] of [
      ['400 RDF_SYNTAX', `${triple('x')}nonsense`],
      ['400 ENCODING', gzipSync(triple('x').repeat(99)).subarray(0, 60), { 'content-encoding': 'gzip' }],
      ['400 INVALID_ARGUMENT', quad('x', 'other'), { 'content-type': 'application/n-quads' }],
      ['400 INVALID_ARGUMENT', part, multipart],
      ['400 INVALID_ARGUMENT', part, { 'content-type': 'multipart/form-data' }],
      ['415 UNSUPPORTED_MEDIA_TYPE', triple('x'), { 'content-type': 'image/png' }],
    ]) {
      const { status, json } = await write('PUT', G, ...upload);
      assert.equal(`${status} ${json.code}`, expected);
    }
    assert.equal(await dataset(), before);
  });

  it('refuses a multipart body with a part that it would leave out or change', async () => {
    const before = await dataset();
    const field = 'Content-Disposition: form-data; name="f"\r\nContent-Type: text/turtle';
    const put = (...parts) => {
      const body = parts.map(([head, text]) => `--b\r\n${head}\r\n\r\n${text}\r\n`).join('') + '--b--\r\n';
      return write('PUT', G, Buffer.from(body, 'latin1'), { 'content-type': 'multipart/form-data; boundary="b"' });
    };
    for (const [code, head, text = triple('y')] of [
      ['INVALID_ARGUMENT', 'Content-Type: text/turtle'],
      ['INVALID_ARGUMENT', 'Content-Disposition: attachment; filename="y.nt"'],
      ['INVALID_ARGUMENT', 'Content-Disposition: form-data'],
      ['INVALID_ARGUMENT', field, `${triple('y')}\r\n--bb\n${triple('z')}`],
      ['ENCODING', field, triple('é')],
      ['ENCODING', `${field}; charset=iso-8859-2`],
    ]) {
      const { status, json } = await put([field, triple('x')], [head, text]);
      assert.deepEqual([status, json.code], [400, code], head);
    }
    assert.equal(await dataset(), before);
    await put([`${field}; charset=iso-8859-1`, triple('é')]);
    assert.equal(await read(G), triple('é'));
  });

  it('skips bad lines only when it is told to', async () => {
    const post = (flag) => write('POST', G + flag, `${triple('x')}bad\n`, { 'content-type': 'application/n-triples' });
    assert.equal((await post('&skip-errors=false')).json.code, 'RDF_SYNTAX');
    assert.equal((await post('&skip-errors=perhaps')).json.code, 'INVALID_ARGUMENT');
    assert.deepEqual((await post('&skip-errors')).json, { added: 1, duplicates: 0, skipped: 1 });
  });

  it('lets others write while an upload stalls, and drops one that is abandoned', async () => {
    const upload = request(server.url + G, { method: 'PUT', headers: { 'content-type': 'text/turtle' } }).on(
      'error',
      () => {},
    );
    await new Promise((resolve) => upload.write(triple('half'), resolve));
    assert.equal((await write('POST', G, triple('b'))).status, 200);
    upload.destroy();
    await write('POST', G, triple('c'));
    assert.deepEqual((await read(G)).split(/(?<=\n)/).sort(), ['a', 'b', 'c'].map(triple));
  });

  it('obeys conditions', async () => {
    const { etag } = (await server.send(G)).headers;
    assert.equal((await server.send(G, { headers: { 'if-none-match': etag } })).status, 304);
    assert.equal((await write('PUT', G, triple('x'), { 'if-none-match': '*' })).status, 412);
    assert.equal((await write('PUT', `${G}2`, triple('x'), { 'if-match': '*' })).status, 412);
    const rivals = await Promise.all(
      ['x', 'y', 'z'].map((name) => write('PUT', G, triple(name), { 'if-match': etag })),
    );
    assert.deepEqual(rivals.map(({ status }) => status).sort(), [200, 412, 412]);
    assert.equal(await read(G), triple('xyz'[rivals.findIndex(({ status }) => status === 200)]));
  });
});
