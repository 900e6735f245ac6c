// Stores for tests, and ways to see all that is in one.
import { DEFAULT_GRAPH } from '#lib/rdf/ids.js';
import { MemoryPageStore } from '#lib/store/pages/memory.js';
import { Store } from '#lib/store/store.js';

/** Store options with which a few quads split pages, spill runs and write several batches. */
export const TINY_PAGES = {
  leafRows: 4,
  fanout: 3,
  termPageBytes: 48,
  maxNewTerms: 16,
  batchBytes: 2048,
  runQuads: 32,
  runMemory: 4096,
};

/** Inserts quads of terms: `{ subject, predicate, object, graph? }`. */
export function insertQuads(tx, quads) {
  const change = tx.change();
  for (const { subject, predicate, object, graph } of quads) {
    change.insert(
      tx.intern(subject),
      tx.intern(predicate),
      tx.intern(object),
      graph ? tx.intern(graph) : DEFAULT_GRAPH,
    );
  }
  return change.apply();
}

/** A store in memory with these quads. */
export async function storeOf(quads = [], options = {}) {
  const store = await Store.open(new MemoryPageStore(), options);
  await store.transact((tx) => insertQuads(tx, quads));
  return store;
}

/** The rows of an index, as arrays of four ids. */
export function rowsOf(index) {
  const cursor = index.cursor();
  const columns = [0, 1, 2, 3].map((column) => {
    const ids = new Int32Array(index.size);
    cursor.read(column, 0, index.size, ids, 0);
    return ids;
  });
  return Array.from({ length: index.size }, (_, row) => columns.map((ids) => ids[row]));
}

/** The quads of a snapshot, as terms. */
export function quadsOf({ indexes, dictionary }) {
  return rowsOf(indexes.spog).map(([s, p, o, g]) => ({
    subject: dictionary.term(s),
    predicate: dictionary.term(p),
    object: dictionary.term(o),
    ...(g === DEFAULT_GRAPH ? {} : { graph: dictionary.term(g) }),
  }));
}
