import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createAggregator } from '#lib/expr/aggregates/index.js';
import { compareTerms, evaluateExpression } from '#lib/expr/evaluate.js';
import { blank, iri, langString, literal, textOf } from '#lib/rdf/terms.js';
import * as f from './fixtures.js';
import { call, term, variable, xsd } from './fixtures.js';

const VARIABLES = ['?x', '?y'];
const [x, y] = VARIABLES.map(variable);
const integer = (value) => xsd('integer', value);

/** Rows are [x, y, group]. They go in in batches of seven. With a `groupCount` of 0 there are no groups. */
function aggregate(definition, rows, groupCount = 0, context = f.contextOver([])) {
  const aggregator = createAggregator({ variable: '?result', distinct: false, ...definition }, VARIABLES, context);
  for (let start = 0, seen = 1; start < rows.length; start += 7) {
    const part = rows.slice(start, start + 7);
    const groups = groupCount ? Int32Array.from(part, (row) => row[2]) : undefined;
    for (const group of groups ?? []) seen = Math.max(seen, group + 1);
    aggregator.add(f.batchOf(part, 2, context), groups, seen);
  }
  return Array.from(aggregator.finish(groupCount || 1), (id) => f.termOf(id, context));
}

function over(name, values, options) {
  return aggregate(
    { name, argument: x, ...options },
    values.map((value) => [value]),
  )[0];
}

function apply(name, ...values) {
  return values.includes(undefined) ? undefined : evaluateExpression(call(name, ...values.map(term)), () => undefined);
}

const sum = (values) => values.reduce((total, value) => apply('+', total, value), integer(0));
const DEFINITIONS = {
  count: (values) => integer(values.filter(Boolean).length),
  sum,
  avg: (values) => (values.length === 0 ? integer(0) : apply('/', sum(values), integer(values.length))),
  min: (values) => values.reduce((best, value) => (compareTerms(value, best) < 0 ? value : best), values[0]),
  max: (values) => values.reduce((best, value) => (compareTerms(value, best) > 0 ? value : best), values[0]),
  sample: (values) => values.find(Boolean),
  group_concat(values) {
    const texts = values.map((value) => apply('str', value));
    return texts.includes(undefined) ? undefined : literal(texts.map(textOf).join(' '));
  },
};

