// Tells the graphs that hold a result of rules, and nothing else, from those with a user's own data. The root of the
// store keeps a fingerprint of each result, and a graph that no longer has its fingerprint is the user's.
import { crc32 } from 'node:zlib';
import { FIRST_INLINE, kindOfId } from '../rdf/ids.js';
import { bodyOf, iri, type Term } from '../rdf/terms.js';
import type { StoredSnapshot } from '../store/reader.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Transaction } from '../store/transaction.js';
import { batchesOf, rangeOf } from './triple-set.js';

/** A power of two. */
const CACHED_HASHES = 1 << 16;

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) ^ (mixed >>> 13);
}

/** It depends on neither the order of the triples nor the ids of stored terms, which a compaction changes. */
function fingerprint({ indexes: { gspo }, dictionary }: Snapshot, graph: number, checkpoint: () => void): string {
  const [ids, hashes] = [new Int32Array(CACHED_HASHES), new Int32Array(CACHED_HASHES)];
  function hashOf(id: number): number {
    if (id >= FIRST_INLINE) return id;
    const slot = id & (CACHED_HASHES - 1);
    if (ids[slot] !== id) {
      const { firstId, offsets, bytes } = dictionary.page(id);
      hashes[slot] = crc32(bytes.subarray(offsets[id - firstId], offsets[id - firstId + 1]), kindOfId(id));
      ids[slot] = id;
    }
    return hashes[slot];
  }
  const [start, end] = rangeOf(gspo, [graph]);
  let [low, high] = [0, 0];
  for (const [, subjects, predicates, objects] of batchesOf(gspo, start, end)) {
    checkpoint();
    for (let i = 0; i < subjects.length; i++) {
      const [s, p, o] = [hashOf(subjects[i]), hashOf(predicates[i]), hashOf(objects[i])];
      low = (low + mix(mix(mix(1, s), p), o)) >>> 0;
      high = (high + mix(mix(mix(2, o), s), p)) >>> 0;
    }
  }
  return `${end - start} ${low} ${high}`;
}

function recorded(snapshot: Snapshot): Map<string, string> {
  return new Map(Object.entries((snapshot as StoredSnapshot).contents.inferred ?? {}));
}

/** The ids of the graphs that are as rules left them. */
export function inferredGraphs(snapshot: Snapshot, checkpoint: () => void): Set<number> {
  const names = [...recorded(snapshot).keys()].map(iri);
  return new Set(
    names.filter((name) => isReplaceable(snapshot, name, checkpoint)).map((name) => snapshot.dictionary.lookup(name)),
  );
}

/** Whether the graph is empty, or as rules left it. */
export function isReplaceable(snapshot: Snapshot, graph: Term, checkpoint: () => void): boolean {
  const id = snapshot.dictionary.lookup(graph);
  const [start, end] = rangeOf(snapshot.indexes.gspo, [id]);
  const expected = recorded(snapshot).get(bodyOf(graph));
  return start === end || (expected !== undefined && expected === fingerprint(snapshot, id, checkpoint));
}

/** Records that all that the graph now holds is a result of rules, and forgets the graphs that were dropped. */
export function recordInferred(tx: Transaction, graph: Term, checkpoint: () => void): void {
  const view = tx.view();
  const graphs = new Set(view.graphs());
  const records = recorded(view).set(bodyOf(graph), fingerprint(view, view.dictionary.lookup(graph), checkpoint));
  tx.setInferred(Object.fromEntries([...records].filter(([name]) => graphs.has(view.dictionary.lookup(iri(name))))));
}
