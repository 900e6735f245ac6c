import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { createReadStream, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { WRITABLE_FORMATS } from '#lib/formats/registry.js';
import { fromRdfJsQuad, toRdfJsQuad } from '#lib/rdf/rdfjs.js';
import { iri, parse, serialize, statement } from 'trefoil/toolkit';
import { ABILITIES, datasets } from '../formats/datasets.js';
import { assertSameDataset, lines } from '../support/formats.js';
import { withMock } from '../support/server.js';
import { folderOf } from '../support/site.js';

const TURTLE = '@prefix my: <urn:my:> .\n\nmy:s my:p "é" .\n';
const LINE = '<urn:my:s> <urn:my:p> "é"';
const linesOf = (quads) => lines(Array.from(quads, fromRdfJsQuad));

describe('parse', () => {
  it('reads every kind of source', () =>
    withMock(
      (request, response) => response.writeHead(request.url === '/' ? 200 : 404).end(TURTLE),
      async ({ url }) => {
        const folder = folderOf({ 'a.ttl': TURTLE });
        const path = join(folder, 'a.ttl');
        const quads = [...(await parse(path))];
        const bare = Object.assign(new EventEmitter(), { read: () => null });
        const source = {
          match: () => (setImmediate(() => bare.emit('data', quads[0]) && bare.emit('end')), bare),
        };
        for (const given of [
          ...[path, folder, pathToFileURL(path), createReadStream(path)],
          ...[url, new URL(url), iri(url), await fetch(url)],
          ...[{ text: TURTLE }, Buffer.from(TURTLE), [...TURTLE], quads, quads[0], source],
        ]) {
          assert.deepEqual(linesOf(await parse(given)), [LINE]);
        }
        await assert.rejects(parse(await fetch(`${url}gone`)), /answered 404/);
        await assert.rejects(parse(iri(pathToFileURL(path))), /not an http or https URL/);
        await assert.rejects(parse({ text: path }), { code: 'UNKNOWN_FORMAT' });
      },
    ));

  it('explains the usual mistakes', async () => {
    await assert.rejects(parse(TURTLE), /Pass that as \{ text \}/);
    await assert.rejects(parse('missing.ttl'), /no such file/);
    await assert.rejects(parse({ text: TURTLE }, 'turtle'), /options must be an object/);
    await assert.rejects(parse({ text: TURTLE }, { into: parse() }), /await missing/);
    await assert.rejects(parse({ text: TURTLE }, { allowedHosts: '*' }), /a list for allowedHosts/);
    await assert.rejects(serialize([{}]), /Expected an RDF\/JS quad/);
    await assert.rejects(parse(7), { code: 'INVALID_ARGUMENT' });
    await assert.rejects(parse({ text: TURTLE }, { signal: AbortSignal.abort() }), { name: 'AbortError' });
  });

  it('adds all of a document or none, with new blank nodes each time', async () => {
    const into = await parse({ text: '_:a <a:p> 1 .' });
    assert.equal(await parse(into), into);
    assert.equal(await parse({ text: '_:a <a:p> 1 .' }, { into }), into);
    const long = '<a:s> <a:p> "good" .\n'.repeat(5000);
    await assert.rejects(parse({ text: `${long}<a:s> bad` }, { into }), { code: 'RDF_SYNTAX', line: 5001 });
    assert.equal(into.size, 2);
    assert.deepEqual(linesOf(await parse(into, { into: await parse() })), linesOf(into));
  });

  it('puts the statements that name no graph in the one given', async () => {
    const data = await parse({ text: '<s> <p> <o> . <g> { <s> <p> <o> }' }, { graph: 'a:to', baseIRI: 'a:/' });
    assert.deepEqual(linesOf(data), ['<a:/s> <a:/p> <a:/o> <a:/g>', '<a:/s> <a:/p> <a:/o> <a:to>']);
  });
});

describe('serialize', () => {
  for (const { name: format } of WRITABLE_FORMATS) {
    it(`writes ${format} that parse reads back`, () =>
      fc.assert(
        fc.asyncProperty(datasets(ABILITIES[format]), async (quads) => {
          const text = await serialize(await parse(quads.map(toRdfJsQuad)), { format });
          assertSameDataset(Array.from(await parse({ text }, { format }), fromRdfJsQuad), quads);
        }),
        { seed: Number(process.env.TREFOIL_SEED ?? 1), numRuns: Number(process.env.TREFOIL_RUNS ?? 15) },
      ));
  }

  it('keeps the prefixes of a document, and declares no others', async () => {
    const data = await parse({ text: TURTLE });
    assert.equal(await serialize(data), TURTLE);
    assert.match(await serialize(data, { prefixes: { e: 'urn:my:' } }), /^e:s e:p/m);
    for (const { name: format } of WRITABLE_FORMATS) assert.doesNotMatch(await serialize(data, { format }), /foaf/);
  });

  it('writes to a stream, and leaves it open', async () => {
    const to = new PassThrough();
    await serialize(await parse({ text: TURTLE }), { to, format: 'application/n-triples' });
    assert.deepEqual([String(to.read()), to.writableEnded], [`${LINE} .\n`, false]);
  });

  it('replaces a file only when all is written', async () => {
    const folder = folderOf({ 'out.nt.gz': 'old' });
    const to = join(folder, 'out.nt.gz');
    await assert.rejects(serialize([statement('urn:s', 'urn:p', 1, 'urn:g')], { to }), { code: 'NOT_EXPRESSIBLE' });
    assert.deepEqual([readdirSync(folder), readFileSync(to, 'utf8')], [['out.nt.gz'], 'old']);
    await serialize(await parse({ text: TURTLE }), { to });
    assert.equal(String(gunzipSync(readFileSync(to))), `${LINE} .\n`);
    await assert.rejects(serialize([], { to: join(folder, 'no/out.ttl') }), /its folder does not exist/);
    await assert.rejects(serialize([], { to: folder }), { code: 'IO' });
    await assert.rejects(serialize([], { to: join(folder, 'out.nt.xz') }), { code: 'UNSUPPORTED' });
  });
});
