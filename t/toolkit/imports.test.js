import assert from 'node:assert/strict';
import * as toolkit from 'trefoil/toolkit';

describe("the toolkit's entry point", () => {
  it('has the promised names and no others', () => {
    const names = `ArefDecoder HttpRecorder arefSyntax blank curie decodeAref decodeArefTerm encodeAref encodeArefTerm iri
      lazyGraph literal namespaces parse readNamespaces serialize statement turtleIri turtleLiteral turtleStatement variable`;
    assert.deepEqual(Object.keys(toolkit), names.split(/\s+/));
  });
});
