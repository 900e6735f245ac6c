import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { ALLOW_ALL, fetchOutbound, REFUSE_ALL } from '#lib/formats/input/outbound.js';
import { lines, parse, read } from '../support/formats.js';

const CONTEXT = '{"@context": {"p": "a:p"}}';

/** Answers with the status, body and headers in its query string. */
async function startMock() {
  const mock = { requests: [] };
  mock.server = createServer(async (request, response) => {
    mock.requests.push({ method: request.method, headers: request.headers, body: await text(request) });
    const {
      status = 200,
      body = '',
      stall,
      ...headers
    } = Object.fromEntries(new URL(request.url, 'http://x').searchParams);
    if (stall !== 'head') response.writeHead(Number(status), headers).write(body);
    if (!stall) response.end();
  }).listen(0, '127.0.0.1');
  await once(mock.server, 'listening');
  mock.host = `127.0.0.1:${mock.server.address().port}`;
  mock.url = (reply = {}) => `http://${mock.host}/dir/doc?${new URLSearchParams(reply)}`;
  return mock;
}

describe('outbound requests', () => {
  let near, far, folder, contextFile;
  before(async () => {
    [near, far] = await Promise.all([startMock(), startMock()]);
    folder = mkdtempSync(join(tmpdir(), 'trefoil-'));
    writeFileSync((contextFile = join(folder, 'context.jsonld')), `\ufeff${CONTEXT}`);
  });
  beforeEach(() => ([near.requests, far.requests] = [[], []]));
  after(() => {
    for (const { server } of [near, far]) server.close().closeAllConnections();
    rmSync(folder, { recursive: true });
  });

  const get = async (...args) => text((await fetchOutbound(...args)).body);

  it('reaches only the hosts on the list, at each redirect too', async () => {
    for (const host of [near.host, '127.0.0.1', '*'])
      assert.equal(await get(near.url({ body: 'x' }), { hosts: [host] }), 'x');
    for (const hosts of [[], [near.host], ['*.127.0.0.1'], ['127.0.0.10'], ['']]) {
      await assert.rejects(get(far.url(), { hosts }), { code: 'OUTBOUND_REFUSED' });
    }
    const redirect = near.url({ status: 302, location: far.url() });
    await assert.rejects(get(redirect, { hosts: [near.host] }), { code: 'OUTBOUND_REFUSED', message: /redirects to/ });
    assert.equal(far.requests.length, 0);
  });

  it('never reaches a file', async () => {
    const { href } = pathToFileURL(contextFile);
    for (const url of [href, contextFile, near.url({ status: 302, location: href })]) {
      await assert.rejects(read({ url }, { outbound: ALLOW_ALL }), { code: 'OUTBOUND_REFUSED' });
    }
    await assert.rejects(parse('jsonld', `{"@context": "${href}"}`, { outbound: ALLOW_ALL }), {
      code: 'OUTBOUND_REFUSED',
    });
  });

  it('carries a body through a redirect, but not a password', async () => {
    const url = near.url({ status: 301, location: far.url() }).replace('//', '//me:secret@');
    await get(url, ALLOW_ALL, { body: 'query' });
    assert.equal(near.requests[0].headers.authorization, `Basic ${btoa('me:secret')}`);
    assert.deepEqual([far.requests[0].body, far.requests[0].headers.authorization], ['query', undefined]);
    await assert.rejects(get(url, REFUSE_ALL), ({ message }) => !message.includes('secret'));
  });

  it('gives up on silence, size, loops and failures', async () => {
    for (const stall of ['head', 'body']) {
      await assert.rejects(get(near.url({ stall, body: 'x' }), { ...ALLOW_ALL, timeoutMs: 50 }), { code: 'TIMEOUT' });
      await assert.rejects(get(near.url({ stall }), ALLOW_ALL, { signal: AbortSignal.timeout(20) }), {
        name: 'TimeoutError',
      });
    }
    await assert.rejects(get(near.url({ body: 'xx' }), { ...ALLOW_ALL, maxBytes: 1 }), { code: 'LIMIT_EXCEEDED' });
    await assert.rejects(get(near.url({ status: 302, location: '#' }), ALLOW_ALL), {
      code: 'IO',
      message: /redirects/,
    });
    await assert.rejects(get(near.url({ status: 404 }), ALLOW_ALL), { code: 'IO', message: /404 Not Found/ });
  });

  it("reads the caller's URL against its final address, and another's only by the policy", async () => {
    const url = near.url({ status: 303, location: far.url({ body: '<s> <a:p> [] .', 'content-type': 'text/plain' }) });
    assert.equal((await read(url))[0].subject, `<http://${far.host}/dir/s`);
    assert.match(far.requests[0].headers.accept, /^text\/turtle/);
    await assert.rejects(read({ url }), { code: 'OUTBOUND_REFUSED' });
  });

  it('gets a JSON-LD context from a mapped file or an allowed host, and from nowhere else', async () => {
    const link = `<${near.url({ body: CONTEXT })}>; rel="alternate"; type="application/ld+json"`;
    const url = near.url({ 'content-type': 'text/html', link });
    const document = JSON.stringify([1, 2].map(() => ({ '@context': url, '@id': 'a:s', p: 'x' })));
    await assert.rejects(parse('jsonld', document), { code: 'OUTBOUND_REFUSED', file: 'data', message: /--context/ });
    assert.deepEqual(lines(await parse('jsonld', document, { contexts: { [url]: contextFile } })), ['<a:s> <a:p> "x"']);
    assert.equal(near.requests.length, 0);
    assert.deepEqual(lines(await parse('jsonld', document, { outbound: { hosts: [near.host] } })), ['<a:s> <a:p> "x"']);
    assert.equal(near.requests.length, 2);
  });

  it('takes 11 contexts in a list, and 100 in a document', async () => {
    const urls = Array.from({ length: 101 }, (_, i) => `http://${near.host}/${i}`);
    const options = { contexts: Object.fromEntries(urls.map((url) => [url, contextFile])) };
    const read = (contexts) =>
      parse('jsonld', JSON.stringify(contexts.map((list) => ({ '@context': list, p: 1 }))), options);
    assert.equal((await read([urls.slice(0, 11)])).length, 1);
    await assert.rejects(read([urls.slice(0, 12)]), { code: 'LIMIT_EXCEEDED', message: /more than 11 remote/ });
    assert.equal((await read(urls.slice(1))).length, 100);
    await assert.rejects(read(urls), { code: 'LIMIT_EXCEEDED', message: /more than 100 remote/ });
  });
});
