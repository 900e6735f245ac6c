import assert from 'node:assert/strict';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { lookUp } from '#lib/toolkit/namespaces/look-up.js';
import { namespaces, readNamespaces } from 'trefoil/toolkit';
import { trefoil } from '../support/command.js';
import { folderOf } from '../support/site.js';

const FOAF = 'http://xmlns.com/foaf/0.1/';
const OWN = { a: 'http://a.example/x,y?p=1&q#', b2: 'urn:b:' };
const A = OWN.a;

async function read(content, options) {
  const file = join(folderOf({ prefixes: content }), 'prefixes');
  return (await readNamespaces(file, { wellKnown: false, ...options })).select();
}

describe('namespaces', () => {
  it('put those given over the well-known ones, and keep each set apart', () => {
    const ns = namespaces({ foaf: 'a:', friend: FOAF }).define('rdf', 'b:');
    assert.deepEqual([ns.foaf_x.value, ns.rdf('y').value, `${ns.friend}`], ['a:x', 'b:y', FOAF]);
    assert.equal(ns.size, namespaces().size + 1);
    assert.equal(namespaces().get('foaf'), FOAF);
  });

  it('abbreviate by the longest namespace, and by a given prefix before a well-known one', () => {
    const ns = namespaces({ z: FOAF, '': 'a:', long: 'a:b' });
    const iris = [`${FOAF}name`, 'a:bc', 'a:c', 'a:', `${FOAF}a/b`, `${FOAF}a.`];
    assert.deepEqual(
      iris.map((iri) => ns.abbreviate(iri)),
      ['z:name', 'long:c', ':c', ':', undefined, undefined],
    );
    assert.equal(ns.expand(':c').value, 'a:c');
    assert.deepEqual([ns.prefixOf(FOAF), ns.prefixOf('b:')], ['foaf', undefined]);
  });

  it('select by any separator, and nothing for unknown prefixes', () => {
    assert.deepEqual(Object.keys(namespaces().select('xsd|foaf, nope', 'dc rdf')), ['dc', 'foaf', 'rdf', 'xsd']);
    assert.equal(namespaces().format('turtle', 'nope', 'constructor'), '');
    assert.throws(() => namespaces().format('yaml'), { code: 'UNKNOWN_FORMAT' });
  });

  it('behave as ordinary objects, whatever the prefixes are called', async () => {
    const ns = await Promise.resolve(namespaces({ then: 'a:', format: 'b:', constructor: 'c:' }));
    assert.deepEqual([ns.then_x.value, ns.format_x.value, ns.constructor_x.value], ['a:x', 'b:x', 'c:x']);
    assert.equal(ns.format('txt', 'format'), 'format\tb:\n');
    assert.match(inspect(ns), /^NamespaceMap/);
    assert.equal(JSON.parse(JSON.stringify(ns)).foaf, FOAF);
    assert.equal(ns.nope, undefined);
    assert.throws(() => ns.faof_name, /"faof" is not known/);
  });

  it('refuse what would break a declaration', () => {
    for (const prefixes of [
      { 'a b': 'a:' },
      { 'a.': 'a:' },
      { a: 'a:> . <b' },
      { a: 'relative' },
      { a: 7 },
      'file.txt',
    ]) {
      assert.throws(() => namespaces(prefixes), { code: 'INVALID_ARGUMENT' });
    }
  });
});

