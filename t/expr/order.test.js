import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compareTerms, evaluateExpression } from '#lib/expr/evaluate.js';
import { Cutoff, rankIds } from '#lib/expr/order.js';
import { compareIds } from '#lib/expr/order/compare.js';
import { blank, iri, langString, literal } from '#lib/rdf/terms.js';
import * as f from './fixtures.js';
import { call, term, xsd } from './fixtures.js';

const ALL = [undefined, ...f.TERMS];

function expectedRanks(values) {
  const sorted = values.map((value, row) => ({ value, row })).sort((a, b) => compareTerms(a.value, b.value));
  const ranks = [];
  let rank = 0;
  sorted.forEach(({ value, row }, i) => {
    ranks[row] = i > 0 && compareTerms(sorted[i - 1].value, value) !== 0 ? ++rank : rank;
  });
  return ranks;
}

function assertRanks(values, stored) {
  const context = f.contextOver(stored);
  const [ids] = f.batchOf(
    values.map((value) => [value]),
    1,
    context,
  ).columns;
  const charged = context.memory.used;
  assert.deepEqual(Array.from(rankIds(ids, values.length, context)), expectedRanks(values));
  assert.equal(context.memory.used, charged);
}

describe('the order of ORDER BY', () => {
  it('sorts by kind, then by value or code point', () => {
    const sorted = [
      ...[
        undefined,
        blank('z'),
        iri('urn:a'),
        literal('Y'),
        literal('a'),
        langString('a', 'de'),
        langString('a', 'en'),
      ],
      ...[literal('ｚ'), literal('𝄞'), xsd('boolean', 0), xsd('boolean', true)],
      ...[
        xsd('dateTime', '2008-03-01T01:00:00+02:00'),
        xsd('dateTime', '2008-03-01T00:00:00'),
        xsd('date', '1999-01-01'),
      ],
      ...[xsd('duration', 'P27D'), xsd('duration', 'P1M'), xsd('duration', 'P32D')],
      ...[xsd('float', 'NaN'), xsd('double', '-INF'), xsd('byte', -7), xsd('decimal', 9.5), xsd('int', '030')],
      xsd('integer', 'abc'),
    ];
    assert.deepEqual(expectedRanks(sorted), [...sorted.keys()]);
  });

  it('lets equal values tie', () => {
    const ones = [
      xsd('integer', 1),
      xsd('integer', '01'),
      xsd('decimal', '1.0'),
      xsd('float', 1),
      xsd('double', '1e0'),
    ];
    assert.deepEqual(expectedRanks(ones), [0, 0, 0, 0, 0]);
  });

  it('is total, agrees with <, and is the same on ids', () => {
    const ranks = expectedRanks(ALL);
    const context = f.contextOver(f.TERMS.filter((_, i) => i % 4 !== 0));
    ALL.forEach((a, i) => {
      ALL.forEach((b, j) => {
        const expected = Math.sign(ranks[i] - ranks[j]);
        assert.ok(Math.sign(compareTerms(a, b)) === expected, `${a} and ${b}`);
        assert.ok(Math.sign(compareIds(f.idOf(a, context), f.idOf(b, context), context.terms)) === expected);
        const less = a && b && evaluateExpression(call('<', term(a), term(b)), () => undefined);
        if (less === xsd('boolean', true)) assert.equal(expected, -1, `${a} < ${b}`);
      });
    });
  });

  it('ranks any mix of terms', () => {
    fc.assert(fc.property(fc.array(f.anyCell, { maxLength: 80, size: 'max' }), f.anyStored, assertRanks), f.runs(200));
  });

  it('ranks many texts that share prefixes', () => {
    const text = fc.string({ unit: fc.constantFrom('a', 'b', '\0', '𝄞', 'ｚ', 'a long shared part'), maxLength: 6 });
    const makers = [
      literal,
      literal,
      (value) => iri('http://example.org/' + value),
      (value) => langString(value, 'en'),
    ];
    const values = fc.array(
      fc.tuple(fc.constantFrom(...makers), text).map(([make, value]) => make(value)),
      { minLength: 1500, maxLength: 1500 },
    );
    fc.assert(
      fc.property(values, (all) => assertRanks(all, all.slice(0, 1000))),
      f.runs(4),
    );
  });

  it('selects the rows that do not sort after a bound', () => {
    const ranks = expectedRanks(ALL);
    const context = f.contextOver(f.TERMS.filter((_, i) => i % 4 !== 0));
    const ids = Int32Array.from(ALL, (value) => f.idOf(value, context));
    const selection = new Int32Array(ids.length);
    for (const descending of [false, true]) {
      const cutoff = new Cutoff(descending, context);
      const lastFirst = [...ranks.keys()].sort((a, b) => (descending ? ranks[a] - ranks[b] : ranks[b] - ranks[a]));
      lastFirst.forEach((b) => {
        const count = cutoff.select(ids, ids.length, ids[b], selection);
        const expected = [...ranks.keys()].filter((i) => (descending ? ranks[i] >= ranks[b] : ranks[i] <= ranks[b]));
        assert.deepEqual(Array.from(selection.subarray(0, count)), expected);
      });
    }
  });
});
