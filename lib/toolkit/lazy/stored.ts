// The triples of a database, read from its indexes in the calling thread, so that a step along a link needs no await.
// Each read sees the latest commit.
import { countMatches, forEachMatch, type QuadFilter, readMatches } from '../../engine/tasks/matches.js';
import { partsOfTrefoil, type Trefoil } from '../../engine/trefoil.js';
import type { Quad, Term } from '../../rdf/terms.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Pattern, Scope, Triples } from './triples.js';

/** Most reads want one triple, so pages start small. */
const FIRST_PAGE = 2;
const LARGEST_PAGE = 2048;

// Across graphs, matches come from an index with the graph last. So a triple that is in several is a run of them.
function countMerged(snapshot: Snapshot, filter: QuadFilter): number {
  let [count, last] = [0, [0, 0, 0]];
  forEachMatch(snapshot, filter, {}, (s, p, o) => {
    if (s !== last[0] || p !== last[1] || o !== last[2]) count++;
    last = [s, p, o];
  });
  return count;
}

export async function storedTriples(db: Trefoil, scope: Scope): Promise<Triples> {
  const backend = partsOfTrefoil(db);
  const reader = await backend.reader();
  const { versions } = backend.database.writer;
  const graph = scope === 'all' ? undefined : (scope ?? 'default');

  /** Nothing is released while synchronous code runs, so this needs no hold. */
  function latest(): Snapshot {
    backend.checkOpen();
    return reader.snapshot(versions.latest);
  }

  function* match(pattern: Pattern): Generator<Quad> {
    const filter = [pattern.subject, pattern.predicate, pattern.object, graph] as const;
    const snapshot = latest();
    const root = versions.hold();
    try {
      let last: Quad | undefined;
      let from: number | undefined;
      for (let limit = FIRST_PAGE; ; limit = Math.min(4 * limit, LARGEST_PAGE)) {
        const { terms, next } = readMatches(snapshot, { filter, from, limit }, {});
        for (let i = 0; i < terms.length; i += 4) {
          const [subject, predicate, object] = terms.slice(i, i + 3) as Term[];
          if (subject === last?.subject && predicate === last.predicate && object === last.object) continue;
          yield (last = { subject, predicate, object });
          backend.checkOpen();
        }
        if ((from = next) === undefined) return;
      }
    } finally {
      versions.release(root);
    }
  }

  function count(): number {
    const snapshot = latest();
    const filter = [undefined, undefined, undefined, graph] as const;
    const mayRepeat = scope === 'all' && snapshot.indexes.gspo.size > 0;
    return mayRepeat ? countMerged(snapshot, filter) : countMatches(snapshot, filter, {});
  }

  return { prefixes: () => latest().prefixes, match, count };
}
