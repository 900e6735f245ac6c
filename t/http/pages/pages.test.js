import assert from 'node:assert/strict';
import { assertSameAnswer } from '../../support/answers.js';
import { withServer } from '../../support/server.js';
import { BROWSER, folderOf, linksOf, unescapeHtml, useSite } from '../../support/site.js';

const HOSTILE = `</title><script>alert('x')</script>\\" onload=\\"x &amp;`;
const numbers = (count) => Array.from({ length: count }, (_, n) => n).join(', ');
const DATA = `PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX foaf: <http://xmlns.com/foaf/0.1/>
  :zurich a :City ; rdfs:label "Zurich"@en, "Zürich"@de, "Zurique"@pt-BR, "Turicum" ; rdfs:comment "By a lake."@en ;
    foaf:depiction <https://pictures.example/z.png> ; :in :land ; :text "", " two\\r\\nlines ", "007"^^xsd:integer ;
    :districts ( :old "new" ( 1 ) [ :name "inner" ] ) ; :none () ; :broken [ rdf:first 1 ; rdf:rest :land ] ;
    :shared _:a, _:b ; :empty [] . _:a :next _:b . _:b :next _:a .
  :land rdfs:label "Land of Zurich"@en . :old rdfs:label "Old town" . :in rdfs:label "lies in"@en, "liegt in"@de .
  :evil a <javascript:alert(1)> ; rdfs:label "${HOSTILE}" ; rdfs:comment "${HOSTILE}" ; foaf:depiction <javascript:alert(2)> ;
    :link <javascript:alert(3)>, <data:text/html,x>, <mailto:a@example.org>, <https://out.example/'x> .
  :both a :Town, foaf:Town, <https://places.example/Town> . foaf:Town :n 1 . <https://places.example/Town> :n 1 .
  :many :n ${numbers(2500)} . :g { :many :n 1, 2 }
  :note :body "<b>x</b>"^^rdf:HTML, "<b>y</b>"^^rdf:XMLLiteral .
  :claim :says <<( :a :b "c" )>>, "שלום"@he--rtl .`;

const textOfPage = ({ body }) => body.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');

