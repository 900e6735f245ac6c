import assert from 'node:assert/strict';
import { WRITABLE_FORMATS } from '#lib/formats/registry.js';
import { assertSameAnswer, parseQuads } from '../../support/answers.js';
import { BROWSER, useSite } from '../../support/site.js';

const ANN = ':ann :name "Ann"@en ; :lives [ :in [ :name "Oslo" ] ] ; :knows :bob .';
const DATA = `${ANN} :bob :name "Bob" ; :likes :cats .
  :home <http://xmlns.com/foaf/0.1/homepage> <mailto:a@example.org>, <https://elsewhere.example/é> .
  :own <http://xmlns.com/foaf/0.1/page> <http://example.org/own/page>, :own, "http://text.example/" .
  :g1 { :far :p 1, 2 } :g2 { :far :p 2, 3 }`;
const IN_DATASET = '<http://rdfs.org/ns/void#inDataset> <http://example.org/#dataset-0>';

describe('a resource', () => {
  const site = useSite(DATA, {
    void: {},
    expires: 'A86400',
    cors: { origins: '*' },
    namespaces: { mine: 'http://example.org/' },
  });

  it('sends programs to its description, and browsers to its page', async () => {
    const targets = [
      [undefined, 'data'],
      ['*/*', 'data'],
      ['application/rdf+xml', 'data'],
      ['text/html;q=0.5, text/turtle', 'data'],
      ['application/json', 'data'],
      [BROWSER, 'page'],
      ['image/png', 'page'],
    ];
    for (const [accept, aspect] of targets) {
      const { status, headers } = await site.get('/ann', { accept });
      assert.deepEqual([status, headers.location], [303, `${site.url}/ann/${aspect}`], accept);
      assert.match(headers.vary, /Accept/);
    }
    assert.equal(
      (await site.get('/ann?format=jsonld', { accept: BROWSER })).headers.location,
      `${site.url}/ann/data?format=jsonld`,
    );
  });

  it('has its concise bounded description in every format', async () => {
    const expected = parseQuads(`${ANN} <http://example.org/ann/data> ${IN_DATASET} .`);
    for (const { name, mediaTypes } of WRITABLE_FORMATS) {
      assertSameAnswer(await site.quads('/ann/data', mediaTypes[0]), expected);
      assert.equal((await site.get(`/ann/data?format=${name}`, { accept: BROWSER })).type, mediaTypes[0]);
    }
  });

  it('is Turtle with no Accept header, and RDF/XML when nothing in it is known', async () => {
    const { type, body } = await site.get('/ann/data');
    assert.equal(type, 'text/turtle');
    assert.match(body, /^mine:ann mine:name "Ann"@en/m);
    assert.equal((await site.get('/ann/data', { accept: 'image/png' })).type, 'application/rdf+xml');
    assert.equal((await site.get('/ann/data?format=nonsense')).status, 400);
  });

  it('takes the general types and names that the endpoint takes', async () => {
    for (const [accept, search, type, start] of [
      ['application/json', '', 'application/json', '{'],
      ['application/json, text/plain, */*', '', 'application/json', '{'],
      ['application/xml', '', 'application/xml', '<?xml'],
      ['text/plain', '', 'text/plain', '<http://example.org/bob>'],
      ['text/n3', '', 'text/n3', '@prefix'],
      [BROWSER, '', 'text/turtle', '@prefix'],
      [BROWSER, '?format=json', 'application/ld+json', '{'],
      [BROWSER, '?format=application/ld+json', 'application/ld+json', '{'],
    ]) {
      const reply = await site.get(`/bob/data${search}`, { accept });
      assert.deepEqual([reply.type, reply.body.slice(0, start.length)], [type, start], accept + search);
    }
    assert.equal((await site.get('/', { accept: 'application/json' })).type, 'application/json');
  });

  it('says that the endpoint is off to those who look for it', async () => {
    for (const [path, method] of [['/sparql'], ['/store?default'], ['/sparql', 'POST']]) {
      assert.match((await site.get(path, {}, method)).body, /\/sparql and \/store are off/, path);
    }
  });

  it('is a 404 on all three paths unless it is a subject', async () => {
    for (const path of ['/cats', '/cats/data', '/cats/page', '/nobody', '/%zz', '/%ff/page']) {
      const { status, type } = await site.get(path);
      assert.deepEqual([status, type], [404, 'application/problem+json'], path);
    }
    const { status, body } = await site.get('/cats/page', { accept: BROWSER });
    assert.equal(status, 404);
    assert.match(body, /See what links to it \(1\)/);
  });

  it('takes only GET and HEAD', async () => {
    for (const method of ['POST', 'PUT', 'DELETE']) {
      const { status, headers } = await site.get('/ann/data', {}, method);
      assert.deepEqual([status, headers.allow], [405, 'GET, HEAD']);
    }
    const { status, type, body } = await site.get('/ann/data', {}, 'HEAD');
    assert.deepEqual([status, type, body], [200, 'text/turtle', '']);
  });

  it('sends browsers, and only them, to its home page', async () => {
    const away = 'https://elsewhere.example/%C3%A9';
    assert.deepEqual(await site.redirect('/home', BROWSER), [303, away]);
    assert.deepEqual(await site.redirect('/home/page', BROWSER), [301, away]);
    assert.deepEqual(await site.redirect('/home'), [303, '/home/data']);
    assert.equal((await site.get('/describe/page?uri=http://example.org/home')).status, 200);
  });

  it('does not send a browser round in a circle', async () => {
    assert.equal((await site.get('/own/page', { accept: BROWSER })).status, 200);
  });

  it('is found in named graphs, with each triple once', async () => {
    const expected = parseQuads(`:far :p 1, 2, 3 . <http://example.org/far/data> ${IN_DATASET} .`);
    assertSameAnswer(await site.quads('/far/data', 'application/n-triples'), expected);
  });

  it('answers 304 until it changes', async () => {
    const { etag } = (await site.get('/bob/data')).headers;
    assert.equal((await site.get('/bob/data', { 'if-none-match': etag })).status, 304);
    assert.equal((await site.get('/bob/data', { 'if-none-match': etag, accept: 'application/ld+json' })).status, 200);
    await site.add(':bob :age 40 .');
    assert.equal((await site.get('/bob/data', { 'if-none-match': etag })).status, 200);
  });

  it('names its alternates, its expiry and who may read it', async () => {
    const { headers } = await site.get('/ann/data', { origin: 'https://app.example' });
    assert.match(headers.link, /<\/ann\/page>; rel="alternate"; type="text\/html"/);
    assert.match(headers.link, /<\/ann\/data\?format=jsonld>; rel="alternate"; type="application\/ld\+json"/);
    assert.equal(headers['cache-control'], 'max-age=86400');
    assert.ok(Math.abs(Date.parse(headers.expires) - Date.parse(headers.date) - 86_400_000) <= 60_000);
    assert.equal(headers['access-control-allow-origin'], '*');
    assert.match((await site.get('/ann/page')).headers.link, /<\/ann\/data\?format=turtle>; rel="alternate"/);
  });
});

describe('a resource, with hypermedia and follow_homepage off', () => {
  const site = useSite(DATA, { void: {}, hypermedia: false, follow_homepage: false });

  it('has only its own triples', async () => {
    assertSameAnswer(await site.quads('/ann/data'), parseQuads(ANN));
  });

  it('keeps browsers on the site', async () => {
    assert.deepEqual(await site.redirect('/home', BROWSER), [303, '/home/page']);
    assert.equal((await site.get('/home/page')).status, 200);
  });
});
