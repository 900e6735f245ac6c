// Rules that never end, run to the default limit. It takes some seconds: npx mocha t/reason/runaway.js
import assert from 'node:assert/strict';
import { inferFrom } from './fixtures.js';

describe('rules that never end', () => {
  it('are stopped if they count', () =>
    assert.rejects(inferFrom('[(?x :n ?n) addOne(?n, ?m) -> (?x :n ?m)]', ':a :n 0 .'), {
      code: 'LIMIT_EXCEEDED',
      message: /more than 10,000 rounds/,
    }));
});
