import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { openInput } from '#lib/formats/input/input.js';
import { readTextFile } from '#lib/formats/input/text-file.js';
import { RDF } from '#lib/rdf/vocabulary.js';
import { cut, lines, read } from '../support/formats.js';
import { withMock } from '../support/server.js';

const TRIPLE = '<a:s> <a:p> "é😀"';
const TEXT = `# one\n${TRIPLE} .\n`;
const xml = (encoding, value) =>
  `<?xml version="1.0" encoding="${encoding}"?>\n<r:Description xmlns:r="${RDF}" xmlns:e="a:" r:about="a:s" e:p="${value}"/>`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('inputs', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'trefoil-'))));
  after(() => rmSync(folder, { recursive: true }));

  function save(name, content) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  for (const [name, content] of Object.entries({
    'mark.nt': `\ufeff${TEXT}`,
    'little.ttl': utf16(`\ufeff${TEXT}`),
    'big.TTL': utf16(`\ufeff${TEXT}`).swap16(),
    'unmarked.nt': utf16(TEXT),
    'utf32.nt': Buffer.from(Uint32Array.from([...`\ufeff${TEXT}`], (character) => character.codePointAt(0)).buffer),
    'returns.nt': TEXT.replaceAll('\n', '\r').trim(),
    'windows.txt': TEXT.replaceAll('\n', '\r\n'),
    'packed.nt.gz': gzipSync(utf16(`\ufeff${TEXT}`)),
    'secretly-packed.nt': Buffer.concat([gzipSync(TEXT.slice(0, 9)), gzipSync(TEXT.slice(9))]),
    'not-packed.nt.gz': TEXT,
    'packed.ttl.br': brotliCompressSync(TEXT),
    'turtle.owl': `@prefix : <a:> . :s :p "é😀" .`,
    'turtle.rdf': `@prefix : <a:> . :s :p "é😀" .`,
    'xml.ttl': xml('UTF-16', 'é😀'),
    'wide.xml': utf16(`\ufeff${xml('UTF-16', 'é😀')}`),
    'latin.owl': Buffer.from(xml('ISO-8859-1', 'é&#x1F600;'), 'latin1'),
    'drawing.xml': '<?xml version="1.0"?><svg><g about="a:s" property="a:p">é😀</g></svg>',
    'about-svg.owl': `${xml('UTF-8', 'é😀')}<!-- <svg > -->`,
    'linked.json': '{"@id": "a:s", "a:p": "é😀"}',
    'talis.json': '{"a:s": {"a:p": [{"value": "é😀", "type": "literal"}]}}',
    'another.json': '{"a:s": {"a:p": "é😀"}}',
    'page.html': Buffer.from('<html><meta charset="latin1"><p about="a:s" property="a:p">é&#x1F600;', 'latin1'),
  })) {
    it(`reads ${name}, as a file and a byte at a time`, async () => {
      assert.deepEqual(lines(await read(save(name, content))), [TRIPLE]);
      assert.deepEqual(lines(await read({ bytes: cut(content, 1), name })), [TRIPLE]);
    });
  }

  it('tells Windows-1252 from Latin-1', async () => {
    const valueIn = async (encoding) =>
      (await read({ bytes: [Buffer.from(xml(encoding, '\x80'), 'latin1')] }))[0].object;
    assert.deepEqual([await valueIn('windows-1252'), await valueIn('ISO-8859-1')], ['"€', '"\x80']);
  });

  it('does not decode text a second time', async () => {
    assert.deepEqual(lines(await read({ bytes: xml('ISO-8859-1', 'é😀').split('') })), [TRIPLE]);
  });

  for (const tool of ['bzip2', 'xz', 'zstd']) {
    it(`reads what ${tool} packed, unless it is cut short`, async function () {
      const { stdout, error } = spawnSync(tool, ['-c'], { input: TEXT });
      if (error) this.skip();
      assert.deepEqual(lines(await read(save(`packed-${tool}`, stdout))), [TRIPLE]);
      await assert.rejects(read(save('short.nt', stdout.subarray(0, -3))), {
        code: 'IO',
        message: /damaged or cut short/,
      });
    });
  }

  it('names a decompressor that is missing', async () => {
    const { PATH } = process.env;
    process.env.PATH = folder;
    const reading = read({ bytes: [Buffer.from('fd377a585a00', 'hex')] }).finally(() => (process.env.PATH = PATH));
    await assert.rejects(reading, { code: 'UNSUPPORTED', message: /the program xz/ });
  });

  for (const [name, content, expected] of [
    ['latin.nt', Buffer.from('#\r\n\r"é"', 'latin1'), { code: 'ENCODING', line: 3, message: /0xE9/ }],
    ['late.ttl', Buffer.from(`${'#\r\n'.repeat(50_000)}#\xc3`, 'latin1'), { code: 'ENCODING', line: 50_001 }],
    ['half.nt', utf16('#\n#\ud800\n'), { code: 'ENCODING', line: 2 }],
    ['odd.nt', utf16('#\n#x').subarray(0, -1), { code: 'ENCODING', line: 2 }],
    ['unknown.rdf', xml('martian', ''), { code: 'ENCODING', message: /"martian"/ }],
    ['short.nt.gz', gzipSync(TEXT).subarray(0, -3), { code: 'IO', message: /cut short/ }],
    ['download.ttl', '\n<!DOCTYPE html><html>', { code: 'UNKNOWN_FORMAT', message: /web page, not Turtle/ }],
    ['table.csv', 'name,age\nAda,36\n', { code: 'UNKNOWN_FORMAT' }],
    ['settings.json', '{"port": 1}', { code: 'UNKNOWN_FORMAT' }],
    ['records.json', '[{"name": "Ada"}]', { code: 'UNKNOWN_FORMAT' }],
    ['functional.owl', 'Prefix(:=<a:>)', { code: 'UNKNOWN_FORMAT', message: /OWL/ }],
    [
      'protege.owl',
      '<?xml version="1.0"?><!DOCTYPE Ontology [<!ENTITY e "a:">]><Ontology xmlns="http://www.w3.org/2002/07/owl#"/>',
      { code: 'UNKNOWN_FORMAT', message: /OWL/ },
    ],
    [
      'answer.xml',
      '<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/></sparql>',
      { message: /results of/ },
    ],
    ['answer.json', '{"head": {"vars": []}, "results": {"bindings": []}}', { message: /results of/ }],
    ['graphs.xml', '<TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/"><graph/></TriX>', { message: /TriX/ }],
    ['news.rdf', '<feed xmlns="http://www.w3.org/2005/Atom"><title>x</title></feed>', { message: /feed/ }],
    [
      'page.html',
      '<html>\n<script type="application/ld+json">{}</script>',
      { line: 2, message: /no RDFa, but JSON-LD/ },
    ],
    ['drawing.svg', '<svg xmlns:rdf="a:"><rdf:RDF></rdf:RDF></svg>', { message: /no RDFa, but RDF\/XML/ }],
    ['plain.jsonld', '{"@id": "a:s", "name": "Ada"}', { code: 'RDF_SYNTAX', message: /"name" map to no IRI/ }],
    ['twice.jsonld', '{"a:p": 1,\n"a:p": 2}', { line: 2, message: /"a:p" comes twice/ }],
    ['twice.rj', '{"a:s": {"a:p": [],\n"a:p": []}}', { line: 2, message: /"a:p" comes twice/ }],
    ['archive.zip', 'PK\x03\x04', { code: 'UNKNOWN_FORMAT', message: /zip/ }],
  ]) {
    it(`refuses ${name}`, () => assert.rejects(read(save(name, content)), { file: join(folder, name), ...expected }));
  }

  it('says what is wrong with a name that is no file', async () => {
    await assert.rejects(read(''), { code: 'IO', message: /is empty/ });
    await withMock(
      (_, response) => response.end(TEXT),
      async ({ host }) => {
        await assert.rejects(read(`file://${host}/people.ttl`), { code: 'IO', message: /three slashes/ });
        await assert.rejects(read(`ftp://${host}/people.ttl`), { code: 'OUTBOUND_REFUSED', message: /not an http/ });
      },
    );
  });

  it('reads the RDF files below a folder, each with its own base and blank nodes', async () => {
    const [second] = ['tree/b/c.ttl', 'tree/a.ttl', 'tree/.hidden.ttl'].map((name) => save(name, '_:b <a:p> <> .'));
    const [readme, skipped] = [save('tree/README', 'Words.'), []];
    const quads = await read(join(folder, 'tree'), { onSkip: (path) => skipped.push(path) });
    assert.deepEqual(
      quads.map(({ subject }) => subject),
      ['_f1_b', '_f2_b'],
    );
    assert.equal(quads[1].object, `<${pathToFileURL(second)}`);
    assert.deepEqual(skipped, [readme]);
    await assert.rejects(read(dirname(save('bare/README', ''))), /no files with an RDF extension/);
    await assert.rejects(read(join(folder, 'none.ttl')), { code: 'IO', message: /no such file/ });
  });

  it('offers a plain file for direct reading, and no other', async () => {
    for (const [content, start] of [[TEXT, 0], [`\ufeff${TEXT}`, 3], [utf16(TEXT)], [gzipSync(TEXT)]]) {
      const input = await openInput(save('plain.nt', content));
      assert.equal(input.plainFile?.start, start);
      await input.close();
    }
  });

  it('finds a line format behind bad lines only if those will be skipped', async () => {
    const formatOf = async (skipErrors) =>
      (await openInput({ bytes: [`<a:s> <a:p> 1 .\n${TEXT}`] }, { skipErrors })).format.name;
    assert.deepEqual([await formatOf(true), await formatOf(false)], ['ntriples', 'trig']);
  });

  it('reads query and settings files as they were saved', async () => {
    assert.equal(await readTextFile(save('q.rq', utf16('\ufeffASK { "é" }'))), 'ASK { "é" }');
    await assert.rejects(readTextFile(save('q.rq', Buffer.from('\né', 'latin1'))), { code: 'ENCODING', line: 2 });
    await assert.rejects(readTextFile(folder), { code: 'IO', message: /folder/ });
  });
});