describe('prefix files', () => {
  for (const format of ['turtle', 'sparql', 'xmlns', 'txt']) {
    it(`read back what is written as ${format}`, async () => {
      const ns = namespaces({ ...OWN, '': 'urn:default:', 'é.x': 'urn:é' });
      assert.deepEqual(await read(ns.format(format)), ns.select());
    });
  }

  for (const [kind, content] of Object.entries({
    'spaces and comments': `# mine\n\n  a   ${A}  # first\nb2: <urn:b:>\n`,
    'CSV with a heading': `Prefix,Namespace\r\na,"${A}"\r\n"b2","urn:b:"\r\n,\r\n`,
    'CSV with the namespace first': `URI,Prefix\n"${A}",a\nurn:b:,"b2"\n`,
    'CSV with semicolons': `sep=;\nprefix;uri;note\na;${A};one\nb2 ; urn:b: ;\n`,
    'comments after the rows': `a|${A} # one | two\nb2,urn:b: # three`,
    'CR, and UTF-16': Buffer.from(`\ufeffa\t${A}\rb2\turn:b:\t\r`, 'utf16le'),
    INI: `; mine\n[prefixes]\na=${A}\nb2 = urn:b:`,
    JSON: `\ufeff${JSON.stringify(OWN)}`,
    'JSON-LD': JSON.stringify({
      '@context': [null, { a: A, name: 'a:name', '@vocab': 'a:/', b2: { '@id': 'urn:b:', '@prefix': true } }],
    }),
    'Turtle with data': `# @prefix no: <a:> .\n@prefix a:<${A}>. Prefix b2: <urn:b:>\na:s a:prefix """\nPREFIX no: <a:>""", " prefix no: <a:>" .`,
    'RDF/XML': `<!DOCTYPE r [<!ENTITY b 'urn:b:'>]><!-- xmlns:no="a:" --><r xmlns:a="${A.replace('&', '&amp;')}"\n xmlns:b2='&b;' xmlns=""/>`,
  })) {
    it(`may be ${kind}`, async () => assert.deepEqual(await read(content), OWN));
  }

  it('can be read as they were on a day', async () => {
    const history = 'a\turn:1\t20111028\nb\turn:2\t20120101\na\turn:3\t20130816\nc\turn:4\n';
    assert.deepEqual(await read(history), { a: 'urn:3', b: 'urn:2', c: 'urn:4' });
    assert.deepEqual(await read(history, { at: new Date('2012-01-01') }), { a: 'urn:1', b: 'urn:2', c: 'urn:4' });
    assert.deepEqual(await read(history, { at: '20111231' }), { a: 'urn:1', c: 'urn:4' });
    await assert.rejects(read(history, { at: 'yesterday' }), /not a day/);
  });

  it('name the line of a bad entry, which can be passed over', async () => {
    const content = 'a\turn:1\nb\turn:a b\nlonely\n3d\turn:3\nc\turn:2\n';
    await assert.rejects(read(content), { code: 'RDF_SYNTAX', line: 2, message: /contains a space/ });
    const lines = [];
    assert.deepEqual(await read(content, { onError: ({ line }) => lines.push(line) }), { a: 'urn:1', c: 'urn:2' });
    assert.deepEqual(lines, [2, 3, 4]);
    await assert.rejects(read('@prefix a: <a:> .\n@prefix b <b:> .'), { line: 2 });
    for (const empty of ['', '# nothing', '[{}]']) await assert.rejects(read(empty), /no prefixes/);
  });
});

describe('trefoil ns', () => {
  const known = namespaces({ isbn: 'urn:isbn:' });

  it('answers prefixes, names and IRIs', () => {
    for (const [words, format, expected] of [
      [['isbn,foaf', 'foaf:'], undefined, `@prefix foaf: <${FOAF}> .\n@prefix isbn: <urn:isbn:> .\n`],
      [['foaf.sparql'], undefined, `PREFIX foaf: <${FOAF}>\n`],
      [[FOAF.slice(0, -1)], 'txt', `foaf\t${FOAF}\n`],
      [
        [`<${FOAF}name>`, 'foaf_nick', 'foaf:a.ttl', 'urn:isbn:1'],
        undefined,
        `foaf:name\n${FOAF}nick\n${FOAF}a.ttl\nisbn:1\n`,
      ],
      [[`${FOAF}name`], 'xmlns', `xmlns:foaf="${FOAF}"\n`],
    ]) {
      assert.equal(lookUp(known, words, format), expected);
    }
    assert.equal(lookUp(known, []).split('\n').length, known.size + 1);
    assert.throws(() => lookUp(known, ['FOAF']), /Did you mean foaf\?/);
    assert.throws(() => lookUp(known, ['https://schema.org/name']), /schema is for <http:\/\/schema.org\/>/);
  });

  it('reads more prefixes, and fails for an unknown one', async () => {
    const [found, unknown, wrong] = await Promise.all([
      trefoil(['ns', 'a,foaf', '--prefixes', '-', '--skip-errors', '--format', 'BEACON'], { input: 'a,urn:a\nb,c' }),
      trefoil(['ns', 'foaf,nope']),
      trefoil(['ns', 'foaf', '--format', 'yaml']),
    ]);
    assert.deepEqual([found.status, found.stdout], [0, `#PREFIX: urn:a\n#PREFIX: ${FOAF}\n`]);
    assert.match(found.stderr, /Skipped standard input, line 2/);
    assert.deepEqual([unknown.status, unknown.stdout, wrong.status], [1, '', 2]);
    assert.match(unknown.stderr, /"nope" is not known/);
  });
});
