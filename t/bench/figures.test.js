import assert from 'node:assert/strict';
import { meanTimes, speedUpOverFaster, speedUps } from '#bench/queries/compare.js';
import { report } from '#bench/queries/report.js';
import { findMistake } from '#bench/workload.js';

const timed = (name, first, repeated = first) => ({ workload: 'w', group: name[0], name, times: { first, repeated } });
const failed = (name) => ({ workload: 'w', group: name[0], name, problem: '3 rows, not 4' });
const rounded = ({ first, repeated }) => [first, repeated].map((value) => Number(value.toFixed(6)));
const reply = (body, status = 200) => ({ status, chunks: [Buffer.from(body)] });
const rows = (...values) => reply(JSON.stringify({ results: { bindings: values.map((value) => ({ n: { value } })) } }));

describe('the benchmark', () => {
  it('gives each group the same weight', () => {
    assert.deepEqual(rounded(meanTimes([timed('a1', 1), timed('a2', 4), timed('b1', 8, 2)])), [4, 2]);
  });

  it('leaves a query that either system failed out of both sides of a ratio', () => {
    const ours = [timed('a1', 1), timed('b1', 1000), failed('c1')];
    assert.deepEqual(rounded(meanTimes(speedUps(ours, [timed('a1', 5), failed('b1'), timed('c1', 1)]))), [5, 5]);
  });

  it('takes the faster peer apart for first and repeated runs', () => {
    assert.deepEqual(rounded(speedUpOverFaster([timed('a', 1)], [[timed('a', 9, 2)], [timed('a', 3, 7)]])), [3, 2]);
  });

  it('names the slower and the failed queries', () => {
    const systems = [
      { system: 'trefoil', load: {}, queries: [timed('a1', 4, 1), timed('b1', 1)] },
      { system: 'peer', load: {}, queries: [timed('a1', 2), failed('b1')] },
    ];
    const text = report({ name: 'data', systems });
    assert.match(text, /Slower than peer, first: a1 \(0\.500\)\n! peer failed b1: 3 rows, not 4/);
  });

  it('finds wrong rows, values, statuses and bodies', () => {
    const count = { query: 'SELECT (COUNT(*) AS ?n) {}', rows: 1, value: '12' };
    assert.equal(findMistake(count, rows('12')), undefined);
    assert.equal(findMistake(count, rows('13')), 'the value 13, not 12');
    assert.equal(findMistake(count, rows('12', '12')), '2 rows, not 1');
    assert.equal(findMistake(count, reply('busy', 503)), 'HTTP 503: busy');
    assert.match(findMistake(count, reply('{"results":{"bindings":[')), /unreadable/);
  });

  it('counts the distinct triples of a graph', () => {
    const graph = { query: 'PREFIX a: <a:#> # note\ndescribe a:b', rows: 1 };
    assert.equal(findMistake(graph, reply('<a:s> <a:p> "1" .\n<a:s> <a:p> "1" .\n')), undefined);
    assert.equal(findMistake(graph, reply('')), '0 rows, not 1');
  });
});
