import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compileExpression, compileFilter } from '#lib/expr/compile.js';
import { effectiveBooleanValue, evaluateExpression } from '#lib/expr/evaluate.js';
import { iri, langString, literal } from '#lib/rdf/terms.js';
import { XSD } from '#lib/rdf/vocabulary.js';
import * as f from './fixtures.js';
import { call, term, variable, xsd } from './fixtures.js';

const VARIABLES = ['?x', '?y'];
const [x, y] = VARIABLES.map(variable);

function valuesOf(evaluator, batch, context) {
  return Array.from(evaluator(batch).subarray(0, batch.length), (id) => f.termOf(id, context));
}

function passing(predicate, batch) {
  const selection = new Int32Array(batch.length);
  return Array.from(selection.subarray(0, predicate(batch, selection)));
}

function assertAgrees(expression, batches, stored) {
  const context = f.contextOver(stored);
  const evaluator = compileExpression(expression, VARIABLES, context);
  const predicate = compileFilter(expression, VARIABLES, context);
  for (const rows of batches) {
    const batch = f.batchOf(rows, 2, context);
    const expected = rows.map((row) => evaluateExpression(expression, (name) => row[VARIABLES.indexOf(name)]));
    assert.deepEqual(valuesOf(evaluator, batch, context), expected);
    assert.deepEqual(
      passing(predicate, batch),
      expected.flatMap((value, row) => (effectiveBooleanValue(value) ? [row] : [])),
    );
  }
}

