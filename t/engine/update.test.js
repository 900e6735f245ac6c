import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runUpdate } from '#lib/engine/update.js';
import { parseUpdate } from '#lib/sparql/parse.js';
import { assertSameAnswer, parseQuads, PREFIXES } from '../support/answers.js';
import { answerOf, storeFrom, withSnapshot } from '../support/query.js';
import { quadsOf, TINY_PAGES } from '../support/store.js';

describe('runUpdate', () => {
  let store;
  const update = (text, options) => store.transact((tx) => runUpdate(tx, parseUpdate(PREFIXES + text), options));
  const assertHolds = async (trig) => assertSameAnswer(await withSnapshot(store, quadsOf), parseQuads(trig));
  const numbers = (count) => Array.from({ length: count }, (_, i) => i).join(', ');
  beforeEach(async () => (store = await storeFrom(':a :p 1 .', { ...TINY_PAGES, leafRows: 64, runQuads: 2048 })));
  afterEach(() => store.close());

  it('counts the quads that really came and went', async () => {
    assert.deepEqual(await update('INSERT DATA { :a :p 1, 2, 2 } ; DELETE DATA { :a :p 1, 3 }'), {
      inserted: 1,
      deleted: 1,
    });
  });

  it('moves and deletes more quads than a sorted run holds', async () => {
    assert.deepEqual(await update(`INSERT DATA { :a :p ${numbers(9000)} }`), { inserted: 8999, deleted: 0 });
    assert.deepEqual(await update('COPY DEFAULT TO :g ; MOVE :g TO :h'), { inserted: 18_000, deleted: 9000 });
    await update('CLEAR DEFAULT ; DELETE { GRAPH ?g { ?s ?p ?o } } WHERE { GRAPH ?g { ?s ?p ?o FILTER(?o < 8999) } }');
    await assertHolds(':h { :a :p 8999 }');
  });

  it('deletes terms that the same request brought, and rewrites no page between its DATA operations', async () => {
    const steps = Array.from(
      { length: 40 },
      (_, i) => `INSERT DATA { :a :p "${i + 1}" } ; DELETE DATA { :a :p "${i}" }`,
    );
    const before = store.latest.trees.spog.page;
    assert.deepEqual(await update(steps.join(';')), { inserted: 40, deleted: 39 });
    await assertHolds(':a :p 1, "40" .');
    assert.ok(store.latest.trees.spog.page - before < 40);
  });

  it('stores no term of a template that gave no quad', async () => {
    await update('INSERT { :new :p ?unbound } WHERE {}');
    assert.equal(await withSnapshot(store, ({ dictionary }) => dictionary.lookup('<http://example.org/new')), 0);
  });

  it('takes bindings and a dataset', async () => {
    const dataset = { defaultGraphs: ['<http://example.org/g'], namedGraphs: [] };
    await update('INSERT DATA { GRAPH :g { :b :p 2 } }');
    await update('INSERT { ?s :q ?given } WHERE { ?s :p ?o }', { dataset, bindings: { given: '"x' } });
    await assertHolds(':a :p 1 . :b :q "x" . :g { :b :p 2 }');
    await assert.rejects(update('WITH :g DELETE { ?s ?p ?o } WHERE {}', { dataset }), { code: 'INVALID_ARGUMENT' });
  });

  it('stops at a checkpoint in the middle of an operation', async () => {
    let calls = 0;
    const checkpoint = () => assert.ok(++calls < 3, 'Stop');
    await assert.rejects(update(`INSERT DATA { :a :p ${numbers(9000)} }`, { checkpoint }), /Stop/);
    await assertHolds(':a :p 1 .');
  });

  describe('LOAD', () => {
    const documents = {
      '/good.ttl': '<http://example.org/b> <http://example.org/p> [] .',
      '/empty.ttl': '',
      '/broken.ttl': `<http://example.org/b> <http://example.org/p> ${numbers(20_000)} . oops`,
    };
    const server = createServer((request, response) => {
      server.emit(request.url);
      if (request.url === '/stalled.ttl') return;
      response.writeHead(request.url in documents ? 200 : 404, { 'content-type': 'text/turtle' });
      response.end(documents[request.url]);
    });
    const outbound = { hosts: ['127.0.0.1'] };
    const at = (path) => `<http://127.0.0.1:${server.address().port}${path}>`;
    before(() => once(server.listen(0, '127.0.0.1'), 'listening'));
    after(() => server.close().closeAllConnections());

    it('adds a document, with new blank nodes each time', async () => {
      const good = at('/good.ttl');
      const counts = await update(`LOAD ${good} ; LOAD ${good} ; LOAD ${good} INTO GRAPH :g`, { outbound });
      assert.deepEqual(counts, { inserted: 3, deleted: 0 });
      await assertHolds(':a :p 1 . :b :p [], [] . :g { :b :p [] }');
    });

    it('creates the graph of an empty document', async () => {
      await update(`LOAD ${at('/empty.ttl')} INTO GRAPH :g`, { outbound });
      assert.equal(await answerOf(store, 'ASK { GRAPH :g {} }'), true);
    });

    it('reaches no host unless it is allowed', async () => {
      await assert.rejects(update(`LOAD ${at('/good.ttl')}`), { code: 'OUTBOUND_REFUSED' });
    });

    it('reads a file only if it is allowed', async () => {
      const folder = mkdtempSync(join(tmpdir(), 'trefoil-'));
      try {
        writeFileSync(join(folder, 'good.ttl'), documents['/good.ttl']);
        const text = `LOAD <${pathToFileURL(join(folder, 'good.ttl'))}>`;
        await assert.rejects(update(text, { outbound }), { code: 'OUTBOUND_REFUSED' });
        assert.equal((await update(text, { localFiles: true })).inserted, 1);
      } finally {
        rmSync(folder, { recursive: true });
      }
    });

    it('leaves nothing of a document that fails, if SILENT', async () => {
      await assert.rejects(update(`LOAD ${at('/broken.ttl')}`, { outbound }), { code: 'RDF_SYNTAX' });
      const loads = ['/broken.ttl', '/missing.ttl'].map((path) => `LOAD SILENT ${at(path)} INTO GRAPH :g ;`);
      await update(`${loads.join(' ')} INSERT DATA { :a :p 2 }`, { outbound });
      await assertHolds(':a :p 1, 2 .');
      assert.equal(await answerOf(store, 'ASK { GRAPH ?g {} }'), false);
    });

    it('is cancelled while it waits, even if SILENT', async () => {
      const controller = new AbortController();
      server.once('/stalled.ttl', () => controller.abort(new Error('Stop')));
      await assert.rejects(
        update(`LOAD SILENT ${at('/stalled.ttl')}`, { outbound, signal: controller.signal }),
        /Stop/,
      );
    });
  });
});
