import assert from 'node:assert/strict';
import { inlineId, inlineTerm, MAX_INLINE_INTEGER, MIN_INLINE_INTEGER, UNBOUND } from '#lib/rdf/ids.js';
import { literal } from '#lib/rdf/terms.js';
import { XSD } from '#lib/rdf/vocabulary.js';

describe('inline ids', () => {
  const ascending = {
    integer: [MIN_INLINE_INTEGER, -1, 0, 7, MAX_INLINE_INTEGER].map(String),
    date: ['0001-01-01', '1969-12-31', '1970-01-01', '2024-02-29', '9999-12-31'],
    boolean: ['false', 'true'],
  };
  for (const [type, texts] of Object.entries(ascending)) {
    it(`hold canonical ${type}s in the order of their values`, () => {
      const terms = texts.map((text) => literal(text, XSD + type));
      const ids = terms.map(inlineId).sort((a, b) => a - b);
      assert.deepEqual(ids.map(inlineTerm), terms);
    });
  }

  const others = {
    integer: ['007', '+7', '-0', '', ' 7', '7\n', String(MAX_INLINE_INTEGER + 1), String(MIN_INLINE_INTEGER - 1)],
    int: ['7'],
    date: ['2023-02-29', '2024-13-01', '0000-01-01', '2024-01-01Z', '12024-01-01'],
    dateTime: ['2024-01-01'],
    boolean: ['1', 'TRUE'],
  };
  it('are given to no other spelling', () => {
    for (const [type, texts] of Object.entries(others)) {
      for (const text of texts) assert.equal(inlineId(literal(text, XSD + type)), UNBOUND, `${type} ${text}`);
    }
  });
});
