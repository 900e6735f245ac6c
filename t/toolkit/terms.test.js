import assert from 'node:assert/strict';
import { termToText } from '#lib/formats/term-text.js';
import { fromRdfJsTerm } from '#lib/rdf/rdfjs.js';
import { XSD } from '#lib/rdf/vocabulary.js';
import { blank, curie, iri, literal, statement, variable } from 'trefoil/toolkit';

const text = (term) => termToText(fromRdfJsTerm(term)).replace(XSD, 'xsd:');
const INVALID = { code: 'INVALID_ARGUMENT' };

describe('the shortcuts for terms', () => {
  it('pass a term through untouched', () => {
    for (const make of [iri, curie, literal, blank, variable]) {
      for (const term of [iri('a:b'), literal('x'), blank(), variable('v')]) assert.equal(make(term), term);
    }
  });

  it('go by the first characters of a string', () => {
    const made = [iri('_:x'), curie('_:x'), blank('_:x'), blank('?x'), variable('?x'), variable('$x'), literal('?x')];
    assert.deepEqual(
      made.map(({ termType, value }) => `${termType} ${value}`),
      [...Array(3).fill('BlankNode x'), ...Array(3).fill('Variable x'), 'Literal ?x'],
    );
    assert.notEqual(blank().value, blank().value);
  });

  it('tell IRIs from prefixed names', () => {
    assert.equal(iri('foaf:name').value, 'foaf:name');
    assert.equal(iri(new URL('http://a.example/?b|c')).value, 'http://a.example/?b%7Cc');
    for (const name of ['http://a.example/b_c', 'urn:isbn:1', 'mailto:a@b.example'])
      assert.equal(curie(name).value, name);
    assert.equal(curie('http:Request').value, 'http://www.w3.org/2011/http#Request');
    assert.equal(curie('rdf__1').value, curie('rdf:_1').value);
    for (const name of ['faof:name', 'constructor:x', 'urn_x', 'name', 'foaf:a b'])
      assert.throws(() => curie(name), INVALID);
  });

  it('give a plain value its datatype', () => {
    for (const [args, expected] of [
      [[''], '""'],
      [[false], '"false"^^<xsd:boolean>'],
      [[-7], '"-7"^^<xsd:integer>'],
      [[10n ** 22n], '"10000000000000000000000"^^<xsd:integer>'],
      [[1e22], '"1e+22"^^<xsd:double>'],
      [[-Infinity], '"-INF"^^<xsd:double>'],
      [[new URL('a:b')], '"a:b"^^<xsd:anyURI>'],
      [[new Date(0)], '"1970-01-01T00:00:00.000Z"^^<xsd:dateTime>'],
      [[new Date('-000044-03-15T00:00Z'), 'xsd:date'], '"-0044-03-15"^^<xsd:date>'],
      [[new Date('+012000-01-01T00:00Z'), 'xsd_date'], '"12000-01-01"^^<xsd:date>'],
      [['007', iri(`${XSD}int`)], '"007"^^<xsd:int>'],
      [['x', '@pt-BR'], '"x"@pt-br'],
      [['x', 'ar--rtl'], '"x"@ar--rtl'],
    ]) {
      assert.equal(text(literal(...args)), expected);
    }
    assert.throws(() => literal('x', 'en_US'), /"en_US" is not a language tag/);
  });

  it('refuse what is no term', () => {
    for (const value of [undefined, null, {}, [], new Date(NaN), '\ud800'])
      assert.throws(() => literal(value), INVALID);
    for (const value of [undefined, 7, 'relative', 'a:<']) assert.throws(() => iri(value), INVALID);
    for (const value of ['', '?', 'a b', 'a-b']) assert.throws(() => variable(value), INVALID);
    assert.throws(() => statement(literal('s'), 'rdf:type', 'o'), /Literal cannot be the subject/);
    assert.throws(() => statement('_:s', '_:p', 'o'), /BlankNode cannot be the predicate/);
  });

  it('make statements, in which a string object is always text', () => {
    const { subject, predicate, object, graph } = statement('_:s', new URL('a:p'), 'foaf:Person', 'urn:g');
    assert.deepEqual([subject, predicate, object, graph].map(text), ['_:s', '<a:p>', '"foaf:Person"', '<urn:g>']);
    const pattern = statement(variable('s'), 'rdf:type', new URL('a:o'));
    assert.deepEqual([pattern.object.termType, pattern.graph.termType], ['NamedNode', 'DefaultGraph']);
  });
});