describe('aggregates', () => {
  it('have the values of the specification over no rows', () => {
    const results = Object.keys(DEFINITIONS).map((name) => over(name, []));
    assert.deepEqual(results, [integer(0), integer(0), integer(0), undefined, undefined, undefined, literal('')]);
  });

  it('add exactly', () => {
    assert.equal(over('sum', [xsd('decimal', 0.1), xsd('decimal', 0.2)]), xsd('decimal', 0.3));
    assert.equal(over('sum', [integer(2 ** 53 - 1), integer(1), integer(1)]), integer('9007199254740993'));
    assert.equal(over('avg', [1, 1, 2].map(integer)), xsd('decimal', '1.33333333333333333333'));
    assert.equal(over('avg', [integer(1), xsd('float', 2)]), xsd('float', '1.5E0'));
    assert.equal(over('sum', [integer(1), integer('01'), integer(1)], { distinct: true }), integer(2));
  });

  it('return the terms that MIN and MAX choose untouched', () => {
    assert.equal(over('min', [integer(8), xsd('byte', '007')]), xsd('byte', '007'));
    assert.equal(over('max', [undefined, iri('urn:a'), blank('a')]), iri('urn:a'));
  });

  it('join texts without their tags', () => {
    assert.equal(over('group_concat', [langString('a', 'en'), iri('urn:b')], { separator: '' }), literal('aurn:b'));
  });

  it('count solutions, with or without columns', () => {
    const rows = [[integer(1), undefined], [integer(1), integer(1)], [integer(1), undefined], []];
    const counts = [VARIABLES, ['?x'], ['?missing'], []].map((names) => {
      return aggregate({ name: 'count', distinct: true, over: names }, rows)[0];
    });
    assert.deepEqual(counts, [3, 2, 1, 1].map(integer));

    const context = f.contextOver([]);
    const aggregator = createAggregator({ variable: '?n', name: 'count', distinct: false }, [], context);
    aggregator.add({ length: 2 ** 33, columns: [] }, undefined, 1);
    assert.equal(f.termOf(aggregator.finish(1)[0], context), integer(2 ** 33));
  });

  it('keep DISTINCT apart by group while the groups multiply and the ids spread', () => {
    const context = f.contextOver([]);
    const counters = [{ argument: x }, { over: ['?x'] }].map((what) => {
      return createAggregator({ variable: '?n', name: 'count', distinct: true, ...what }, ['?x'], context);
    });
    const seen = Array.from({ length: 100 }, () => new Set());
    // A bitmap takes over from the hash table, widens several times, and gives way again to a far id.
    for (let round = 1; round <= 20; round++) {
      const groups = Int32Array.from({ length: 3000 }, (_, i) => i % (5 * round));
      const ids = groups.map((_, i) =>
        i % 97 === 0 ? 0 : 5000 + ((i * i) % (round * round * 7)) * (round % 2 ? 1 : -1),
      );
      if (round === 17) ids[1] = 0x7a00_0000;
      ids.forEach((id, i) => seen[groups[i]].add(id));
      for (const counter of counters) counter.add({ length: ids.length, columns: [ids] }, groups, 5 * round);
    }
    const [values, solutions] = counters.map((counter) =>
      Array.from(counter.finish(100), (id) => f.termOf(id, context)),
    );
    assert.deepEqual(
      solutions,
      seen.map(({ size }) => integer(size)),
    );
    assert.deepEqual(
      values,
      seen.map((ids) => integer(ids.size - ids.has(0))),
    );
  });

  it('charge the query for their groups until they finish', () => {
    for (const name of Object.keys(DEFINITIONS)) {
      for (const distinct of [false, true]) {
        const context = f.contextOver([literal('1')]);
        const aggregator = createAggregator({ variable: '?result', name, distinct, argument: x }, ['?x'], context);
        const groups = Int32Array.from({ length: 500 }, (_, i) => i);
        aggregator.add(
          f.batchOf(
            Array.from(groups, () => [literal('1')]),
            1,
            context,
          ),
          groups,
          500,
        );
        assert.ok(context.memory.used >= 2000, name);
        aggregator.finish(500);
        assert.equal(context.memory.used, 0, name);
      }
    }
  });

  it('agree with their definitions on random rows', () => {
    const finite = f.NUMBERS.filter((number) => !/float|double/.test(number));
    const cells = [f.anyCell, fc.constantFrom(...f.NUMBERS), fc.constantFrom(...finite), fc.nat(9).map(integer)];
    const anyRows = fc.oneof(
      ...cells.map((cell) => fc.array(fc.tuple(cell, cell, fc.nat(4)), { maxLength: 25, size: 'max' })),
    );
    const anyAggregate = fc.record({
      name: fc.constantFrom(...Object.keys(DEFINITIONS)),
      distinct: fc.boolean(),
      argument: fc.oneof(fc.constantFrom(x, x, call('*', x, y), call('-', x, y)), f.anyExpression(VARIABLES)),
    });
    const agrees = (definition, rows, groupCount, stored) => {
      const expected = Array.from({ length: groupCount || 1 }, (_, group) => {
        const values = rows
          .filter((row) => !groupCount || row[2] === group)
          .map((row) => evaluateExpression(definition.argument, (name) => row[VARIABLES.indexOf(name)]));
        return DEFINITIONS[definition.name](definition.distinct ? [...new Set(values)] : values);
      });
      assert.deepEqual(aggregate(definition, rows, groupCount, f.contextOver(stored)), expected);
    };
    fc.assert(fc.property(anyAggregate, anyRows, fc.constantFrom(0, 6), f.anyStored, agrees), f.runs(700));
  });
});
