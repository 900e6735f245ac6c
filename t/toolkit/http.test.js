import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { Trefoil } from 'trefoil';
import { HttpRecorder, lazyGraph, parse } from 'trefoil/toolkit';
import { trefoil } from '../support/command.js';
import { sharedDatabase, withMock, withServer } from '../support/server.js';
import { folderOf } from '../support/site.js';

const namespaces = { http: 'http://www.w3.org/2007/ont/http#', httph: 'http://www.w3.org/2007/ont/httph#' };
const PROLOGUE = `PREFIX http: <${namespaces.http}> PREFIX httph: <${namespaces.httph}> PREFIX prov: <http://www.w3.org/ns/prov#>`;

async function requestIn(quads) {
  const graph = await lazyGraph(quads, { namespaces });
  return graph.http_RequestMessage.rev('a');
}

function answer(request, response) {
  response.setHeader('Set-Cookie', ['a=secret', 'b=secret']).setHeader('X-Many', ['1', '2']);
  if (request.url.startsWith('/old')) response.writeHead(301, { location: '/new?v=2&access_token=secret' }).end();
  else response.end(request.url === '/bad' ? '<a:s> <a:p> .' : '<a:s> <a:p> <a:o> .');
}

describe('an HTTP recorder', () => {
  it('describes all four messages of node:http', async () => {
    const recorder = new HttpRecorder();
    const records = [];
    const handler = (request, response) => {
      answer(request, response);
      records.push(recorder.record(request), recorder.record(response));
    };
    await withMock(handler, async ({ url }) => {
      const headers = { 'X-Odd|Name': 'v', Cookie: 'secret' };
      const request = httpRequest(url, { method: 'PUT', path: '//a|b?q=1', headers }).end();
      const [response] = await once(request, 'response');
      records.push(recorder.record(request), recorder.record(response.resume()));
      for (const [index, quads] of records.entries()) {
        const asked = await requestIn(quads);
        assert.deepEqual([asked.http_method.value, asked.http_requestURI.value], ['PUT', `${url}/a%7Cb?q=1`]);
        assert.equal(asked.rel('httph:x_odd%7Cname').value, 'v');
        const answered = asked.http_hasResponse;
        const found = answered && [answered.type.curie, `${answered.http_status}`, answered.httph_x_many_.join()];
        assert.deepEqual(found, index % 2 ? ['http:ResponseMessage', '200', '1,2'] : undefined);
        assert.doesNotMatch(JSON.stringify(quads), /secret/);
      }
    });
  });

  it('describes the messages of fetch, and leaves the body', () =>
    withMock(answer, async ({ url }) => {
      const response = await fetch(`${url}doc`);
      const into = await parse();
      const options = { into, requestSubject: 'a:asked', responseSubject: 'a:answered' };
      new HttpRecorder({ graph: 'a:log', credentials: true }).record(response, options);
      const asked = (await lazyGraph(into, { namespaces, graph: 'a:log' })).resource('a:asked');
      assert.deepEqual([asked.http_requestURI.value, asked.http_method], [`${url}doc`, undefined]);
      assert.equal(asked.http_hasResponse.value, 'a:answered');
      assert.deepEqual(asked.http_hasResponse.httph_set_cookie_.map(String), ['a=secret', 'b=secret']);
      assert.equal((await parse(response)).size, 1);
      assert.throws(() => new HttpRecorder().record(Promise.resolve(response)), /await missing/);
    }));

  it('keeps headers by its lists, and credentials only when asked', () => {
    const headers = ['Accept', 'Date', 'Authorization', 'Cookie'];
    const kept = (options) => headers.filter((header) => new HttpRecorder(options).keeps(header)).join();
    assert.equal(kept(), 'Accept,Date');
    assert.equal(kept({ deny: ['ACCEPT'], credentials: true }), 'Date,Authorization,Cookie');
    assert.equal(kept({ allow: ['date', 'cookie', 'accept'], deny: ['accept'] }), 'Date,Cookie');
    assert.throws(() => kept({ blacklist: ['Date'] }), /no option "blacklist"/);
    const recorder = new HttpRecorder();
    const secret = ['Proxy-Authorization', 'X-API-Key', 'apikey', 'X-CSRFToken', 'X-Amz-Security-Token', 'Set-Cookie2'];
    const harmless = ['WWW-Authenticate', 'Access-Control-Allow-Credentials', 'Keep-Alive', 'X-Author', 'ETag'];
    assert.deepEqual([...secret, ...harmless].filter(recorder.keeps, recorder), harmless);
  });

  it('takes credentials out of URLs', async () => {
    const headers = {
      referer: 'http://me:secret@a.example/@x?Sig=secret#id_token=secret',
      link: '</b?n=1&apiKey=secret>; rel=next',
    };
    const asked = await requestIn(
      new HttpRecorder().record(new Request('http://a.example/?key=secret&key', { headers })),
    );
    assert.deepEqual([asked.http_requestURI, asked.httph_referer, asked.httph_link].map(String), [
      'http://a.example/?key',
      'http://a.example/@x',
      '</b?n=1>; rel=next',
    ]);
  });
});

describe('trefoil load --record-http', () => {
  const flags = ['--graph', 'a:data', '--record-http', 'a:log'];
  const recorded = (url) => `${PROLOGUE} ASK { GRAPH <a:data> { <a:s> <a:p> <a:o> } GRAPH <a:log> {
    [] http:requestURI <${url}old> ; http:method "GET" ; http:hasResponse [ http:status "301" ; httph:location "/new?v=2" ] .
    [] http:requestURI <${url}new?v=2> ; httph:user_agent "Trefoil" ; http:hasResponse ?last .
    ?last http:status "200" ; prov:generatedAtTime [] ; ^prov:wasDerivedFrom <a:data> .
    FILTER NOT EXISTS { ?s ?p ?o FILTER (CONTAINS(STR(?o), "secret") || CONTAINS(STR(?p), "authorization")) } } }`;

  it('keeps each request with the data, or neither', () =>
    withMock(answer, async ({ url, host }) => {
      const path = `${folderOf({})}/db`;
      const { status, stderr } = await trefoil(['load', `http://me:100%secret@${host}/old`, '--db', path, ...flags]);
      assert.equal(status, 0, stderr);
      assert.match(stderr, /Added 1 quad .*\n.*Recorded 2 HTTP requests in <a:log>/);
      assert.equal((await trefoil(['load', `${url}bad`, '--db', path, ...flags])).status, 1);
      assert.equal((await trefoil(['load', 'file.ttl', '--db', path, ...flags])).status, 2);
      const db = await Trefoil.open({ path, workers: 1 });
      try {
        assert.ok(await db.ask(recorded(url)));
        assert.equal((await lazyGraph(db, { namespaces })).subjects('http:requestURI').length, 2);
      } finally {
        await db.close();
      }
    }));

  it('sends the record to a server', () =>
    withMock(answer, async ({ url }) =>
      withServer(await sharedDatabase(), { writes_enabled: true }, async (server) => {
        const { status, stderr } = await trefoil(['load', `${url}old`, '--server', server.url, ...flags]);
        assert.equal(status, 0, stderr);
        assert.equal((await server.query(recorded(url))).json.boolean, true);
      }),
    ));
});
