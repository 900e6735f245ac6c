import assert from 'node:assert/strict';
import fc from 'fast-check';
import { constantTruth, constantValue, equalsOnlyItself, idRanges, isDeterministic } from '#lib/expr/analysis.js';
import { effectiveBooleanValue, evaluateExpression } from '#lib/expr/evaluate.js';
import * as ids from '#lib/rdf/ids.js';
import { iri, literal } from '#lib/rdf/terms.js';
import * as f from './fixtures.js';
import { call, term, variable, xsd } from './fixtures.js';

const x = variable('?x');
const integer = (value) => term(xsd('integer', value));
const range = (from, to, exact) => ({ from, to, exact });
const TYPED = range(ids.FIRST_TYPED, ids.FIRST_INLINE, false);

describe('analysis of expressions', () => {
  it('folds only what is the same in every row and run', () => {
    assert.equal(constantValue(call('+', integer(1), integer(2))), xsd('integer', 3));
    assert.equal(constantValue(call('/', integer(1), integer(0))), 'error');
    assert.equal(constantValue(call('urn:unknown')), 'error');
    for (const open of [x, call('now'), call('rand'), call('bnode'), { type: 'exists' }]) {
      assert.equal(constantValue(call('str', open)), undefined);
    }
    assert.deepEqual([integer(2), integer(0), term(iri('urn:a')), x].map(constantTruth), [
      true,
      false,
      false,
      undefined,
    ]);
  });

  it('knows which functions give a new value each time', () => {
    const names = ['rand', 'uuid', 'struuid', 'bnode', 'now'];
    assert.deepEqual(
      names.filter((name) => isDeterministic(call('str', call(name)))),
      ['now'],
    );
  });

  it('says that a term equals only itself only where that holds', () => {
    const alone = f.TERMS.filter(equalsOnlyItself);
    assert.ok(alone.includes(literal('a')) && !alone.includes(xsd('integer', 1)));
    for (const a of alone) {
      const equal = f.TERMS.filter((b) => constantTruth(call('=', term(a), term(b))));
      assert.deepEqual(equal, [a]);
    }
  });

  it('turns comparisons into an exact inline interval and the stored typed literals', () => {
    const interval = range(ids.integerId(2), ids.integerId(4), true);
    assert.deepEqual(idRanges([call('>=', x, integer(2)), call('>', integer(4), x)], '?x'), [TYPED, interval]);
    const between = [call('>', x, term(xsd('decimal', 1.5))), call('<', x, term(xsd('double', 3.5)))];
    assert.deepEqual(idRanges(between, '?x'), [TYPED, interval]);
  });

  it('gives few ranges however many conditions there are', () => {
    const conditions = Array.from({ length: 500 }, (_, i) => call('!=', x, integer(2 * i)));
    const ranges = idRanges([call('isnumeric', x), ...conditions], '?x');
    assert.ok(ranges.length <= 64 && ranges.some(({ from, to }) => from <= ids.integerId(1) && ids.integerId(1) < to));
  });

  it('narrows by kind', () => {
    assert.deepEqual(idRanges([call('isliteral', x)], '?x'), [range(ids.FIRST_STRING, ids.END_OF_IDS, true)]);
    assert.deepEqual(idRanges([call('isiri', x), call('isblank', x)], '?x'), []);
    assert.deepEqual(idRanges([call('=', call('lang', x), term(literal('de')))], '?x'), [
      range(ids.FIRST_LANG_STRING, ids.FIRST_TYPED, false),
    ]);
    assert.deepEqual(idRanges([call('contains', x, term(literal('a')))], '?x'), [
      range(ids.FIRST_STRING, ids.FIRST_TYPED, false),
    ]);
    assert.equal(idRanges([call('!=', x, term(iri('urn:a')))], '?x'), undefined);
  });

  it('never rules out an id that passes, nor calls a range exact that has one that fails', () => {
    const context = f.contextOver(f.TERMS);
    const isSound = (conditions) => {
      const ranges = idRanges(conditions, '?x');
      if (!ranges) return;
      ranges.forEach(({ from, to }, i) => assert.ok(from < to && (i === 0 || ranges[i - 1].to <= from)));
      for (const value of f.TERMS) {
        const id = f.idOf(value, context);
        const passes = conditions.every((test) => effectiveBooleanValue(evaluateExpression(test, () => value)));
        const found = ranges.find(({ from, to }) => id >= from && id < to);
        assert.ok(passes ? found : !found?.exact, value);
      }
    };
    fc.assert(fc.property(fc.array(f.anyExpression(['?x']), { minLength: 1, maxLength: 2 }), isSound), f.runs(400));
    for (const constant of f.TERMS) {
      for (const name of ['=', '!=', '<']) isSound([call(name, x, term(constant))]);
      isSound([call('!', call('<', term(constant), x))]);
    }
  });
});
