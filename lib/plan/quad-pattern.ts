// A quad pattern as the store sees it: ids for its terms, the graphs that it covers, and how many quads it matches.
import { DEFAULT_GRAPH, UNBOUND } from '../rdf/ids.js';
import type { Term } from '../rdf/terms.js';
import { isVariable, type Slot, type Variable } from '../sparql/algebra.js';
import type { GraphScope, NodeOf } from './logical/nodes.js';
import type { GraphFilter, Place } from './plan.js';
import type { Statistics } from './statistics.js';
import type { Variables } from './variables.js';

export const SUBJECT = 0;
export const PREDICATE = 1;
export const OBJECT = 2;
export const GRAPH = 3;

export interface QuadPattern extends GraphFilter {
  /** Subject, predicate, object and graph. */
  readonly places: readonly Place[];
  readonly variables: Variables;
  readonly rows: number;
  /** For each place, how many values it takes. */
  readonly domains: readonly number[];
}

export interface ResolvedScope extends GraphFilter {
  readonly graph: Place;
  /** The share of the store's quads that it covers. */
  readonly share: number;
}

const EVERYTHING: ResolvedScope = { graph: null, graphs: 'any', merge: false, share: 1 };

/** Undefined if the scope holds no quads. A scope that holds them all needs no checks. */
export function resolveScope(scope: GraphScope, statistics: Statistics): ResolvedScope | undefined {
  const { spog, gspo } = statistics.snapshot.indexes;
  const sizeOf = (graph: number): number =>
    graph === DEFAULT_GRAPH ? spog.size - gspo.size : statistics.count('gspo', [graph]);
  const idsOf = (terms: readonly Term[]): number[] =>
    [...new Set(terms)].map((term) => statistics.id(term)).filter((id) => id !== UNBOUND && sizeOf(id) > 0);
  const shareOf = (ids: readonly number[]): number => ids.reduce((sum, id) => sum + sizeOf(id), 0) / spog.size;

  function merged(ids: readonly number[]): ResolvedScope | undefined {
    const share = shareOf(ids);
    if (!(share > 0)) return undefined;
    if (ids.length > 1) return { graph: null, graphs: ids, merge: true, share };
    return share === 1 ? EVERYTHING : { graph: ids[0], graphs: 'any', merge: false, share };
  }

  if (scope.type === 'default') return gspo.size === 0 ? EVERYTHING : merged([DEFAULT_GRAPH]);
  if (scope.type === 'merge') {
    if (scope.among) return merged(idsOf(scope.among));
    const filled = statistics.cursor('gspo').distinct(0, gspo.size, 1) + (spog.size > gspo.size ? 1 : 0);
    return filled <= 1 ? EVERYTHING : { ...EVERYTHING, merge: true };
  }
  const { name, among } = scope;
  if (!isVariable(name)) return among && !among.includes(name) ? undefined : merged(idsOf([name]));
  const ids = among && idsOf(among);
  const share = ids ? shareOf(ids) : gspo.size / spog.size;
  return share > 0 ? { graph: name, graphs: share === 1 ? 'any' : (ids ?? 'named'), merge: false, share } : undefined;
}

/** Undefined if the pattern certainly matches nothing. */
export function resolveQuad(node: NodeOf<'quad'>, statistics: Statistics): QuadPattern | undefined {
  const scope = resolveScope(node.graph, statistics);
  const place = (slot: Slot): Place => (isVariable(slot) ? slot : statistics.id(slot));
  const places = [place(node.subject), place(node.predicate), place(node.object)];
  if (!scope || places.includes(UNBOUND)) return undefined;
  const matches = countTriples(places, statistics);
  if (matches === 0) return undefined;

  const rows = Math.max(matches * scope.share, Math.min(matches, 1));
  const domains = [rows, rows, rows, 1];
  const free = places.filter((value) => typeof value === 'string').length;
  if (free > 1) {
    const predicate = places[PREDICATE];
    const profile = typeof predicate === 'number' ? statistics.predicate(predicate) : statistics.store();
    domains[SUBJECT] = Math.min(rows, profile.subjects);
    domains[OBJECT] = Math.min(rows, profile.objects);
    if (typeof predicate !== 'number') domains[PREDICATE] = Math.min(rows, statistics.store().predicates);
  }
  if (typeof scope.graph === 'string') domains[GRAPH] = Math.min(rows, statistics.snapshot.graphs().length);
  places.push(scope.graph);
  return { places, variables: node.variables, graphs: scope.graphs, merge: scope.merge, rows, domains };
}

/** How many quads, in any graph, have the ids among these places. With only a subject and an object, at most that. */
export function countTriples([s, p, o]: readonly Place[], statistics: Statistics): number {
  if (typeof s === 'number') {
    if (typeof p === 'number') return statistics.count('spog', typeof o === 'number' ? [s, p, o] : [s, p]);
    const rows = statistics.count('spog', [s]);
    return typeof o === 'number' ? Math.min(rows, statistics.count('opsg', [o]), 2) : rows;
  }
  if (typeof p === 'number')
    return typeof o === 'number' ? statistics.count('posg', [p, o]) : statistics.predicate(p).rows;
  return typeof o === 'number' ? statistics.count('opsg', [o]) : statistics.snapshot.indexes.spog.size;
}

export function domainIn(pattern: QuadPattern, variable: Variable): number {
  const place = pattern.places.indexOf(variable);
  return place < 0 ? Infinity : pattern.domains[place];
}
