import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { constantValue } from '#lib/expr/analysis.js';
import { evaluateExpression } from '#lib/expr/evaluate.js';
import { literal } from '#lib/rdf/terms.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { call, term, xsd } from './fixtures.js';

const PROLOGUE = `BASE <http://example.org/base/> PREFIX : <http://example.org/>
  PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX math: <http://www.w3.org/2005/xpath-functions/math#>`;

function parse(text) {
  return parseQuery(`${PROLOGUE} ASK { FILTER(${text}) }`).pattern.condition;
}

describe('operators and functions', () => {
  const [, ...sections] = readFileSync(new URL('functions.txt', import.meta.url), 'utf8').split(/^## /m);
  for (const section of sections) {
    const [title, ...lines] = section.trim().split('\n');
    it(`give the expected terms: ${title}`, () => {
      const wrong = lines.flatMap((line) => {
        const [expression, expected] = line.split(' => ');
        const actual = evaluateExpression(parse(expression), () => undefined) ?? 'error';
        return actual === (expected === 'error' ? expected : parse(expected).term)
          ? []
          : [`${line}, but got ${actual}`];
      });
      assert.deepEqual(wrong, []);
    });
  }

  it('refuse a number, a match or a string that would fill the memory', () => {
    const tiny = term(xsd('decimal', `0.${'0'.repeat(600_000)}1`));
    const long = term(literal('a'.repeat(10_000)));
    const backtracking = call('regex', term(literal('ab'.repeat(3_000_000))), term(literal('^(a|b)*$')));
    for (const expression of [call('*', tiny, tiny), backtracking, call('replace', long, term(literal('a')), long)]) {
      assert.throws(() => evaluateExpression(expression, () => undefined), { code: 'LIMIT_EXCEEDED' });
      assert.equal(constantValue(expression), undefined);
    }
  });
});
