import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FIRST_STRING, INTEGER_ZERO } from '#lib/rdf/ids.js';
import { iri } from '#lib/rdf/terms.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';
import { TINY_PAGES } from '../support/store.js';
import { applyIds, assertIndexes, assertNoLeaks, levelsOf, restoreCache } from './model.js';

const RUNS = Number(process.env.TREFOIL_TEST_RUNS ?? 40);

const quad = fc.tuple(
  fc.integer({ min: 1, max: 12 }),
  fc.integer({ min: 1, max: 3 }),
  fc.constantFrom(1, 2, 3, 700_000, FIRST_STRING, INTEGER_ZERO),
  fc.constantFrom(0, 0, 5, 9),
);
const quads = fc.array(quad, { maxLength: 90, size: 'max' });
const step = fc.record({
  inserts: fc.oneof(quads, fc.array(quad, { maxLength: 2 })),
  deletes: fc.oneof(quads, fc.constant([])),
  /** Deletes all quads with a subject in this range, which empties whole subtrees. */
  sweep: fc.option(fc.tuple(fc.nat(12), fc.nat(12)), { freq: 2 }),
  terms: fc.array(fc.nat(60), { maxLength: 20 }),
  view: fc.constantFrom('none', 'lasting', 'passing'),
});
const transaction = fc.record({
  steps: fc.array(step, { minLength: 1, maxLength: 3 }),
  then: fc.constantFrom('commit', 'commit', 'hold', 'release', 'fail', 'reopen'),
});
const options = fc.record({
  leafRows: fc.constantFrom(2, 4, 9),
  fanout: fc.constantFrom(3, 4, 9),
  batchBytes: fc.constantFrom(1, 2048, 1 << 20),
  // A cache would hide the reading of a page that was deleted too soon.
  cacheSize: fc.constantFrom(0, 1 << 20),
  keepVersions: fc.constantFrom(0, 0, 2),
});

function copyOf({ quads, graphs, terms }) {
  return { quads: new Map(quads), graphs: new Set(graphs), terms: new Map(terms) };
}

function assertHolds(snapshot, model) {
  assertIndexes(snapshot, [...model.quads.values()]);
  assert.deepEqual([...snapshot.graphs()], [...model.graphs].sort());
  for (let n = 0; n <= 60; n++) {
    const term = iri(`urn:${n}`);
    assert.equal(snapshot.dictionary.lookup(term), model.terms.get(term) ?? 0);
  }
  for (const [term, id] of model.terms) assert.equal(snapshot.dictionary.term(id), term);
}

async function runStep(tx, model, { inserts, deletes, sweep, terms }) {
  for (const term of terms.map((n) => iri(`urn:${n}`))) {
    assert.equal(tx.lookup(term), model.terms.get(term) ?? 0);
    if (!model.terms.has(term)) model.terms.set(term, model.terms.size + 1);
    assert.equal(tx.intern(term), model.terms.get(term));
  }
  if (sweep)
    deletes = [...deletes, ...[...model.quads.values()].filter(([s]) => s > sweep[0] && s <= sweep[0] + sweep[1])];
  const deleted = deletes.filter((quad) => model.quads.delete(quad.join())).length;
  const before = model.quads.size;
  for (const quad of inserts) {
    model.quads.set(quad.join(), quad);
    if (quad[3] !== 0) model.graphs.add(quad[3]);
  }
  assert.deepEqual(await applyIds(tx, inserts, deletes), { inserted: model.quads.size - before, deleted });
}

function runUnderPassingView(tx, model, step) {
  return tx.withPassingViews(async () => {
    const [view, before] = [tx.view(), copyOf(model)];
    await runStep(tx, model, step);
    assertHolds(tx.view(), model);
    assertHolds(view, before);
  });
}

describe('a store under random changes', () => {
  after(restoreCache);

  it('agrees with a set of quads in every view, snapshot and kept version, and leaks no page', async () => {
    const check = async (transactions, chosen) => {
      const pages = new MemoryPageStore();
      let store = await Store.open(pages, { ...TINY_PAGES, ...chosen });
      let model = copyOf({});
      const versions = [model];
      let held = [];
      for (const { steps, then } of transactions) {
        const next = copyOf(model);
        const failure = new Error('rolled back');
        const outcome = store.transact(async (tx) => {
          const views = [];
          for (const step of steps) {
            await (step.view === 'passing' ? runUnderPassingView : runStep)(tx, next, step);
            if (step.view === 'lasting') views.push([tx.view(), copyOf(next)]);
          }
          for (const [view, expected] of views) assertHolds(view, expected);
          if (then === 'fail') throw failure;
        });
        if (then === 'fail') await assert.rejects(outcome, failure);
        else model = await outcome.then(() => next);
        await store.collect();
        if (then === 'release' || then === 'reopen') {
          for (const snapshot of held) {
            assertHolds(snapshot, versions[snapshot.version]);
            snapshot.release();
          }
          held = [];
        }
        // The old store is not closed, as after a crash.
        if (then === 'reopen') store = await Store.open(pages, { ...TINY_PAGES, ...chosen });
        const snapshot = store.snapshot();
        versions[snapshot.version] = model;
        if (then === 'hold') {
          held.push(snapshot);
        } else {
          assertHolds(snapshot, model);
          snapshot.release();
        }
      }
      for (const snapshot of [...held, ...store.versions().map(({ version }) => store.snapshot(version))]) {
        assertHolds(snapshot, versions[snapshot.version]);
        snapshot.release();
      }
      for (const tree of Object.values(store.versions().at(-1).trees)) {
        levelsOf(pages, tree).forEach((level, height) => {
          const capacity = height === 0 ? chosen.leafRows : chosen.fanout;
          assert.ok(level.every(({ size }) => size <= capacity));
          assert.ok(level.slice(0, -1).every(({ size }) => size >= Math.floor(capacity / 3)));
        });
      }
      await assertNoLeaks(store, pages);
      await store.close();
    };
    await fc.assert(fc.asyncProperty(fc.array(transaction, { maxLength: 8 }), options, check), { numRuns: RUNS });
  });
});
