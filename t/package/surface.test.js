import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { sharedDatabase, startServer } from '../support/server.js';
import { surface } from './surface.js';

const THING = encodeURIComponent('http://example.org/thing');

/** With the status of a GET. */
const ROUTES = {
  '': 200,
  '.well-known/void': 302,
  sparql: 200,
  'sparql?query=ASK{}': 200,
  store: 200,
  'store?default': 200,
  [`store?graph=${THING}`]: 200,
  thing: 303,
  'thing/data': 200,
  'thing/page': 200,
  [`describe?uri=${encodeURIComponent('urn:outside')}`]: 303,
  [`describe/data?uri=${THING}`]: 200,
  [`describe/page?uri=${THING}`]: 200,
  fragments: 200,
  '-/assets/site.css': 200,
  '-/backup': 200,
  [`-/browse?subject=${THING}`]: 200,
  '-/health': 200,
  '-/metrics': 200,
  '-/queries': 200,
  '-/search?q=thing': 200,
  '-/no-such-route': 404,
};

describe('the public surface', () => {
  it('has every name that was ever promised, and no other', () => {
    const promised = readFileSync(new URL('surface.txt', import.meta.url), 'utf8')
      .trimEnd()
      .split(/\r?\n/);
    const present = surface();
    const gone = promised.filter((name) => !present.includes(name));
    const added = present.filter((name) => !promised.includes(name));
    assert.ok(gone.length === 0, `Users rely on these, so they must stay:\n${gone.join('\n')}`);
    assert.ok(
      added.length === 0,
      `If these are to stay for good, list them in t/package/surface.txt:\n${added.join('\n')}`,
    );
  });

  it('has every route', async () => {
    const database = await sharedDatabase(':thing :near <urn:outside> . <urn:outside> :p 1 GRAPH :thing { :a :b :c }');
    const settings = { base_uri: 'http://example.org/', void: {}, fragments: {}, write_token: 'hush' };
    const server = await startServer(database, settings);
    try {
      const statuses = {};
      for (const path of Object.keys(ROUTES)) {
        statuses[path] = (await server.send(path, { headers: { authorization: 'Bearer hush' } })).status;
      }
      assert.deepEqual(statuses, ROUTES);
    } finally {
      await server.close();
    }
  });
});
