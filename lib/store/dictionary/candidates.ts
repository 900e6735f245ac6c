// Finds the ids that the terms of a batch may have, going by their hashes alone. Looking the hashes up in order, and
// then checking the ids in order, reads each page of either kind only once.
import { borrowWorkspace, returnWorkspace } from '../../kernels/workspace.js';
import { UNBOUND } from '../../rdf/ids.js';
import { RowSorter } from '../runs/row-sorter.js';
import type { StoredDictionary } from './dictionary.js';
import type { NewHashes } from './new-hashes.js';

/** How many slots of the table of new hashes are fetched at a time. */
const PREFETCHED = 512;

/** Values in ascending order, each with the index of its term in the batch. */
interface Sorted {
  readonly values: Int32Array;
  readonly terms: Int32Array;
}

/** Without `terms`, each value is that of the term with its own index. */
function sortPairs(values: ArrayLike<number>, terms?: ArrayLike<number>): Sorted {
  const count = values.length;
  const workspace = borrowWorkspace(RowSorter.bytesFor(count));
  const { words } = workspace;
  const sorter = new RowSorter(workspace, count);
  for (let i = 0, at = sorter.rows >> 2; i < count; i++, at += 4) {
    words[at] = values[i];
    words[at + 1] = terms ? terms[i] : i;
  }
  const sorted = { values: new Int32Array(count), terms: new Int32Array(count) };
  for (let i = 0, at = sorter.sortBy(0).rows >> 2; i < count; i++, at += 4) {
    sorted.values[i] = words[at];
    sorted.terms[i] = words[at + 1];
  }
  returnWorkspace(workspace);
  return sorted;
}

function addStored({ tiers }: StoredDictionary, hashes: Int32Array, ids: number[], terms: number[]): void {
  const count = hashes.length;
  const byHash = sortPairs(hashes);
  const starts = new Float64Array(count);
  const ends = new Float64Array(count);
  for (const { cursor } of tiers) {
    cursor.probe([byHash.values], count, starts, ends);
    for (let i = 0; i < count; i++) {
      for (let row = starts[i]; row < ends[i]; row++) {
        ids.push(cursor.at(1, row));
        terms.push(byHash.terms[i]);
      }
    }
  }
}

function addNew(table: NewHashes, hashes: Int32Array, ids: number[], terms: number[]): void {
  const { slots } = table;
  for (let term = 0; term < hashes.length; term++) {
    if (term % PREFETCHED === 0) table.prefetch(hashes, term, Math.min(hashes.length, term + PREFETCHED));
    for (let at = table.first(hashes[term]); slots[at + 1] !== UNBOUND; at = table.next(at)) {
      if (slots[at] !== hashes[term]) continue;
      ids.push(slots[at + 1]);
      terms.push(term);
    }
  }
}

/** The ids of all terms that have one of the hashes. */
export function findCandidates(stored: StoredDictionary, newHashes: NewHashes, hashes: Int32Array): Sorted {
  const ids: number[] = [];
  const terms: number[] = [];
  if (stored.tiers.length > 0) addStored(stored, hashes, ids, terms);
  if (newHashes.size > 0) addNew(newHashes, hashes, ids, terms);
  return sortPairs(ids, terms);
}
