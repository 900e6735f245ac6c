import assert from 'node:assert/strict';
import { negotiate } from '#lib/formats/negotiate.js';
import { acceptHeader, formatByFileName, formatByName, FORMATS, requireFormat } from '#lib/formats/registry.js';

describe('the registry of formats', () => {
  it('finds a format however it is spelt', () => {
    const names = ['N-Triples', 'RDF/XML', 'json-ld', 'ttl', 'Text/Turtle; charset=utf-8', 'constructor'];
    assert.deepEqual(
      names.map((name) => formatByName(name)?.name),
      ['ntriples', 'rdfxml', 'jsonld', 'turtle', 'turtle', undefined],
    );
    assert.deepEqual(
      ['a.TTL', 'a.nq.GZ', 'a.ttl/b'].map((name) => formatByFileName(name)?.name),
      ['turtle', 'nquads', undefined],
    );
    assert.throws(() => requireFormat('csv'), { code: 'UNKNOWN_FORMAT', message: /turtle, trig/ });
    assert.throws(() => requireFormat('rdfa', 'write'), { code: 'UNSUPPORTED' });
  });

  for (const [accept, mediaType, options] of [
    [undefined, 'text/turtle'],
    ['text/turtle;q=0.5, application/rdf+xml', 'application/rdf+xml'],
    ['application/ld+json;profile="a,b;c";q=0.9, text/turtle; charset=utf-8; q=0.1', 'application/ld+json'],
    ['application/x-turtle', 'application/x-turtle'],
    ['text/html', undefined],
    ['text/html, */*;q=0.8', 'text/html', { extend: ['text/html'] }],
    ['*/*', 'application/trig', { formats: FORMATS.filter((format) => format.graphs) }],
  ]) {
    it(`answers ${accept} with ${mediaType}`, () => assert.equal(negotiate(accept, options)?.mediaType, mediaType));
  }

  it('asks for every format, and for pages least', () => {
    for (const { mediaTypes } of FORMATS) assert.ok(acceptHeader().includes(mediaTypes[0]));
    assert.equal(negotiate(acceptHeader(), { formats: ['rdfa', 'jsonld'].map(formatByName) }).format.name, 'jsonld');
  });
});
