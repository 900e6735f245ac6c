import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { textOf } from '#lib/rdf/terms.js';
import { folderOf, useSite, valuesOf } from '../../support/site.js';

const VOID = 'http://rdfs.org/ns/void#';
const TERMS = 'http://purl.org/dc/terms/';
const DATASET = '<http://example.org/#dataset-0';
const DATA = ':a a :C ; :p 1, 2 . :b a :C, :D ; :p [ :p 1 ] . :g { :a :p 1 ; a :C }';

describe('the VoID description', () => {
  const file = join(folderOf({ 'add.ttl': `<#dataset-0> <${TERMS}creator> "First" .` }), 'add.ttl');
  const site = useSite(DATA, {
    endpoint: {},
    fragments: {},
    add_void: { file, syntax: 'turtle' },
    void: {
      pagetitle: 'About the things',
      titles: [
        ['Things', 'en'],
        ['Dinge', 'de'],
      ],
      licenses: 'https://licence.example/',
      endpoints: ['https://mirror.example/sparql'],
      vocabularies: ['https://words.example/'],
    },
  });
  const said = async (predicate) => valuesOf(await site.quads('/'), DATASET, predicate).map(textOf);

  it('is where /.well-known/void leads', async () => {
    assert.deepEqual(await site.redirect('/.well-known/void'), [302, '/']);
  });

  it('counts each triple once, whatever graphs it is in', async () => {
    const counts = { triples: 7, entities: 2, classes: 2, properties: 2, distinctSubjects: 3, distinctObjects: 5 };
    for (const [name, count] of Object.entries(counts))
      assert.deepEqual(await said(VOID + name), [String(count)], name);
  });

  it('has class and property partitions', async () => {
    const quads = await site.quads('/');
    const partitions = (kind, ...names) =>
      valuesOf(quads, DATASET, `${VOID}${kind}Partition`)
        .map((node) => [kind, ...names].map((name) => textOf(valuesOf(quads, node, VOID + name)[0])).join(' '))
        .sort();
    assert.deepEqual(partitions('class', 'entities'), ['http://example.org/C 2', 'http://example.org/D 1']);
    assert.deepEqual(partitions('property', 'triples', 'distinctSubjects', 'distinctObjects'), [
      'http://example.org/p 4 3 3',
      'http://www.w3.org/1999/02/22-rdf-syntax-ns#type 3 2 2',
    ]);
  });

  it('says what the settings say', async () => {
    assert.deepEqual(await said(`${TERMS}title`), ['Dinge', 'Things']);
    assert.deepEqual(await said(`${TERMS}license`), ['https://licence.example/']);
    assert.deepEqual(await said(`${VOID}uriSpace`), ['http://example.org/']);
    assert.deepEqual(await said(`${VOID}sparqlEndpoint`), [`${site.url}/sparql`, 'https://mirror.example/sparql']);
    assert.deepEqual(await said(`${VOID}vocabulary`), [
      'http://example.org/',
      'http://www.w3.org/1999/02/22-rdf-syntax-ns',
      'https://words.example/',
    ]);
    assert.deepEqual(await said('http://www.w3.org/ns/hydra/core#search'), [`${site.url}/fragments#search`]);
  });

  it('is in the home page as RDFa, under the page title', async () => {
    const { body } = await site.get('/', { accept: 'text/html', 'accept-language': 'de' });
    assert.match(body, /<title>About the things<\/title>[^]*<h1>Dinge<\/h1>/);
    assert.deepEqual(valuesOf(await site.quads('/', 'text/html'), DATASET, `${VOID}triples`).map(textOf), ['7']);
  });

  it('reads add_void again when it changes', async () => {
    assert.deepEqual(await said(`${TERMS}creator`), ['First']);
    writeFileSync(file, 'broken');
    const { status, body } = await site.get('/');
    assert.deepEqual([status, /add_void cannot be read\. [\w.]+, line 1/.test(body)], [500, true], body);
    writeFileSync(file, `\ufeff<#dataset-0> <${TERMS}creator> "Second" .\r\n`);
    assert.deepEqual(await said(`${TERMS}creator`), ['Second']);
  });

  it('is current after a write', async () => {
    await site.add(':c a :E .');
    assert.deepEqual([await said(`${VOID}triples`), await said(`${VOID}classes`)], [['8'], ['3']]);
  });
});

describe('less VoID', () => {
  const brief = useSite(DATA, { void: { level: 1 } });
  const off = useSite(DATA);

  it('has only the size at level 1', async () => {
    const quads = await brief.quads('/');
    assert.deepEqual(
      ['triples', 'classes', 'classPartition'].map((name) => valuesOf(quads, DATASET, VOID + name).length),
      [1, 0, 0],
    );
  });

  it('is a 404 without its section, as fragments are, but the home page stays', async () => {
    for (const path of ['/', '/.well-known/void', '/fragments']) assert.equal((await off.get(path)).status, 404);
    assert.equal((await off.get('/', { accept: 'text/html' })).status, 200);
  });
});