describe('the pages', () => {
  const site = useSite(DATA, { void: {}, hypermedia: false, fragments: {}, endpoint: {} });
  const page = (path, headers) => site.get(path, { accept: BROWSER, ...headers });
  const follow = async (from, text) => page(linksOf(from.body).find((link) => text.test(link.text)).href);

  it('keep their headers short for a long IRI', async () => {
    const name = '東'.repeat(300);
    await site.add(`<http://example.org/${name}> :p 1 .`);
    for (const aspect of ['page', 'data']) {
      const { status, headers } = await page(`/${encodeURIComponent(name)}/${aspect}`);
      assert.deepEqual([status, headers.link], [200, undefined]);
    }
  });

  it("take no client's mistake for a fault of the server", async () => {
    for (const host of ['localhost:99999', '[:]']) assert.equal((await page('/', { host })).status, 400);
    for (const path of ['/-/assets/site.css', '/-/assets/yasgui.min.css']) {
      assert.equal((await site.get(path, { range: 'bytes=99999999-' })).status, 200);
      assert.equal((await site.get(path, { 'if-match': '"other"' })).status, 412);
    }
  });

  it("label a resource in the reader's language", async () => {
    const headings = {
      'de-CH, en;q=0.5': 'Zürich',
      'fr, pt;q=0.8': 'Zurique',
      ja: 'Turicum',
      'en;q=0.9, de;q=0.1': 'Zurich',
    };
    for (const [languages, heading] of Object.entries(headings)) {
      const { body, headers } = await page('/zurich/page', { 'accept-language': languages });
      assert.equal(/<h1[^>]*>(.*)<\/h1>/.exec(body)[1], heading);
      assert.match(headers.vary, /Accept-Language/);
    }
    assert.match(textOfPage(await page('/zurich/page', { 'accept-language': 'de' })), /liegt in Land of Zurich/);
  });

  it('tell apart the terms of different vocabularies that have one name', async () => {
    for (const path of ['/both/page', '/']) {
      const text = textOfPage(await page(path));
      for (const name of ['Town (foaf)', 'Town (places.example)']) assert.ok(text.includes(name), `${path}: ${name}`);
    }
  });

  it('show the description, image, lists, blank nodes and neighbours', async () => {
    const reply = await page('/zurich/page');
    assert.match(textOfPage(reply), /City Turicum http:\/\/example.org\/zurich By a lake\./);
    assert.match(textOfPage(reply), /districts Old town new 1 xsd:integer name inner/);
    assert.match(reply.body, /<img [^>]*src="https:\/\/pictures.example\/z.png"/);
    assert.match(reply.body, /<a class="outgoing" href="\/land\/page">/);
  });

  it('show incoming links, by whatever holds a blank node', async () => {
    assert.match(textOfPage(await page('/land/page')), /Linked from lies in Turicum/);
    assert.match(textOfPage(await page('/old/page')), /Linked from lists Turicum districts/);
  });

  it('hold RDFa that parses back to the description', async () => {
    for (const name of ['zurich', 'evil', 'land']) {
      assertSameAnswer(await site.quads(`/${name}/page`, BROWSER), await site.quads(`/${name}/data`));
    }
  });

  it('show triple terms and base directions', async () => {
    const { body } = await page('/claim/page');
    assert.match(body, /class="triple"[^>]*>&#60;&#60;\( &#60;http:\/\/example.org\/a/);
    assert.match(body, /lang="he" dir="rtl">שלום/);
  });

  it('show markup as text, and state nothing false about it', async () => {
    assert.match((await page('/note/page')).body, /&#60;b&#62;x/);
    assert.deepEqual(await site.quads('/note/page', BROWSER), []);
  });

  it('page through thousands of values', async () => {
    const first = await follow(await page('/many/page'), /All 2,500/);
    assert.match(
      textOfPage(await follow(first, /Next/)),
      /object 100 xsd:integer .* 199 xsd:integer ← Previous Page 2 of 25/,
    );
    assert.match(textOfPage(await follow(first, /Last/)), / 2499 xsd:integer First ← Previous Page 25 of 25 Published/);
  });

  it('lead from the home page to the members of a class and the uses of a property', async () => {
    const home = await page('/');
    assert.match(textOfPage(await follow(home, /^City\s+1$/)), /1 member Turicum By a lake/);
    assert.match(textOfPage(await follow(home, /^lies in\s+1$/)), /1 statement subject object Turicum Land of Zurich/);
  });

  it('search labels in any language, case and accent, closest first', async () => {
    assert.match(
      textOfPage(await page('/-/search?q=Z%C3%9CRICH')),
      /2 matches Turicum City Also called Z.rich .* Land of Zurich/,
    );
    assert.match(textOfPage(await page('/-/search?q=town+old')), /1 match Old town/);
    assert.match(textOfPage(await page('/-/search?q=.*')), /No label contains/);
  });

  it('keep text as text, link only to safe schemes, and set a policy', async () => {
    const attack = encodeURIComponent(`"><script>alert(1)</script>`);
    const paths = [
      '/',
      '/evil/page',
      '/sparql',
      '/-/search?q=script',
      `/-/search?q=${attack}`,
      `/fragments?object=${attack}%22`,
      '/fragments?subject=http://example.org/evil',
      `/describe?uri=${attack}`,
      '/-/browse?object=javascript:alert(1)',
    ];
    for (const path of paths) {
      const { body, headers } = await page(path);
      assert.doesNotMatch(body, /<script>|" onload|(?:href|src)="(?!\/|#|https?:|mailto:)/, path);
      assert.match(headers['content-security-policy'], /default-src 'none'; script-src 'self';/, path);
    }
    const targets = linksOf((await page('/evil/page')).body).map(({ href }) => href);
    assert.ok(targets.includes('mailto:a@example.org') && targets.includes("https://out.example/'x"));
  });

  it('load nothing but what the server has', async () => {
    const assets = [...(await page('/sparql')).body.matchAll(/<(?:script|link|img)[^>]* (?:src|href)="([^"]*)"/g)];
    assert.ok(assets.length >= 5);
    for (const [, path] of assets) assert.equal((await site.get(path)).status, 200, path);
  });
});

describe('the pages of a vocabulary', () => {
  const site = useSite(`PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX schema: <http://schema.org/>
    :Rare a rdfs:Class . :odd a :Rare . schema:Person a rdfs:Class .
    :Person a rdfs:Class ; rdfs:label "Person"@en, "person"@sv ; :same schema:Person, <https://out.example/a/long/way/Q5> .
    :name a rdf:Property ; rdfs:domain :Person . :age a rdf:Property ; rdfs:domain :Person .`);
  const textAt = async (path) => textOfPage(await site.get(path, { accept: BROWSER, 'accept-language': 'sv' }));

  it('start from the class with most links', async () => {
    assert.match(await textAt('/'), /Places to start person Class/);
  });

  it('tell a value from a subject of the same name, and name a neighbour by the end of its IRI', async () => {
    assert.match(textOfPage(await site.get('/Person/page')), /same .*Person \(schema\) .*Neighbours .* Q5 same/);
  });

  it('show no second label where the first explains the match', async () => {
    assert.match(await textAt('/-/search?q=person'), /1 match person Class Published/);
  });
});

describe('the editor', () => {
  const examples = folderOf({
    'a.rq': '\ufeff# Any <thing>\r\nASK {}',
    'b.RQ': Buffer.from('\ufeffASK {}', 'utf16le'),
    'notes.txt': '',
  });
  const site = useSite(':a a :C .', {
    endpoint: { examples, html: { resource_links: false } },
    namespaces: { ex: 'http://example.org/' },
  });

  it('is given the examples, however they were saved, and what the store has', async () => {
    const { body } = await site.get('/sparql', { accept: BROWSER });
    const store = JSON.parse(unescapeHtml(/data-store="([^"]*)"/.exec(body)[1]));
    assert.deepEqual(store.examples.slice(0, 2), [
      { title: 'Any <thing>', query: '# Any <thing>\r\nASK {}' },
      { title: 'b', query: 'ASK {}' },
    ]);
    assert.deepEqual(
      [store.classes, store.prefixes.ex, store.resourceLinks],
      [['http://example.org/C'], 'http://example.org/', false],
    );
  });
});

describe('the editor, with all data in named graphs', () => {
  const site = useSite(':g { :a a :C }', { endpoint: {} });

  it('says so, until the default graph has data or is the union', async () => {
    const says = ({ body, text = body }) => text.includes('All data here is in named graphs');
    assert.equal(says(await site.get('/sparql', { accept: BROWSER })), true);
    await withServer(site.database, { union_default_graph: true }, async (server) => {
      const page = await server.send('sparql', { headers: { accept: BROWSER } });
      // With the union, an example that also looked in GRAPH would count everything twice.
      assert.deepEqual([page.status, says(page), page.text.includes('GRAPH')], [200, false, false]);
    });
    await site.add(':b a :C .');
    assert.equal(says(await site.get('/sparql', { accept: BROWSER })), false);
  });
});

describe("a publisher's own views", () => {
  const views = folderOf({ 'downloads.eta': 'Ask us for <%= it.downloads[0].title %>.', 'assets/site.css': 'body {}' });
  const site = useSite(':a :p 1 .', { pages: { views } });

  it('replace the templates and assets of the same name, and no others', async () => {
    assert.match(textOfPage(await site.get('/a/page')), /Properties .* Ask us for Turtle\./);
    assert.equal((await site.get('/-/assets/site.css')).body, 'body {}');
    assert.match((await site.get('/-/assets/data.css')).body, /\.neighbours/);
  });
});
