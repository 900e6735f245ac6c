import assert from 'node:assert/strict';
import { fromRdfJsQuad } from '#lib/rdf/rdfjs.js';
import * as toolkit from 'trefoil/toolkit';
import { lines } from '../support/formats.js';

const { ArefDecoder, arefSyntax, decodeAref, decodeArefTerm, encodeAref, encodeArefTerm } = toolkit;
const { iri, literal, namespaces, parse, statement } = toolkit;
const linesOf = (quads) => lines(Array.from(quads, fromRdfJsQuad));

describe('aREF in the toolkit', () => {
  const ns = namespaces({ my: 'a:' }, { wellKnown: false });

  it('decodes with every option', () => {
    const [seen, errors] = [[], []];
    const options = { ns, null: '-', bnodePrefix: 'n', bnodeCount: 4, callback: (quad) => seen.push(quad) };
    const document = { _id: 'my_s', my_p: [{}, '-', null], foaf_name: 'x' };
    const quads = decodeAref(document, { ...options, complain: ({ message }) => errors.push(message) });
    assert.deepEqual([linesOf(quads), seen], [['<a:s> <a:p> _:n5'], quads]);
    assert.throws(() => decodeAref('{}'), /use parse/);
    assert.deepEqual(errors, ['Unknown prefix: foaf. Declare it in _ns.']);
    assert.throws(() => decodeAref(document, { ...options, strict: true, complain: 'throw' }), /must not be null/);
  });

  it('keeps the blank nodes of two documents apart in one dataset', async () => {
    const into = await parse();
    for (const document of [1, 2].map(() => ({ _id: '_:x', foaf_name: 'x' }))) decodeAref(document, { into });
    assert.equal(into.size, 2);
  });

  it('counts blank nodes on from where it is told', () => {
    const decoder = new ArefDecoder();
    decoder.bnodeCount = 10;
    assert.deepEqual(linesOf(decoder.decode({ '_:x': { 'a:p': 'y' } }, { keepBnodeMap: true })), ['_:b11 <a:p> "y"']);
  });

  it('encodes what it decodes', () => {
    const objects = [
      iri('a:o'),
      iri('b:o@en'),
      iri('_:x'),
      literal('my_o'),
      literal('a@en'),
      literal('x', 'fr'),
      literal(1),
    ];
    for (const term of objects) assert.ok(decodeArefTerm(encodeArefTerm(term, { ns }), { ns }).equals(term));
    const quads = objects
      .filter(({ value }) => value !== 'x')
      .map((object) => statement(iri('a:s'), 'rdf:type', object));
    assert.deepEqual(linesOf(decodeAref(encodeAref(quads, { ns }))), linesOf(quads));
    assert.throws(() => encodeAref([statement('_:s', 'rdf:type', 1, 'urn:g')]), { code: 'NOT_EXPRESSIBLE' });
    assert.deepEqual(arefSyntax.qName.exec('foaf_name').slice(1), ['foaf', 'name']);
  });
});
