// What a thread does with a quad pattern. Matches are read a page at a time, by their position in an index, so that
// no worker is kept waiting by a program that has many of them open.
import { DEFAULT_GRAPH, UNBOUND } from '../../rdf/ids.js';
import type { Quad, Term } from '../../rdf/terms.js';
import { INDEX_NAMES } from '../../store/root.js';
import type { IndexName, Snapshot } from '../../store/snapshot.js';
import type { QueryOptions } from '../answer.js';

/** Undefined matches anything. A term that no store can hold is `impossible`. */
export type QuadFilter = readonly [subject: Wanted, predicate: Wanted, object: Wanted, graph: Wanted];
export type Wanted = Term | 'default' | 'impossible' | undefined;

export interface Page {
  /** Subject, predicate, object and graph, quad after quad. */
  readonly terms: readonly Quad['graph'][];
  /** Where the next page starts, unless this is the last. */
  readonly next?: number;
}

/** The rows of an index that hold all matches. */
interface Range {
  readonly index: IndexName;
  readonly start: number;
  readonly end: number;
  /** What the rows still have to be tested for. */
  readonly tests: readonly { position: number; id: number }[];
}

const NOTHING: Range = { index: 'spog', start: 0, end: 0, tests: [] };
const GRAPH = 3;
const ROWS_PER_STEP = 4096;

/** An index's name spells the order of its columns. */
function positionsOf(index: IndexName): number[] {
  return [...index].map((letter) => 'spog'.indexOf(letter));
}

function rangeOf({ dictionary, indexes }: Snapshot, filter: QuadFilter): Range {
  const ids: (number | undefined)[] = [];
  for (const [position, wanted] of filter.entries()) {
    if (wanted === undefined) continue;
    if (wanted === 'default' && position === GRAPH) {
      if (indexes.gspo.size === indexes.spog.size) return NOTHING;
      if (indexes.gspo.size > 0) ids[GRAPH] = DEFAULT_GRAPH;
      continue;
    }
    ids[position] = wanted === 'default' || wanted === 'impossible' ? UNBOUND : dictionary.lookup(wanted);
    if (ids[position] === UNBOUND) return NOTHING;
  }
  const accesses = INDEX_NAMES.filter((index) => index !== 'gspo' || ids[GRAPH]).map((index) => {
    const known = positionsOf(index).map((position) => ({ position, id: ids[position] }));
    const length = [...known, { id: undefined }].findIndex(({ id }) => id === undefined);
    const key = Int32Array.from(known, ({ id }) => id ?? 0);
    const tests = known.slice(length).flatMap(({ position, id }) => (id === undefined ? [] : { position, id }));
    return { index, key, length, tests };
  });
  const exact = accesses.find(({ tests }) => tests.length === 0);
  const ranges = (exact ? [exact] : accesses).map(({ index, key, length, tests }): Range => {
    if (length === 0) return { index, start: 0, end: indexes[index].size, tests };
    const cursor = indexes[index].cursor();
    return { index, start: cursor.lowerBound(key, length), end: cursor.upperBound(key, length), tests };
  });
  return ranges.reduce((best, range) => (range.end - range.start < best.end - best.start ? range : best));
}

/** Visits matches until `take` returns true, and gives the position after that one. */
function scan(
  { indexes }: Snapshot,
  { index, start, end, tests }: Range,
  { checkpoint }: QueryOptions,
  take: (subject: number, predicate: number, object: number, graph: number) => unknown,
): number {
  const cursor = indexes[index].cursor();
  const positions = positionsOf(index);
  const columns = positions.map(() => new Int32Array(Math.min(ROWS_PER_STEP, end - start)));
  const [s, p, o, g] = columns;
  for (let from = start; from < end; from += ROWS_PER_STEP) {
    checkpoint?.();
    const count = Math.min(ROWS_PER_STEP, end - from);
    positions.forEach((position, column) => cursor.read(column, from, from + count, columns[position], 0));
    rows: for (let i = 0; i < count; i++) {
      for (const { position, id } of tests) if (columns[position][i] !== id) continue rows;
      if (take(s[i], p[i], o[i], g[i]) === true) return from + i + 1;
    }
  }
  return end;
}

export function forEachMatch(
  snapshot: Snapshot,
  filter: QuadFilter,
  options: QueryOptions,
  take: (subject: number, predicate: number, object: number, graph: number) => void,
): void {
  scan(snapshot, rangeOf(snapshot, filter), options, take);
}

export function countMatches(snapshot: Snapshot, filter: QuadFilter, options: QueryOptions): number {
  const range = rangeOf(snapshot, filter);
  const { spog, gspo } = snapshot.indexes;
  if (range.tests.length === 0) return range.end - range.start;
  if (filter[GRAPH] === 'default' && filter.slice(0, GRAPH).every((wanted) => !wanted)) return spog.size - gspo.size;
  let count = 0;
  scan(snapshot, range, options, () => count++);
  return count;
}

/** `from` is the `next` of the page before, from the same snapshot. */
export function readMatches(
  snapshot: Snapshot,
  { filter, from, limit }: { filter: QuadFilter; from?: number; limit: number },
  options: QueryOptions,
): Page {
  const { dictionary } = snapshot;
  const range = rangeOf(snapshot, filter);
  const terms: Quad['graph'][] = [];
  const next = scan(snapshot, { ...range, start: from ?? range.start }, options, (s, p, o, g) => {
    const graph = g === DEFAULT_GRAPH ? undefined : dictionary.term(g);
    return terms.push(dictionary.term(s), dictionary.term(p), dictionary.term(o), graph) === 4 * limit;
  });
  return { terms, next: next < range.end ? next : undefined };
}

export function listGraphs(snapshot: Snapshot): Term[] {
  return Array.from(snapshot.graphs(), (id) => snapshot.dictionary.term(id));
}
