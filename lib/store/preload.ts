// Fills this thread's caches ahead of the first queries. A page costs tens of microseconds to read, check and find
// memory for, so a scan that is the first to touch an index would otherwise take ten times as long as the next.
import type { TermPage } from '../rdf/batch.js';
import { DICTIONARY_RANGES } from '../rdf/ids.js';
import { BLANK, IRI, LANG_STRING, STRING, TYPED } from '../rdf/terms.js';
import { StoredDictionary } from './dictionary/dictionary.js';
import { termCacheUse } from './dictionary/term-cache.js';
import type { Cursor, Snapshot } from './snapshot.js';
import { leafCacheUse } from './tree/leaf-cache.js';

/** No leaf of a bulk-built tree has fewer rows, so steps of this size miss none. */
const STRIDE = 256;
const PAGES_PER_STEP = 16;

function* touchLeaves(cursor: Cursor, size: number, share: number): Generator<void> {
  for (let position = 0, steps = 1; position < size && leafCacheUse() < share; position += STRIDE, steps++) {
    cursor.at(0, position);
    if (steps % (8 * PAGES_PER_STEP) === 0) yield;
  }
}

/**
 * Reads pages, the most used first, until all are cached or the caches are full to this share. It yields after about a
 * millisecond's work, and the snapshot must be held until it ends.
 */
export function* preload(
  { indexes, dictionary }: Snapshot,
  share: number,
  onTerms?: (page: TermPage) => void,
): Generator<void> {
  if (!(dictionary instanceof StoredDictionary)) return;
  for (const { cursor, size } of dictionary.tiers) yield* touchLeaves(cursor, size, share / 8);
  for (const index of [indexes.psog, indexes.posg, indexes.spog, indexes.opsg, indexes.gspo]) {
    yield* touchLeaves(index.cursor(), index.size, share);
  }
  for (const kind of [IRI, TYPED, BLANK, LANG_STRING, STRING] as const) {
    const [first] = DICTIONARY_RANGES[kind];
    for (let id = first, pages = 1; id < first + dictionary.counts[kind] && termCacheUse() < share; pages++) {
      const page = dictionary.page(id);
      onTerms?.(page);
      id += page.count;
      if (pages % PAGES_PER_STEP === 0) yield;
    }
  }
}
