// A snapshot as the site reads it: all its graphs merged into one, by ranges of the indexes. The graph is the last
// column, so a triple that is in several graphs is a run of neighbouring rows.
import type { QueryOptions } from '../../engine/answer.js';
import { UNBOUND } from '../../rdf/ids.js';
import type { Term } from '../../rdf/terms.js';
import type { Cursor, IndexName, Snapshot } from '../../store/snapshot.js';

export const CHUNK_ROWS = 8192;
const TRIPLE_COLUMNS = [0, 1, 2];

/** The rows of an index from `start` up to `end`, which agree in their first `depth` columns. */
export interface Range {
  index: IndexName;
  depth: number;
  start: number;
  end: number;
}

/** The rows of a range that have one id in the next column. */
export interface Group extends Range {
  id: number;
}

export class Graph {
  readonly hasNamedQuads: boolean;
  readonly memoryLimit: number;
  readonly checkpoint: () => void;
  readonly #cursors = new Map<IndexName, Cursor>();
  readonly #ids = new Map<Term, number>();

  constructor(
    readonly snapshot: Snapshot,
    { checkpoint = () => {}, memoryLimit = Infinity }: QueryOptions,
  ) {
    this.hasNamedQuads = snapshot.indexes.gspo.size > 0;
    this.memoryLimit = memoryLimit;
    this.checkpoint = checkpoint;
  }

  /** UNBOUND, which matches nothing, for a term that the store lacks. */
  id(term: Term): number {
    let id = this.#ids.get(term);
    if (id === undefined) this.#ids.set(term, (id = this.snapshot.dictionary.lookup(term)));
    return id;
  }

  term(id: number): Term {
    return this.snapshot.dictionary.term(id);
  }

  cursor(index: IndexName): Cursor {
    let cursor = this.#cursors.get(index);
    if (!cursor) this.#cursors.set(index, (cursor = this.snapshot.indexes[index].cursor()));
    return cursor;
  }

  range(index: IndexName, ...key: number[]): Range {
    const depth = key.length;
    if (depth === 0) return { index, depth, start: 0, end: this.snapshot.indexes[index].size };
    if (key.includes(UNBOUND)) return { index, depth, start: 0, end: 0 };
    const [cursor, ids] = [this.cursor(index), Int32Array.from(key)];
    return { index, depth, start: cursor.lowerBound(ids, depth), end: cursor.upperBound(ids, depth) };
  }

  /** How many rows have a subject below an id. */
  rowsBefore(subject: number): number {
    return this.cursor('spog').lowerBound(Int32Array.of(subject), 1);
  }

  isSubject(term: Term): boolean {
    const { start, end } = this.range('spog', this.id(term));
    return end > start;
  }

  /** Costs a descent for each group, however large it is. */
  *groups({ index, depth, start, end }: Range): Generator<Group> {
    const cursor = this.cursor(index);
    const key = new Int32Array(depth + 1);
    for (let position = start; position < end;) {
      this.checkpoint();
      for (let column = 0; column <= depth; column++) key[column] = cursor.at(column, position);
      const next = cursor.upperBound(key, depth + 1);
      yield { index, depth: depth + 1, id: key[depth], start: position, end: next };
      position = next;
    }
  }

  /** The first distinct ids in the column after a range's key. */
  ids(range: Range, limit = Infinity): number[] {
    const ids: number[] = [];
    if (limit > 0) for (const { id } of this.groups(range)) if (ids.push(id) >= limit) break;
    return ids;
  }

  objects(subject: Term, predicate: Term, limit: number): Term[] {
    return this.ids(this.range('spog', this.id(subject), this.id(predicate)), limit).map((id) => this.term(id));
  }

  /** The distinct triples in a range of any index but gspo. */
  countTriples({ index, start, end }: Range): number {
    if (!this.hasNamedQuads || end - start < 2) return end - start;
    const cursor = this.cursor(index);
    const columns = TRIPLE_COLUMNS.map(() => new Int32Array(Math.min(CHUNK_ROWS + 1, end - start)));
    const [a, b, c] = columns;
    let count = 1;
    // Chunks overlap by one row, so that every row meets the one before it.
    for (let from = start; from < end - 1; from += CHUNK_ROWS) {
      this.checkpoint();
      const length = Math.min(CHUNK_ROWS + 1, end - from);
      columns.forEach((target, column) => cursor.read(column, from, from + length, target, 0));
      for (let i = 1; i < length; i++) if (c[i] !== c[i - 1] || b[i] !== b[i - 1] || a[i] !== a[i - 1]) count++;
    }
    return count;
  }

  /** The distinct ids in the column after a key of at most one id. */
  countGroups({ index, depth, start, end }: Range): number {
    return start < end ? this.cursor(index).distinct(start, end, depth === 0 ? 1 : 2) : 0;
  }
}

/** Keeps what `compute` gives until it is asked about another version of the store. */
export function perVersion<T>(compute: (graph: Graph) => T): (graph: Graph) => T {
  const kept = new WeakMap<object, { version: number; value: T }>();
  return (graph) => {
    const { version, dictionary } = graph.snapshot;
    let entry = kept.get(dictionary.identity);
    if (entry?.version !== version) kept.set(dictionary.identity, (entry = { version, value: compute(graph) }));
    return entry.value;
  };
}
