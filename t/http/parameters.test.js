import assert from 'node:assert/strict';
import { Parameters } from '#lib/http/parameters.js';

describe('the timeout parameter', () => {
  const timeout = (text) => new Parameters(`/sparql?timeout=${text}`).timeout(60);

  it('is in seconds, up to the limit of the server', () => {
    assert.deepEqual(['2', '1.5', '.25', '0', '99'].map(timeout), [2000, 1500, 250, 60_000, 60_000]);
  });

  it('is refused if it is not a number, however long it is', () => {
    for (const text of ['-1', '1.', '1e3', `${'1'.repeat(1e6)}x`]) {
      assert.throws(() => timeout(text), { code: 'INVALID_ARGUMENT' });
    }
  });
});
