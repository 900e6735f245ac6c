import assert from 'node:assert/strict';
import { dataFactory as factory, fromRdfJsQuad, fromRdfJsTerm, toRdfJsQuad } from '#lib/rdf/rdfjs.js';
import { blank, iri, langString, literal, tripleTerm } from '#lib/rdf/terms.js';
import { RDF_LANG_STRING } from '#lib/rdf/vocabulary.js';

describe('RDF/JS terms', () => {
  const node = factory.namedNode('a:b');

  it('carries every kind of term there and back', () => {
    const objects = [iri('a:o'), blank('b'), literal('\0'), literal('007', 'a:t'), langString('x', 'ar', 'rtl')];
    for (const object of [...objects, ...objects.map((inner) => tripleTerm(blank('s'), iri('a:p'), inner))]) {
      for (const graph of [undefined, iri('a:g')]) {
        const quad = { subject: iri('a:s'), predicate: iri('a:p'), object, graph };
        assert.deepEqual(fromRdfJsQuad(toRdfJsQuad(quad)), quad);
      }
    }
  });

  for (const [term, message] of [
    [factory.namedNode('b'), /relative/],
    [factory.namedNode('a:b c'), /a space; write it as %20/],
    [factory.blankNode('a\0b'), /U\+0000/],
    [factory.literal('\ud800'), /surrogate/],
    [factory.literal('x', 'en_US'), /not a language tag/],
    [factory.literal('x', factory.namedNode(RDF_LANG_STRING)), /needs a language tag/],
    [factory.quad(factory.literal('x'), node, node), /subject/],
    [factory.quad(node, node, node, node), /cannot have a graph/],
    [factory.variable('x'), /not a Variable/],
    ['a:b', /type string/],
  ]) {
    it(`refuses with ${message}`, () =>
      assert.throws(() => fromRdfJsTerm(term), { code: 'INVALID_ARGUMENT', message }));
  }
});
