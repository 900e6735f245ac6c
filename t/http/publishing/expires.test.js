import assert from 'node:assert/strict';
import { expiryHeaders, parseExpiry } from '#lib/http/publishing/expires.js';

describe('expires', () => {
  it("has both of Apache's forms", () => {
    assert.deepEqual(parseExpiry('M60'), { from: 'modification', seconds: 60 });
    assert.deepEqual(parseExpiry('Access plus 1 month  2 Days 1 second'), { from: 'access', seconds: 32 * 86_400 + 1 });
    assert.equal(parseExpiry('now 9999999 years'), undefined);
    assert.deepEqual(parseExpiry('now 2 weeks'), { from: 'access', seconds: 14 * 86_400 });
    for (const text of ['', '86400', 'A-1', 'access plus 1 fortnight', 'access plus'])
      assert.equal(parseExpiry(text), undefined);
  });

  it('never gives a negative age', () => {
    assert.deepEqual(expiryHeaders(parseExpiry('M60'), 100_000, 0), {
      Expires: 'Thu, 01 Jan 1970 00:01:00 GMT',
      'Cache-Control': 'max-age=0',
    });
  });
});
