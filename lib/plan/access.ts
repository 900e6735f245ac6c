// The ways to look a quad pattern up: by S, SP, SPO, P, PS, PO, O, OP or G, or by reading a whole index.
import { DEFAULT_GRAPH } from '../rdf/ids.js';
import type { IndexName } from '../store/snapshot.js';
import type { Access, Place } from './plan.js';
import { countTriples, GRAPH, OBJECT, PREDICATE, type QuadPattern, SUBJECT } from './quad-pattern.js';
import type { Statistics } from './statistics.js';
import type { Variables } from './variables.js';

const COLUMNS: Readonly<Record<IndexName, readonly number[]>> = {
  spog: [SUBJECT, PREDICATE, OBJECT, GRAPH],
  psog: [PREDICATE, SUBJECT, OBJECT, GRAPH],
  posg: [PREDICATE, OBJECT, SUBJECT, GRAPH],
  opsg: [OBJECT, PREDICATE, SUBJECT, GRAPH],
  gspo: [GRAPH, SUBJECT, PREDICATE, OBJECT],
};

/** The indexes worth trying, by which of subject (4), predicate (2) and object (1) are known. */
const CANDIDATES: readonly (readonly IndexName[])[] = [
  ['spog', 'psog', 'opsg'],
  ['opsg'],
  ['psog', 'posg'],
  ['posg'],
  ['spog'],
  ['spog', 'opsg'],
  ['psog'],
  ['psog', 'posg'],
];

function isKnown(place: Place, bound: Variables): boolean {
  return typeof place === 'number' || (place !== null && bound.includes(place));
}

export function accessBy(
  index: IndexName,
  pattern: Pick<QuadPattern, 'places' | 'graphs' | 'merge'>,
  bound: Variables,
): Access {
  const places = COLUMNS[index].map((column) => pattern.places[column]);
  let prefix = 0;
  while (prefix < places.length && isKnown(places[prefix], bound)) prefix++;
  const graphs = index === 'gspo' && pattern.graphs === 'named' ? 'any' : pattern.graphs;
  let exact = graphs === 'any' && !pattern.merge;
  for (let column = prefix; column < places.length && exact; column++) {
    const place = places[column];
    exact = place === null || (!isKnown(place, bound) && places.indexOf(place) === column);
  }
  return { index, places, prefix, graphs, merge: pattern.merge, exact };
}

/** The accesses that make the most of the pattern's ids and of the `bound` variables. */
export function accessesFor(pattern: QuadPattern, bound: Variables): Access[] {
  const [subject, predicate, object, graph] = pattern.places;
  const known =
    (isKnown(subject, bound) ? 4 : 0) + (isKnown(predicate, bound) ? 2 : 0) + (isKnown(object, bound) ? 1 : 0);
  // Everything about one subject lies in one leaf of SPOG, which the patterns of a star then share.
  const indexes = typeof subject === 'number' && known >= 6 ? CANDIDATES[4] : CANDIDATES[known];
  const accesses = indexes.map((index) => accessBy(index, pattern, bound));
  if (graph !== null && graph !== DEFAULT_GRAPH) accesses.push(accessBy('gspo', pattern, bound));
  return accesses;
}

export function prefixIds({ places, prefix }: Access): number[] {
  return places.slice(0, prefix).filter((place) => typeof place === 'number');
}

/** The variables that an access looks up, in the index's order. */
export function keysOf({ places, prefix }: Access): Variables {
  return places.slice(0, prefix).filter((place) => typeof place === 'string');
}

/** The variables by which the rows of one looked-up range are sorted. */
export function orderOf({ places, prefix }: Access): Variables {
  return places.filter(
    (place, column): place is Variables[number] =>
      column >= prefix && typeof place === 'string' && places.indexOf(place) === column,
  );
}

/** How many rows the access would read if it looked up every value of its keys. */
export function rowsRead(access: Access, pattern: QuadPattern, statistics: Statistics): number {
  if (access.exact) return pattern.rows;
  const columns = COLUMNS[access.index];
  const used = pattern.places.map((place, position) => (columns.indexOf(position) < access.prefix ? place : null));
  const rows = countTriples(used, statistics);
  if (access.index !== 'gspo') return rows;
  const { spog, gspo } = statistics.snapshot.indexes;
  const graph = used[GRAPH];
  const inGraph = typeof graph === 'number' ? statistics.count('gspo', [graph]) : gspo.size;
  return Math.max(pattern.rows, (rows * inGraph) / spog.size);
}
