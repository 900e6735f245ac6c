import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertSameAnswer, parseQuads } from '../../support/answers.js';
import { BROWSER, folderOf, linksOf, useSite } from '../../support/site.js';

const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const P = '<http://example.org/p>';

describe('a tree of RDF files', () => {
  const top = folderOf({
    'secret/s.ttl': `<> ${P} "secret" .`,
    'tree-too/s.ttl': `<> ${P} "secret" .`,
    'tree/top.ttl': `<> ${P} "top" .`,
    'tree/ann/a.ttl': `\ufeff<> ${P} "a", _:x, <bob/x> .\r\n_:x ${P} 1 .`,
    'tree/ann/b.NT': `<http://example.org/ann> ${P} "a" .\n_:x ${P} "2" .`,
    'tree/ann/c.n3': `<> ${P} "c" .`,
    'tree/bob/x/notes.txt': 'Not RDF.',
    'tree/broken/bad.ttl': '\n<a> <b> .',
    'tree/.hidden/h.ttl': `<> ${P} "secret" .`,
  });
  const base_dir = join(top, 'tree');
  symlinkSync(join(top, 'secret'), join(base_dir, 'out'));
  symlinkSync(join(top, 'tree-too'), join(base_dir, 'beside'));
  symlinkSync(join(top, 'secret/s.ttl'), join(base_dir, 'ann/link.ttl'));
  const site = useSite(':stored :p 1 .', { files: { base_dir }, expires: 'modification plus 1 day' });
  const indexed = useSite('', {
    files: {
      base_dir,
      base_uri: 'https://files.example/',
      include_index: true,
      file_types: ['n3'],
      path_map: { 'people/': '', up: '../secret' },
      namespaces: { my: 'http://example.org/' },
    },
  });
  const unlisted = useSite('', { files: { base_dir, include_index: true, index_property: false } });
  const ANN = ':ann :p "a", [ :p 1 ], <http://example.org/bob/x> . [] :p "2" .';

  it('merges the files of a folder, each with its own blank nodes', async () => {
    assertSameAnswer(await site.quads('/ann'), parseQuads(ANN));
    assertSameAnswer(await site.quads('/ann/', 'application/ld+json'), parseQuads(ANN));
  });

  it('gives a browser a page with the same triples, and links to other folders', async () => {
    assertSameAnswer(await site.quads('/ann', BROWSER), parseQuads(ANN));
    assert.ok(linksOf((await site.get('/ann', { accept: BROWSER })).body).some(({ href }) => href === '/bob/x'));
  });

  it('says of an empty folder only that it is a resource, and sees a new file at once', async () => {
    assertSameAnswer(await site.quads('/bob/x'), parseQuads(`<http://example.org/bob/x> a <${RDFS}Resource> .`));
    writeFileSync(join(base_dir, 'bob/x/new.ttl'), `<> ${P} 5 .`);
    assertSameAnswer(await site.quads('/bob/x'), parseQuads('<http://example.org/bob/x> :p 5 .'));
  });

  it('dates a resource by its files', async () => {
    const { headers } = await site.get('/ann');
    assert.equal(Date.parse(headers.expires) - Date.parse(headers['last-modified']), 86_400_000);
  });

  it('never leaves the tree', async () => {
    const paths = [
      '/../secret',
      '/%2e%2e/secret',
      '/ann/..%2f..%2fsecret',
      '/out',
      '/beside',
      '/.hidden',
      '/ann/a.ttl',
      '/ann%00',
    ];
    for (const path of paths) assert.equal((await site.get(path)).status, 404, path);
    assert.equal((await indexed.get('/up')).status, 404);
  });

  it('names a broken file and its line, but not the folder on disk', async () => {
    const { status, body } = await site.get('/broken');
    assert.equal(status, 500);
    assert.match(JSON.parse(body).detail, /bad\.ttl.*2/);
    assert.ok(!body.includes(top));
  });

  it('leaves other paths to the store', async () => {
    assert.deepEqual(await site.redirect('/stored'), [303, '/stored/data']);
  });

  it('has an index only if asked', async () => {
    assert.equal((await site.get('/')).status, 404);
    assertSameAnswer(
      await indexed.quads('/'),
      parseQuads(`<> <${RDFS}seeAlso> <ann>, <bob>, <broken> .`, 'https://files.example/'),
    );
    assert.ok(linksOf((await indexed.get('/', { accept: BROWSER })).body).some(({ href }) => href === '/bob'));
    assertSameAnswer(await unlisted.quads('/'), parseQuads(': :p "top" .'));
  });

  it('takes its file types, path map, base URI and prefixes from the settings', async () => {
    assert.match((await indexed.get('/people/ann')).body, /^<https:\/\/files\.example\/people\/ann> my:p "c" \.$/m);
  });
});
