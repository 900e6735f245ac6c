// What a store should hold, worked out plainly from a list of quads, and checks of a real one against that.
import assert from 'node:assert/strict';
import { INNER_PAGE, readPage } from '#lib/store/pages/format.js';
import { InnerNode } from '#lib/store/tree/inner-node.js';
import { StoreReader } from '#lib/store/reader.js';
import { rowsOf, storeOf } from '../support/store.js';

export const INDEX_NAMES = ['spog', 'psog', 'posg', 'opsg', 'gspo'];

export function compare(a, b, length = 4) {
  for (let column = 0; column < length; column++) if (a[column] !== b[column]) return a[column] - b[column];
  return 0;
}

export function expectedRows(quads, name) {
  return [...quads]
    .filter((quad) => name !== 'gspo' || quad[3] !== 0)
    .map((quad) => [...name].map((letter) => quad['spog'.indexOf(letter)]))
    .sort(compare);
}

export function assertIndexes(snapshot, quads) {
  for (const name of INDEX_NAMES) {
    const rows = expectedRows(quads, name);
    const index = snapshot.indexes[name];
    assert.equal(JSON.stringify(rowsOf(index)), JSON.stringify(rows), name);
    for (const length of [1, 2]) {
      const distinct = new Set(rows.map((row) => row.slice(0, length).join())).size;
      assert.equal(index.cursor().distinct(0, index.size, length), distinct, `distinct in ${name}`);
    }
  }
}

/** The pages of a tree by level, leaves first, each as its id and its number of rows or children. */
export function levelsOf(pages, tree) {
  const levels = [];
  const visit = (page) => {
    const node = new InnerNode(readPage(pages, page, INNER_PAGE));
    (levels[node.level] ??= []).push({ page, size: node.count });
    for (let child = 0; child < node.count; child++) {
      if (node.level > 1) visit(node.pageOf(child));
      else (levels[0] ??= []).push({ page: node.pageOf(child), size: node.starts[child + 1] - node.starts[child] });
    }
  };
  if (tree.size > 0) visit(tree.page);
  return levels;
}

function pagesOf(pages, root) {
  const { hashes, directory } = root.dictionary;
  const trees = [...Object.values(root.trees), ...hashes, directory];
  const asIndex = { ...root, trees: { ...root.trees, spog: directory } };
  return [
    ...trees.flatMap((tree) => levelsOf(pages, tree).flatMap((level) => level.map(({ page }) => page))),
    ...rowsOf(new StoreReader(pages).snapshot(asIndex).indexes.spog).map(([, upper, lower]) => upper * 2 ** 30 + lower),
    ...(root.prefixes ? [root.prefixes] : []),
  ];
}

/** Checks that the page store has the pages of the kept versions, and otherwise only records of commits. */
export async function assertNoLeaks(store, pages) {
  await store.collect();
  const needed = new Set(store.versions().flatMap((root) => pagesOf(pages, root)));
  const stored = await pages.list(0);
  const commits = stored.filter((id) => pages.read(id)[4] === 5);
  assert.deepEqual(
    stored.filter((id) => !commits.includes(id)),
    [...needed].sort((a, b) => a - b),
  );
  const { oldestRecorded } = JSON.parse((await pages.readRoot()).slice(8));
  assert.equal(commits.length, store.versions().at(-1).version - Math.max(1, oldestRecorded) + 1);
}

/** The size of the cache is the thread's, so a test that sets it must put it back. */
export function restoreCache() {
  return storeOf([], { cacheSize: 256 << 20 });
}

/** Whole numbers below a limit, the same for the same seed. */
export function randomInts(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

export function applyIds(tx, inserts, deletes = []) {
  const change = tx.change();
  for (const quad of inserts) change.insert(...quad);
  for (const quad of deletes) change.delete(...quad);
  return change.apply();
}
