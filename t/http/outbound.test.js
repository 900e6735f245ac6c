import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { sharedDatabase, until, withMock, withServer } from '../support/server.js';

const refusal = ({ status, json }) => `${status} ${json.code}`;
const service = (url, silent = '') => `SELECT * { SERVICE ${silent} <${url}> { ?s ?p ?o } }`;

describe('requests that the server makes', () => {
  let database;
  beforeEach(async () => (database = await sharedDatabase()));
  const allowing = (host, more, use) =>
    withServer(database, { writes_enabled: true, outbound: { hosts: [host], ...more } }, use);

  it('reach no host that is not listed, not even by a redirect', async () => {
    let reached = 0;
    const count = (request, response) => response.end(String(++reached));
    await withMock(count, async (unlisted) => {
      const attempts = async (server, url) => {
        const upload = {
          method: 'PUT',
          body: JSON.stringify({ '@context': url }),
          headers: { 'content-type': 'application/ld+json' },
        };
        const replies = [
          await server.query(service(url)),
          await server.update(`LOAD <${url}>`),
          await server.send('store?default', upload),
        ];
        assert.deepEqual(replies.map(refusal), Array(3).fill('403 OUTBOUND_REFUSED'));
        for (const { json } of replies) assert.match(json.detail, /--allow-host/);
        assert.deepEqual((await server.query(service(url, 'SILENT'))).json.results.bindings, [{}]);
      };
      await withServer(database, { writes_enabled: true }, (server) => attempts(server, unlisted.url));
      const redirect = (request, response) => response.writeHead(307, { location: unlisted.url }).end();
      await withMock(redirect, ({ host, url }) => allowing(host, {}, (server) => attempts(server, url)));
    });
    assert.equal(reached, 0);
  });

  it('never read a local file', () =>
    allowing('*', {}, async (server) => {
      const file = new URL('../../examples/solar-system.ttl', import.meta.url);
      assert.equal(refusal(await server.update(`LOAD <${file}>`)), '403 OUTBOUND_REFUSED');
      assert.equal(refusal(await server.query(service(file))), '403 OUTBOUND_REFUSED');
    }));

  it('load a document from a listed host', () =>
    withMock(
      (request, response) => response.setHeader('content-type', 'text/turtle').end('<a> <b> <c> .'),
      ({ host, url }) =>
        allowing(host, {}, async (server) => {
          assert.deepEqual((await server.update(`LOAD <${url}> INTO GRAPH :g`)).json, { inserted: 1, deleted: 0 });
          assert.equal(await server.ask(`GRAPH :g { <${url}a> ?p ?o }`), true);
        }),
    ));

  it('send bindings in batches', async () => {
    const asked = [];
    const answer = async (request, response) => {
      const numbers = [...new URLSearchParams(await text(request)).get('query').matchAll(/\("(\d+)"\)/g)].map(
        (match) => match[1],
      );
      asked.push(numbers.length);
      const bindings = numbers.map((value) => ({
        n: { type: 'literal', value },
        s: { type: 'uri', value: `urn:${value}` },
      }));
      response.end(JSON.stringify({ results: { bindings } }));
    };
    await withMock(answer, async ({ host, url }) => {
      await sharedDatabase(`:e :at <${url}> . :a :n ${Array.from({ length: 450 }, (_, i) => `"${i}"`)}`);
      await allowing(host, {}, async (server) => {
        const { json } = await server.query('SELECT * { :a :n ?n . :e :at ?e SERVICE ?e { ?s :n ?n } }');
        assert.equal(json.results.bindings.filter(({ n, s }) => s.value === `urn:${n.value}`).length, 450);
      });
    });
    assert.deepEqual(asked, [200, 200, 50]);
  });

  it('fail on a reply that is late, too large, cut off or no result', async () => {
    const replies = {
      '/silent': [() => {}, /sent nothing for 0.2 s/],
      '/large': [(response) => response.end(' '.repeat(5000)), /larger than the limit/],
      '/cut': [(response) => response.end('{"results":{"bindings":['), /not SPARQL results/],
      '/odd': [
        (response) => response.end('{"results":{"bindings":[{"s":{"type":"uri","value":"a b"}}]}}'),
        /contains a space/,
      ],
      '/down': [(response) => response.writeHead(500).end(), /answered 500/],
    };
    await withMock(
      (request, response) => replies[request.url][0](response),
      async ({ host }) => {
        for (const [path, [, message]] of Object.entries(replies)) {
          await allowing(host, { timeout: path === '/silent' ? 0.2 : 30, max_reply_size: '4K' }, async (server) => {
            const reply = await server.query(service(`http://${host}${path}`));
            assert.equal(refusal(reply), '502 SERVICE_FAILED');
            assert.match(reply.json.detail, message);
          });
        }
      },
    );
  });

  it('hold no worker while they wait, and end with their query', async () => {
    let open = 0;
    const hang = (request, response) => (open++, response.on('close', () => open--));
    await withMock(hang, ({ host, url }) =>
      allowing(host, {}, async (server) => {
        const waiting = Array.from({ length: 5 }, () => server.query(service(url, 'SILENT')));
        await until(() => open === 5);
        assert.equal(await server.ask(''), true);
        for (const job of database.pool.jobs()) job.cancel(new Error('stopped'));
        assert.deepEqual((await Promise.all(waiting)).map(refusal), Array(5).fill('500 INTERNAL'));
        await until(() => open === 0);
      }),
    );
  });
});
