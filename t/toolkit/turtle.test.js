import assert from 'node:assert/strict';
import fc from 'fast-check';
import { escapeIri } from '#lib/rdf/iri.js';
import { iri as iriTerm, langString, literal as literalTerm } from '#lib/rdf/terms.js';
import { blank, iri, literal, statement, turtleIri, turtleLiteral, turtleStatement } from 'trefoil/toolkit';
import { parse } from '../support/formats.js';

const runs = { seed: Number(process.env.TREFOIL_SEED ?? 1), numRuns: Number(process.env.TREFOIL_RUNS ?? 200) };
const awkward = (characters) => fc.string({ unit: fc.constantFrom(...characters), minLength: 1 });

describe('Turtle fragments', () => {
  it('keep any text as it is, and any name in its place', () =>
    fc.assert(
      fc.asyncProperty(awkward('"\'\\\n\r\0u0 .;#é😀'), awkward('a0F.-_:%\\<> ;,#/()é"'), async (text, name) => {
        const fragment = turtleStatement(`<a:${name}>`, {
          [`e:x${name}`]: [text, { en: text, 'e:t': text, '@id': `e:${name.replace(/^\/\//, '')}` }],
        });
        const quads = await parse('turtle', `@prefix e: <b:> . ${fragment}`);
        const objects = [literalTerm(text), langString(text, 'en'), literalTerm(text, 'b:t')];
        assert.deepEqual(
          quads.map(({ subject, predicate, object }) => [subject, predicate, object]),
          [...objects, iriTerm(escapeIri(`b:${name.replace(/^\/\//, '')}`))].map((object) => [
            iriTerm(escapeIri(`a:${name}`)),
            iriTerm(escapeIri(`b:x${name}`)),
            object,
          ]),
        );
      }),
      runs,
    ));

  it('leave out what is empty, but not zero or false', () => {
    assert.deepEqual(
      [turtleLiteral(undefined), turtleLiteral('', 'en'), turtleIri(null), turtleIri('')],
      ['', '', '', '<>'],
    );
    assert.equal(turtleStatement('[]', { a: null, 'e:p': ['', [], { en: undefined }] }), '');
    assert.equal(turtleStatement('[]', { 'e:p': [0, false, literal('')] }), '[] e:p 0, false, "" .\n');
  });

  it('take terms, pairs and datatypes', () => {
    const triple = statement('urn:s', 'urn:p', 'o');
    assert.equal(
      turtleStatement(blank('a b'), [[iri('a:p'), [iri('a:o'), triple]]]),
      '_:gen-_a_0020_b <a:p> <a:o>, <<( <urn:s> <urn:p> "o" )>> .\n',
    );
    assert.equal(turtleLiteral(['1', 2], 'http://a.example/t'), '"1"^^<http://a.example/t>, "2"^^<http://a.example/t>');
    assert.equal(turtleLiteral({ 'xsd:date': new Date(0) }), '"1970-01-01"^^xsd:date');
  });

  it('refuse what cannot be written', () => {
    for (const write of [
      () => turtleLiteral('x', 'en . <a> <b> "c"'),
      () => turtleLiteral('x', 'not a tag'),
      () => turtleLiteral('\ud800'),
      () => turtleLiteral(new Map()),
      () => turtleStatement('e:s', { name: 'x' }),
      () => turtleStatement('e:s', { '_:p': 'x' }),
      () => turtleStatement('e:s', { 'e:p[1]': 'x' }),
      () => turtleStatement(literal('s'), {}),
      () => turtleStatement(undefined, {}),
    ]) {
      assert.throws(write, { code: 'INVALID_ARGUMENT' }, String(write));
    }
  });
});
