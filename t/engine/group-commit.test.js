import assert from 'node:assert/strict';
import { runUpdate } from '#lib/engine/update.js';
import { commitGroup } from '#lib/engine/writer/group-commit.js';
import { TrefoilError } from '#lib/rdf/errors.js';
import { parseUpdate } from '#lib/sparql/parse.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';
import { quadsOf } from '../support/store.js';

/** Gives the code of each update's failure, or `done`. */
async function outcomesOf(store, updates) {
  const codes = [];
  const members = updates.map((text, position) => ({ position, run: (tx) => runUpdate(tx, parseUpdate(text)) }));
  await commitGroup(store, members, (outcomes) => {
    for (const { position, failure } of outcomes) codes[position] = failure?.code ?? 'done';
  });
  return codes;
}

describe('a group commit', () => {
  const CREATE = 'CREATE GRAPH <urn:g>';
  const insert = (n) => `INSERT DATA { <urn:a> <urn:b> ${n} }`;

  it('leaves out all of a write that fails, and nothing of the others', async () => {
    const store = await Store.open(new MemoryPageStore());
    const codes = await outcomesOf(store, [insert(1), CREATE, `${insert(2)}; ${CREATE}`, insert(3)]);
    assert.deepEqual(codes, ['done', 'done', 'GRAPH_EXISTS', 'done']);
    assert.equal(
      quadsOf(store.snapshot())
        .map(({ object }) => object.at(-1))
        .join(),
      '1,3',
    );
  });

  it('does not refuse a write because of an earlier one that was never committed', async () => {
    const pages = new MemoryPageStore();
    const store = await Store.open(pages);
    pages.swapRoot = () => (delete pages.swapRoot, Promise.reject(new TrefoilError('UNAVAILABLE', 'No quorum.')));
    assert.deepEqual(await outcomesOf(store, [CREATE, CREATE]), ['UNAVAILABLE', 'done']);
  });
});
