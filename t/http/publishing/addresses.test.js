import assert from 'node:assert/strict';
import { BROWSER, linksOf, useSite } from '../../support/site.js';

const BASE = 'http://example.org/';
const OWN = [
  'café',
  'na%C3%AFve',
  'low%c3%a9r',
  'both%C3%A9',
  'bothé',
  'a%20b',
  'a%2Fb',
  '100%',
  'Paris_(city)',
  '日本',
  'x',
  'x/data',
  'y/page',
  'meta',
  'folder/',
  'item?id=5',
  'doc#a',
  'doc#b',
  'x#part',
  'sparql',
  'fragments',
  'store',
  'describe',
  '-/search',
  'a/../b',
  '/double',
  '',
];
const IRIS = [...OWN.map((name) => BASE + name), 'urn:isbn:1', 'https://other.example/z'];
const DATA = IRIS.map((iri, index) => `<${iri}> a :Thing ; :number ${index} .`).join('\n');

/** Follows the 303, and gives the subjects of the description. */
async function subjectsAt(site, path) {
  const [status, location] = await site.redirect(path);
  assert.equal(status, 303, path);
  return [...new Set((await site.quads(location)).map(({ subject }) => subject.slice(1)))].sort();
}

describe('the addresses of resources', () => {
  const site = useSite(DATA, { fragments: {}, endpoint: {} });

  it('find non-ASCII and percent-encoded IRIs, and keep them as they are', async () => {
    const cases = {
      'caf%C3%A9': 'café',
      'caf%c3%a9': 'café',
      'na%C3%AFve': 'na%C3%AFve',
      'low%C3%A9r': 'low%c3%a9r',
      'both%C3%A9': 'both%C3%A9',
      'a%20b': 'a%20b',
      'a%2Fb': 'a%2Fb',
      'Paris_%28city%29': 'Paris_(city)',
      '%E6%97%A5%E6%9C%AC': '日本',
      'folder/': 'folder/',
      'item?id=5': 'item?id=5',
    };
    for (const [path, name] of Object.entries(cases))
      assert.deepEqual(await subjectsAt(site, `/${path}`), [BASE + name]);
  });

  it('describe the hash IRIs of a document, new ones too', async () => {
    assert.deepEqual(await subjectsAt(site, '/doc'), [`${BASE}doc#a`, `${BASE}doc#b`]);
    assert.match((await site.get('/doc/page')).body, /<section [^>]*id="b"/);
    await site.add(`<${BASE}later#it> :p <${BASE}later#other> .`);
    assert.deepEqual(await subjectsAt(site, '/later'), [`${BASE}later#it`]);
  });

  it('tell IRIs that end in /data or /page from descriptions and pages', async () => {
    assert.deepEqual(await subjectsAt(site, '/x/data'), [`${BASE}x/data`]);
    assert.deepEqual(await subjectsAt(site, '/x'), [`${BASE}x`, `${BASE}x#part`]);
    assert.deepEqual(await site.redirect('/y/page', BROWSER), [303, '/y/page/page']);
    assert.equal((await site.get('/metadata')).status, 404);
  });

  it('give every IRI a description through /describe', async () => {
    for (const iri of IRIS)
      assert.ok((await subjectsAt(site, `/describe?uri=${encodeURIComponent(iri)}`)).includes(iri), iri);
    assert.equal((await site.get('/describe')).status, 400);
    assert.equal((await site.get('/describe?uri=urn:none')).status, 404);
  });

  it('are linked so that a browser reaches the page of each', async () => {
    const { body } = await site.get(
      `/-/browse?object=${BASE}Thing&predicate=http://www.w3.org/1999/02/22-rdf-syntax-ns%23type`,
    );
    const links = linksOf(body).filter(({ title }) => title);
    assert.deepEqual(links.map(({ title }) => title).sort(), IRIS.toSorted());
    for (const { href, title } of links) {
      const response = await fetch(new URL(href, site.url), { headers: { accept: BROWSER }, redirect: 'manual' });
      assert.ok((await response.text()).includes(`<p class="address">${title}</p>`), `${title} at ${href}`);
    }
  });
});

describe('the base URI', () => {
  const data = '<https://data.example/id/a> :p 1, 2, 3 . <https://other.example/b> :p 1 .';
  const unset = useSite(data, { base_uri: undefined });
  const deep = useSite(data, { base_uri: 'https://data.example/id' });

  it('is, when not set, the origin of most of the data', async () => {
    assert.deepEqual(await subjectsAt(unset, '/id/a'), ['https://data.example/id/a']);
  });

  it('may have a path, and lack its final slash', async () => {
    for (const path of ['/a', '/id/a']) assert.deepEqual(await subjectsAt(deep, path), ['https://data.example/id/a']);
  });
});

describe("DBpedia's layout", () => {
  const site = useSite(`<${BASE}resource/AC/DC> :p 1 . <${BASE}ontology/Band> :p 2 .`, { layout: 'dbpedia' }, '/lod');

  it('has /resource, /data and /page, also where the app is mounted under a path', async () => {
    assert.deepEqual(await site.redirect('/resource/AC/DC'), [303, '/data/AC/DC']);
    assert.deepEqual(await site.redirect('/resource/AC/DC', BROWSER), [303, '/page/AC/DC']);
    assert.deepEqual(await subjectsAt(site, '/resource/AC/DC'), [`${BASE}resource/AC/DC`]);
    const own = linksOf((await site.get('/page/AC/DC')).body).filter(({ href }) => href.startsWith('/'));
    assert.deepEqual([...new Set(own.map(({ href }) => href.slice(0, 5)))], ['/lod/']);
  });

  it('serves the other resources as usual', async () => {
    assert.deepEqual(await site.redirect('/ontology/Band'), [303, '/ontology/Band/data']);
  });
});
