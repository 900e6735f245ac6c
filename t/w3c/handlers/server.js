// The suites that need a server: the protocols, the service description and federation. All servers are on loopback.
import assert from 'node:assert/strict';
import { Parser } from 'n3';
import { Database } from '#lib/engine/database.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { assertSameAnswer, parseQuads } from '../../support/answers.js';
import { sharedDatabase, startServer, withServer } from '../../support/server.js';
import { assertExpected } from '../compare.js';
import { Resource } from '../manifest.js';
import { RESULT_FORMATS } from '../results.js';

export const suites = [
  { name: 'SPARQL 1.1 protocol', manifest: 'sparql/sparql11/protocol/manifest.ttl' },
  { name: 'SPARQL 1.1 graph store', manifest: 'sparql/sparql11/graph-store-protocol/manifest.ttl' },
  { name: 'SPARQL 1.1 service description', manifest: 'sparql/sparql11/service-description/manifest.ttl' },
  { name: 'SPARQL 1.1 federation', manifest: 'sparql/sparql11/manifest-sparql11-fed.ttl' },
];

const SD = 'http://www.w3.org/ns/sparql-service-description#';
const WRITABLE = { writes_enabled: true, write_token: 'test' };
const TOKEN = { authorization: 'Bearer test' };
const STATUSES = { OK: '200', Created: '201', NoContent: '204', NotFound: '404' };
const FORMATS = {
  boolean: /sparql-results/,
  tabular: /sparql-results|csv|tab-separated/,
  RDF: /turtle|rdf\+xml|n-triples/,
};

async function put(server, target, body) {
  const headers = { ...TOKEN, 'content-type': 'text/turtle' };
  const { status, text } = await server.send(`store?${target}`, { method: 'POST', body, headers });
  assert.ok(status < 300, text);
}

function headersOf(message) {
  const pairs = message.list('ht:headers').map((h) => [h.get('ht:fieldName').value, h.get('ht:fieldValue').value]);
  return Object.fromEntries(pairs);
}

function bodyOf(message) {
  const body = message.get('ht:body');
  if (!body) return undefined;
  const text = body.get('cnt:chars').value;
  return body.get('cnt:characterEncoding')?.value === 'UTF-16'
    ? Buffer.from(`\ufeff${text}`, 'utf16le')
    : Buffer.from(text);
}

function assertReply(reply, expected) {
  const statuses = expected.all('mf:expectedStatus').map(({ value }) => value.split('#').pop());
  const starts = statuses.map((name) => STATUSES[name] ?? /^StatusCode(\d)xx$/.exec(name)[1]);
  assert.ok(
    starts.some((start) => String(reply.status).startsWith(start)),
    `Expected ${statuses}, not ${reply.status}: ${reply.text}`,
  );
  for (const [name, value] of Object.entries(headersOf(expected))) assert.equal(reply.headers[name], value);
  const [format, boolean] = [expected.get('mf:expectedFormat'), expected.get('mf:expectedBoolean')];
  if (format) assert.match(reply.headers['content-type'], FORMATS[format.value]);
  if (boolean) assert.equal(String(reply.json.boolean), boolean.value);
  if (expected.get('ht:body')) assertSameAnswer(parseQuads(reply.text), parseQuads(bodyOf(expected).toString()));
}

async function converse(test) {
  await withServer(await sharedDatabase(), WRITABLE, async (server) => {
    for (const graph of test.all('ut:graphData')) {
      await put(server, `graph=${encodeURIComponent(graph.get('rdfs:label').value)}`, graph.get('ut:graph').text());
    }
    const connection = test.get('mf:action');
    const host = connection.get('ht:connectionAuthority').value;
    let fill = (path) => path;
    assert.ok(connection.list('ht:requests').length > 0);
    for (const request of connection.list('ht:requests')) {
      const path = fill(
        request
          .get('ht:absolutePath')
          .value.replace(/^\/gsp/, '/store')
          .slice(1),
      );
      const headers = { host, ...TOKEN, ...headersOf(request) };
      const reply = await server.send(path, {
        method: request.get('ht:methodName').value,
        headers,
        body: bodyOf(request),
      });
      assertReply(reply, request.get('ht:resp'));
      const placeholder = request.get('ht:resp').get('mf:expectedLocation')?.value;
      if (placeholder) fill = (text) => text.replace(placeholder, () => encodeURIComponent(reply.headers.location));
    }
  });
}

/** The manifest gives only the names of these tests. */
const DESCRIPTION_CHECKS = {
  'returns-rdf': (quads) => assert.ok(quads.length > 0),
  'has-endpoint-triple'(quads, endpoint) {
    assert.ok(quads.some(({ predicate, object }) => predicate.value === `${SD}endpoint` && object.value === endpoint));
  },
  'conforms-to-schema'(quads) {
    const [service, ...others] = Resource.ofType(quads, `${SD}Service`);
    assert.deepEqual(others, []);
    const ranges = {
      endpoint: /^http:/,
      supportedLanguage: /#SPARQL1(?:0Query|1Query|1Update)$/,
      resultFormat: /^http:\/\/www.w3.org\/ns\/formats\//,
      feature: /#(?:DereferencesURIs|UnionDefaultGraph|RequiresDataset|EmptyGraphs|BasicFederatedQuery)$/,
    };
    for (const [name, range] of Object.entries(ranges)) {
      assert.ok(service.get(SD + name), name);
      for (const { value } of service.all(SD + name)) assert.match(value, range);
    }
    const graphs = service.get(`${SD}defaultDataset`).all(`${SD}defaultGraph`);
    assert.deepEqual(
      graphs.map((graph) => graph.get('rdf:type').value),
      [`${SD}Graph`],
    );
  },
};

async function describeService(test) {
  await withServer(await sharedDatabase(), WRITABLE, async (server) => {
    const { status, headers, text } = await server.send('sparql');
    assert.deepEqual([status, headers['content-type']], [200, 'text/turtle; charset=utf-8']);
    DESCRIPTION_CHECKS[test.value.split('#').pop()](new Parser().parse(text), `${server.url}sparql`);
  });
}

/** Each endpoint that a test names becomes a server of its own. Any other host is refused by the allow-list. */
async function federate(test) {
  const action = test.get('mf:action');
  const sites = [];
  try {
    for (const source of [action, ...action.all('qt:serviceData')]) {
      const database = await Database.open({ workers: 1 });
      const server = await startServer(database, { ...WRITABLE, outbound: { hosts: ['127.0.0.1'] } });
      sites.push({ source, database, server, endpoint: source.get('qt:endpoint')?.value });
    }
    const localised = (file) =>
      sites
        .slice(1)
        .reduce((text, { endpoint, server }) => text.replaceAll(endpoint, `${server.url}sparql`), file.text());
    for (const { source, server } of sites)
      for (const file of source.all('qt:data')) await put(server, 'default', localised(file));
    const body = localised(action.get('qt:query'));
    const reply = await sites[0].server.send('sparql', {
      body,
      headers: { 'content-type': 'application/sparql-query' },
    });
    assert.equal(reply.status, 200, reply.text);
    const { srj, srx } = RESULT_FORMATS;
    assertExpected(parseQuery(body), await srj.read(reply.text), await srx.read(localised(test.get('mf:result'))));
  } finally {
    await Promise.all(sites.map(({ server, database }) => server.close().then(() => database.close())));
  }
}

export const handlers = {
  ProtocolTest: converse,
  GraphStoreProtocolTest: converse,
  ServiceDescriptionTest: describeService,
  QueryEvaluationTest: federate,
};
