import assert from 'node:assert/strict';
import { runTrials } from './trials.js';

describe('the engine and the naive evaluator', () => {
  it('agree on random requests, most of which have solutions', async () => {
    const trials = [];
    for await (const trial of runTrials({ seed: 0, count: 250 })) {
      if (trial.failure) assert.fail(trial.failure);
      trials.push(trial);
    }
    const answered = trials.filter(({ isEmpty }) => !isEmpty);
    assert.ok(answered.length > 0.7 * trials.length);
    for (const feature of [
      'OPTIONAL',
      'UNION',
      'MINUS',
      'EXISTS',
      'UNDEF',
      'GRAPH',
      'FROM',
      'SERVICE',
      'GROUP',
      'LIMIT',
      ')+',
      'INSERT',
    ]) {
      assert.ok(answered.filter(({ text }) => text.includes(feature)).length >= 2, feature);
    }
  });
});
