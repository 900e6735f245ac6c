import assert from 'node:assert/strict';
import { iri, literal } from '#lib/rdf/terms.js';
import { preload } from '#lib/store/preload.js';
import { quadsOf, storeOf } from '../support/store.js';

describe('preloading', () => {
  const quads = Array.from({ length: 5000 }, (_, i) => ({
    subject: iri(`urn:s${i}`),
    predicate: iri('urn:p'),
    object: literal(`text ${i}`),
  }));

  async function pagesReadAfter(share) {
    const store = await storeOf(quads);
    const snapshot = store.snapshot();
    Array.from(preload(snapshot, share));
    const before = store.pagesRead;
    assert.equal(quadsOf(snapshot).length, quads.length);
    snapshot.release();
    return store.pagesRead - before;
  }

  it('leaves no page for a query to read', async () => assert.equal(await pagesReadAfter(Infinity), 0));
  it('keeps to its share of the caches', async () => assert.ok((await pagesReadAfter(0)) > 0));
});
