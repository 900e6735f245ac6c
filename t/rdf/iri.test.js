import assert from 'node:assert/strict';
import { isAbsoluteIri, isValidIri, resolveIri } from '#lib/rdf/iri.js';

describe('IRIs', () => {
  const base = 'http://host/one/two/doc;v?q';
  for (const [reference, expected, from = base] of [
    ['', base],
    ['', base, `${base}#old`],
    ['#f', `${base}#f`],
    ['?', 'http://host/one/two/doc;v?'],
    ['x', 'http://host/one/two/x'],
    ['.', 'http://host/one/two/'],
    ['..', 'http://host/one/'],
    ['../../../../x', 'http://host/x'],
    ['x/./y/../z/.', 'http://host/one/two/x/z/'],
    ['..x/.y', 'http://host/one/two/..x/.y'],
    ['x?a/../b#c/../d', 'http://host/one/two/x?a/../b#c/../d'],
    ['/./x', 'http://host/x'],
    ['a//../b', 'http://host/one/two/a/b'],
    ['//other/a/../b', 'http://other/b'],
    ['HTTP://Other/a/../b', 'HTTP://Other/a/../b'],
    ['é/%7e', 'http://host/one/two/é/%7e'],
    ['x', 'http://host/x', 'http://host'],
    ['../x', 'urn:x', 'urn:a:b'],
    ['x', 'file:///a/x', 'file:///a/b'],
  ]) {
    it(`resolves <${reference}> against <${from}>`, () => assert.equal(resolveIri(reference, from), expected));
  }

  it('tells absolute and valid IRIs from others', () => {
    assert.deepEqual(['a:', 'a/b:c', '1a:b', ''].map(isAbsoluteIri), [true, false, false, false]);
    assert.deepEqual(['a:é😀', 'a:b c', 'a:\ud800', 'a:\0', 'a'].map(isValidIri), [true, false, false, false, false]);
  });
});
