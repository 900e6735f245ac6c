// Checks that real clients work unchanged: node t/clients/run.js [PYTHON], where PYTHON has SPARQLWrapper and rdflib.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { SparqlEndpointFetcher } from 'fetch-sparql-endpoint';
import { DataFactory } from 'rdf-data-factory';
import StreamClient from 'sparql-http-client';
import { sharedDatabase, withServer } from '../support/server.js';
import { Tally } from '../support/tally.js';

const [python = 'python3'] = process.argv.slice(2);
const factory = new DataFactory();
const TEXT = factory.literal('Åse + "Bo" & 😀', 'no');
const INSERT = 'INSERT DATA { <urn:s> <urn:p> "Åse + \\"Bo\\" & 😀"@no }';
const SELECT = 'SELECT ?o { <urn:s> ?p ?o }';
const CONSTRUCT = 'CONSTRUCT WHERE { <urn:s> ?p ?o }';

async function assertOnlyText(stream, key) {
  const items = [];
  for await (const item of await stream) items.push(item);
  assert.deepEqual(
    items.map((item) => TEXT.equals(item[key])),
    [true],
  );
}

const runPython = (client) => (url) =>
  promisify(execFile)(python, [fileURLToPath(new URL('clients.py', import.meta.url)), client, `${url}sparql`]);

const CLIENTS = {
  async 'sparql-http-client'(url) {
    const endpointUrl = `${url}sparql`;
    const { query, store } = new StreamClient({
      endpointUrl,
      updateUrl: endpointUrl,
      storeUrl: `${url}store`,
      user: 'me',
      password: 'secret',
    });
    await query.update(INSERT);
    for (const operation of ['get', 'postUrlencoded', 'postDirect']) {
      await assertOnlyText(query.select(SELECT, { operation }), 'o');
      await assertOnlyText(query.construct(CONSTRUCT, { operation }), 'object');
      assert.equal(await query.ask('ASK { ?s ?p ?o }', { operation }), true);
    }
    const graph = factory.namedNode('urn:g');
    await store.put(Readable.from([factory.quad(graph, graph, TEXT, graph)]), { graph });
    await assertOnlyText(store.get(graph), 'object');
  },
  async 'fetch-sparql-endpoint'(url) {
    const endpoint = `${url}sparql`;
    await new SparqlEndpointFetcher({ defaultHeaders: new Headers({ authorization: 'Bearer secret' }) }).fetchUpdate(
      endpoint,
      INSERT,
    );
    for (const method of ['GET', 'POST']) {
      const fetcher = new SparqlEndpointFetcher({ method });
      await assertOnlyText(fetcher.fetchBindings(endpoint, SELECT), 'o');
      await assertOnlyText(fetcher.fetchTriples(endpoint, CONSTRUCT), 'object');
      assert.equal(await fetcher.fetchAsk(endpoint, 'ASK { ?s ?p ?o }'), true);
    }
  },
  SPARQLWrapper: runPython('sparqlwrapper'),
  rdflib: runPython('rdflib'),
};

const tally = new Tally();
for (const [name, check] of Object.entries(CLIENTS)) {
  const settings = { writes_enabled: true, write_token: 'secret' };
  await tally.run(name, async () => withServer(await sharedDatabase(), settings, ({ url }) => check(url)));
}
tally.finish();