describe('compiled expressions', () => {
  it('agree with the plain path on random expressions and rows', () => {
    const rows = fc.array(fc.tuple(f.anyCell, f.anyCell), { maxLength: 40, size: 'max' });
    const expressions = f.anyExpression(['?x', '?x', '?y', '?y', '?missing']);
    fc.assert(fc.property(expressions, fc.tuple(rows, rows), f.anyStored, assertAgrees), f.runs(500));
  });

  it('agree with the plain path on every term, in the order of the dictionary', () => {
    const rows = [...f.TERMS, undefined].map((value) => [value, value]);
    const agrees = (expression, stored) => assertAgrees(expression, [rows], stored);
    fc.assert(fc.property(f.anyExpression(['?x']), f.anyStored, agrees), f.runs(300));
  });

  for (const operator of ['+', '-', '*', '/', '=', '<']) {
    it(`agree with the plain path on ${operator} of every pair of numbers`, () => {
      assertAgrees(call(operator, x, y), [f.NUMBERS.flatMap((a) => f.NUMBERS.map((b) => [a, b]))], f.NUMBERS);
    });
  }

  it('agree with the plain path on long columns of one kind', () => {
    const kinds = [/^</, /integer\0-?\d{1,3}$/, /date\0[\d-]{10}$/, /^"/].map((kind) =>
      f.TERMS.filter((t) => kind.test(t)),
    );
    for (const values of kinds) {
      const rows = Array.from({ length: 101 }, (_, i) => [values[i % 3], values[(i >> 2) % 3]]);
      for (const operator of ['=', '!=', '<', '>=']) {
        for (const other of [y, term(values[1])]) assertAgrees(call(operator, other, x), [rows], f.TERMS);
      }
    }
  });

  it('agree with the plain path on every cast of every term', () => {
    const rows = f.TERMS.map((value) => [value, value]);
    for (const type of ['integer', 'decimal', 'float', 'double']) {
      for (const argument of [x, call('str', x), call(`${XSD}string`, x)]) {
        assertAgrees(call('*', call(XSD + type, argument), term(xsd('integer', 1))), [rows], f.TERMS);
      }
    }
    for (const field of ['year', 'month', 'day', 'hours', 'minutes']) {
      assertAgrees(call(field, x), [rows], f.TERMS);
      assertAgrees(call('u-', call('+', call(field, x), y)), [rows.map(([a]) => [a, xsd('integer', 1)])], f.TERMS);
    }
  });

  it('agree with the plain path on every function of a number', () => {
    const rows = [...f.TERMS, undefined].map((value, i) => [value, f.NUMBERS[i % f.NUMBERS.length]]);
    const math = 'http://www.w3.org/2005/xpath-functions/math#';
    const unary = ['u-', 'abs', 'floor', 'ceil', 'round', 'isnumeric', `${math}sqrt`, `${math}pow`, `${XSD}date`];
    for (const argument of [x, call('*', x, y), call('coalesce', call('/', y, x), x, y)]) {
      for (const name of unary) assertAgrees(call(name, argument), [rows], f.TERMS);
      assertAgrees(call(`${math}pow`, argument, term(xsd('decimal', '2.5'))), [rows], f.TERMS);
      assertAgrees(call('/', term(xsd('double', 1)), call('u-', call('ceil', argument))), [rows], f.TERMS);
    }
  });

  it('agree with the plain path on timestamps, well-formed or not', () => {
    const parts = (...choices) => fc.tuple(...choices.map((texts) => fc.constantFrom(...texts.split('|'))));
    const anyTimestamp = parts(
      '2000|1900|1969|0000|9999|-0001|200x',
      '-01-01|-02-29|-12-31|-12-31|-04-31|-13-01|-00-10|-01-00',
      'T00:00:00|T23:59:59|T23:59:59|T24:00:00|T12:60:00|T12:00:60| 12:00:00',
      '||.0|.999|.9991|.09|.',
      '|Z|+00:00|-00:01|+14:00|-13:59|+05:60|-14:30|z|+01',
    ).map((texts) => xsd('dateTime', texts.join('')));
    const agrees = (values, operator, field) => {
      const rows = values.flatMap((a) => values.slice(0, 8).map((b) => [a, b]));
      const [first] = values.filter((value) => evaluateExpression(call('year', term(value)), () => undefined));
      const later = call('+', term(first ?? values[0]), term(xsd('dayTimeDuration', 'PT0.999S')));
      for (const other of [y, term(first ?? values[0]), later]) assertAgrees(call(operator, other, x), [rows], values);
      assertAgrees(call(field, x), [rows], values);
    };
    const anyField = fc.constantFrom('year', 'month', 'day', 'hours', 'minutes');
    const anyValues = fc.array(anyTimestamp, { minLength: 60, maxLength: 60 });
    fc.assert(fc.property(anyValues, fc.constantFrom('<', '>=', '=', '!='), anyField, agrees), f.runs(15));
  });

  it('agree with the plain path on arithmetic over many rows of a few integers', () => {
    const rows = Array.from({ length: 300 }, (_, i) => [xsd('integer', ((i * 7) % 11) - 5), undefined]);
    const expression = call('+', call('/', term(xsd('integer', 7)), x), call('*', x, x));
    assertAgrees(expression, [rows, [...rows, [xsd('decimal', '0.5'), undefined]], rows.slice(0, 100)], []);
  });

  it('remember the right answers for many ids in any order', () => {
    const words = Array.from({ length: 30_000 }, (_, i) => (i % 50 ? literal(`${i}`) : literal(`x${i}`)));
    const batches = [9000, 9000, 30_000, 30_000].map((range, b) => {
      return Array.from({ length: 4000 }, (_, i) => [i % 999 ? words[(i * 7919 + (b >> 1)) % range] : undefined]);
    });
    assertAgrees(
      call(XSD + 'boolean', call(XSD + 'integer', call('substr', x, term(xsd('integer', 4))))),
      batches,
      words,
    );
  });

  it('find a text in whole pages, but not across terms or in a tag', () => {
    const texts = Array.from(
      { length: 120 },
      (_, i) => ['en', 'xe', 'n', '', 'een', 'e n'][i % 6] + (i % 4 ? '' : i) + (i % 5 ? 'e' : ''),
    );
    const makers = [literal, iri, (text) => langString(text, 'en'), (text) => literal(text, 'urn:en')];
    const stored = makers.flatMap((make) => texts.map((text, i) => make(i % 2 ? text : `${text}.${i}e`)));
    const rows = stored.map((value) => [value]);
    for (const text of [x, call('str', x), call(XSD + 'string', x)]) {
      for (const test of [call('contains', text, term(literal('en'))), call('regex', text, term(literal('^en.')))]) {
        for (const part of [0, 1, 2, 3].map((kind) => rows.slice(120 * kind))) {
          assertAgrees(call('if', test, term(xsd('integer', 1)), term(literal(''))), [part.slice(0, 50), part], stored);
        }
      }
    }
  });

  it('keep an exact zero positive when it is promoted', () => {
    const product = call('*', x, y);
    const rows = [[xsd('integer', 0), xsd('integer', -1)]];
    assertAgrees(call('/', term(xsd('double', 1)), product), [rows], []);
  });

  it('take batches without columns, and give each row its own random value', () => {
    const context = f.contextOver([]);
    const batch = { length: 50, columns: [] };
    assert.equal(passing(compileFilter(call('!', call('bound', x)), [], context), batch).length, 50);
    for (const expression of [call('rand'), call('uuid'), call('bnode'), call('bnode', term(literal('a')))]) {
      assert.equal(new Set(valuesOf(compileExpression(expression, [], context), batch, context)).size, 50);
    }
    const now = valuesOf(compileExpression(call('now'), [], context), batch, context);
    assert.deepEqual([...new Set(now)], [xsd('dateTime', '2008-03-01T00:00:00.25Z')]);
  });

  describe('work done', () => {
    const words = Array.from({ length: 3000 }, (_, i) => literal(`${i}`));
    const shuffled = Array.from({ length: 6000 }, (_, i) => [words[(i * 7919) % words.length]]);

    it('decodes about once per distinct id', () => {
      const context = f.contextOver(words);
      const batch = f.batchOf(shuffled, 1, context);
      const predicate = compileFilter(call('=', call('ucase', x), term(literal('7'))), ['?x'], context);
      for (let i = 0; i < 10; i++) assert.equal(passing(predicate, batch).length, 2);
      assert.ok(context.decoded < 1.1 * words.length, `${context.decoded} terms were decoded`);
    });

    const seven = term(literal('7'));
    const withoutStrings = {
      CONTAINS: call('contains', x, seven),
      STRENDS: call('strends', call('str', x), seven),
      REGEX: call('regex', x, term(literal('7.7'))),
      STRLEN: call('>', call('strlen', x), term(xsd('integer', 2))),
      'a cast': call('>', call('*', call(XSD + 'float', x), term(xsd('decimal', 1.5))), term(xsd('integer', 9))),
      '!=': call('!=', x, seven),
      IN: call('in', x, seven, term(iri('urn:a')), term(langString('7', 'en'))),
      isLiteral: call('isliteral', x),
    };
    for (const [name, expression] of Object.entries(withoutStrings)) {
      it(`decodes no term for ${name}`, () => {
        const context = f.contextOver(words, 100);
        assert.ok(passing(compileFilter(expression, ['?x'], context), f.batchOf(shuffled, 1, context)).length > 0);
        assert.equal(context.decoded, 0);
      });
    }

    it('decodes no stored timestamp or long number to compare it or to take a field of it', () => {
      const times = words.map((_, i) => xsd('dateTime', new Date(1e12 + i * 1_000_003).toISOString()));
      const doubles = words.map((_, i) => xsd('double', Math.sin(i)));
      const context = f.contextOver([...times, ...doubles], 100);
      const batch = f.batchOf(
        times.map((time, i) => [time, doubles[i]]),
        2,
        context,
      );
      const count = (...args) => passing(compileFilter(call(...args), VARIABLES, context), batch).length;
      assert.equal(count('<', x, term(xsd('dateTime', '2001-09-10T00:00:00Z'))), 80);
      assert.equal(
        count('=', call('day', x), term(xsd('integer', 9))),
        times.filter((time) => time.includes('-09T')).length,
      );
      assert.equal(count('>', y, term(xsd('integer', -1))), 3000);
      assert.equal(context.decoded, 0);
    });

    it('decodes one term for each language', () => {
      const labels = words.map((word, i) => langString(word, ['en', 'de', 'fr'][i % 3]));
      const context = f.contextOver(labels, 100);
      const batch = f.batchOf(
        labels.map((label) => [label]),
        1,
        context,
      );
      const predicate = compileFilter(call('=', call('lang', x), term(literal('de'))), ['?x'], context);
      assert.equal(passing(predicate, batch).length, 1000);
      assert.equal(context.decoded, 3);
    });

    it('stops when the checkpoint throws', () => {
      const context = { ...f.contextOver(words), checkpoint: () => assert.fail('out of time') };
      const evaluator = compileExpression(call('md5', x), ['?x'], context);
      assert.throws(() => evaluator(f.batchOf(shuffled, 1, context)), /out of time/);
    });
  });
});
