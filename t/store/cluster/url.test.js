import assert from 'node:assert/strict';
import { withoutCredentials } from '#lib/store/cluster/location.js';
import { labelOf, parseClusterUrl } from '#lib/store/cluster/url.js';

describe('a nats:// address', () => {
  it('gives servers, a name, credentials and options', () => {
    const url = parseClusterUrl(
      'NATS://al%40ice:a:b%2F@one:4222,[::1]:1,three/my-data/?cache_size=2G&tls&cache=a%20b+c',
      {},
    );
    assert.deepEqual(url, {
      servers: ['one:4222', '[::1]:1', 'three'],
      name: 'my-data',
      user: 'al@ice',
      password: 'a:b/',
      options: { cache_size: 2 ** 31, tls: true, cache: 'a b+c' },
    });
    assert.equal(labelOf(url), 'nats://one:4222,[::1]:1,three/my-data');
  });

  it('takes credentials from the environment only if it has none', () => {
    const environment = { TREFOIL_NATS_TOKEN: 'outside' };
    assert.equal(parseClusterUrl('nats://host/data', environment).token, 'outside');
    assert.equal(parseClusterUrl('nats://inside@host/data', environment).token, 'inside');
  });

  for (const [text, message] of [
    ['nats://host:4222', /must end in the database's name/],
    ['nats://host/a.b', /must end in the database's name/],
    ['nats://host/*', /must end in the database's name/],
    ['nats://host:99999/data', /host or a port/],
    ['nats://me:secret/data', /host or a port/],
    ['nats://me:12/secret@host/data', /cannot be read/],
    ['nats://me:12?secret@host/data', /cannot be read/],
    ['nats://me:secret%@host/data', /%25/],
    ['nats://host/data?secret', /unknown option. The options are buckets, /],
    ['nats://host/data?constructor=1', /unknown option/],
    ['nats://host/data?lease=secret', /seconds from 1 to 3600 for "lease"/],
    ['nats://host/data?tls=false', /true for "tls"/],
    ['nats://host/data?cert=a.pem', /both "cert" and "key"/],
  ]) {
    it(`is refused without being quoted: ${text}`, () => {
      assert.throws(() => parseClusterUrl(text), { code: 'INVALID_ARGUMENT', message });
      assert.throws(
        () => parseClusterUrl(text),
        (error) => !error.message.includes('secret'),
      );
    });
  }

  it('loses its credentials in a message', () => {
    assert.equal(withoutCredentials("Not 'nats://me:a@b/c@host/x', ask me@home"), "Not 'nats://host/x', ask me@home");
  });
});
