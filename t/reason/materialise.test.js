import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { inferIntoGraph } from '#lib/engine/tasks/infer.js';
import { runUpdate } from '#lib/engine/update.js';
import { iri } from '#lib/rdf/terms.js';
import { parseUpdate } from '#lib/sparql/parse.js';
import { backupChunks } from '#lib/store/operations/backup.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';
import { assertSameAnswer, PREFIXES } from '../support/answers.js';
import { withSnapshot } from '../support/query.js';
import { quadsOf, storeOf, TINY_PAGES } from '../support/store.js';
import { quadsFrom, rulesFrom } from './fixtures.js';

const INVERSE = '[(?x :p ?y) -> (?y :q ?x)]';
const REFUSAL = { code: 'GRAPH_EXISTS', message: /was not filled by rules, or was changed since/ };

describe('inferring into a graph', () => {
  let store;
  afterEach(() => store.close());

  const open = async (trig) => (store = await storeOf(quadsFrom(trig), TINY_PAGES));
  const update = (text) => store.transact((tx) => runUpdate(tx, parseUpdate(PREFIXES + text)));
  const assertHolds = async (trig) => assertSameAnswer(await withSnapshot(store, quadsOf), quadsFrom(trig));
  async function infer(text, name, { unionDefaultGraph, ...options } = {}) {
    const graph = name === 'default' ? name : iri(`http://example.org/${name}`);
    const request = { rules: await rulesFrom(text), graph, additionsOnly: true, ...options };
    return store.transact((tx) => inferIntoGraph(tx, request, { unionDefaultGraph }));
  }

  it('stores the closure or the additions, and no generalised triple', async () => {
    await open(':a :p :b, 1 .');
    await infer(INVERSE, 'g', { additionsOnly: false });
    await assertHolds(':a :p :b, 1 . :g { :a :p :b, 1 . :b :q :a }');
    assert.deepEqual(await infer(INVERSE, 'g'), { inferred: 1, inconsistencies: [], inserted: 0, deleted: 2 });
    await assertHolds(':a :p :b, 1 . :g { :b :q :a }');
  });

  it('refreshes: what no longer follows goes, even if it would support itself', async () => {
    await open(':a :p :b . :c :p :d .');
    const rules = `${INVERSE} [(?y :q ?x) -> (?x :p ?y)]`;
    await infer(rules, 'g', { unionDefaultGraph: true });
    await infer(rules, 'h', { unionDefaultGraph: true, additionsOnly: false });
    await update('DELETE DATA { :a :p :b } ; INSERT DATA { GRAPH :mine { :e :p :f } }');
    await infer(rules, 'g', { unionDefaultGraph: true });
    await update('DROP GRAPH :h');
    await assertHolds(':c :p :d . :mine { :e :p :f } :g { :d :q :c . :f :q :e }');
  });

  it('commits nothing if nothing changed, though rules make blank nodes', async () => {
    await open(':a :p :b, [] .');
    for (const graph of ['g', 'default']) {
      const rules = '[(?x :p ?y) makeTemp(?t) makeSkolem(?s ?y) -> (?t :q ?s)]';
      assert.equal((await infer(rules, graph)).inserted, 2);
      const { version } = store.latest;
      await infer(rules, graph);
      assert.equal(store.latest.version, version);
    }
  });

  it('only adds to the default graph', async () => {
    await open(':a :p :b . :x :q :y .');
    await infer(INVERSE, 'default', { additionsOnly: false });
    await assertHolds(':a :p :b . :x :q :y . :b :q :a .');
  });

  it("refuses a graph of the user's, even one that holds just what would be inferred", async () => {
    await open(':a :p :b . :g { :b :q :a }');
    await assert.rejects(infer(INVERSE, 'g'), REFUSAL);
    await update('CLEAR GRAPH :g');
    assert.equal((await infer(INVERSE, 'g')).inserted, 1);
  });

  for (const change of [
    'INSERT DATA { GRAPH :g { :note :says "mine" } }',
    'DELETE DATA { GRAPH :g { :b :q :a } } ; INSERT DATA { GRAPH :g { :a :q :b } }',
    'DROP GRAPH :g ; INSERT DATA { GRAPH :g { :b :q "http://example.org/a" } }',
  ]) {
    it(`refuses its own graph after ${change}`, async () => {
      await open(':a :p :b .');
      await infer(INVERSE, 'g');
      await update(change);
      const { version } = store.latest;
      await assert.rejects(infer(INVERSE, 'g'), REFUSAL);
      assert.equal(store.latest.version, version);
    });
  }

  it('knows its graph after a compaction has renumbered the terms', async () => {
    await open(':x :y :z . :a :p :b . :c :p :d .');
    await infer(INVERSE, 'g');
    await update('DELETE DATA { :x :y :z . :a :p :b }');
    await store.compact();
    assert.equal(store.latest.generation, 1);
    await infer(INVERSE, 'g');
    await assertHolds(':c :p :d . :g { :d :q :c }');
  });

  it('knows its graph after a backup is restored', async () => {
    await open(':a :p :b .');
    await infer(INVERSE, 'g');
    const backup = await withSnapshot(store, ({ reader, root }) => [...backupChunks(reader, root)]);
    await store.close();
    store = await Store.open(new MemoryPageStore());
    await store.restore(Readable.from(backup));
    assert.equal((await infer(INVERSE, 'g', { additionsOnly: false })).inserted, 1);
  });

  it('keeps the last result if a run fails', async () => {
    await open(':a :p :b .');
    await infer(INVERSE, 'g');
    await assert.rejects(infer('[(?x :p ?y) makeTemp(?t) -> (?y :p ?t)]', 'g', { limit: 10 }), {
      code: 'LIMIT_EXCEEDED',
    });
    await assertHolds(':a :p :b . :g { :b :q :a }');
  });

  it('stores only the terms of the result', async () => {
    await open(':a :p :b .');
    await infer('[(?x :p ?y) strConcat(?x "!" ?s) -> (?s :midway ?y) (?y :q :new)]', 'g');
    const { dictionary } = store.snapshot();
    assert.deepEqual(
      ['new', 'midway'].map((name) => dictionary.lookup(iri(`http://example.org/${name}`)) > 0),
      [true, false],
    );
  });
});
