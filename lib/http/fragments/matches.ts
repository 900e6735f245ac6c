// The quads that match a pattern: their exact number, and any page of them at the same cost as the first.
import { DEFAULT_GRAPH, UNBOUND } from '../../rdf/ids.js';
import type { Quad } from '../../rdf/terms.js';
import { CHUNK_ROWS, type Graph, type Range } from '../resources/graph.js';
import { DEFAULT_GRAPH_NAME, type Pattern } from './pattern.js';

export const PAGE_SIZE = 100;

/** Which graphs count: one by its id, each apart, or all merged so that a triple counts once. */
type Scope = number | 'each' | 'merged';

export interface Matches {
  total: number;
  quads: Quad[];
}

function rangesOf(graph: Graph, pattern: Pattern, scope: Scope): Range[] {
  const [s, p, o] = [pattern.subject, pattern.predicate, pattern.object].map((term) => term && graph.id(term));
  if (s !== undefined && p === undefined && o !== undefined) {
    // No index starts with subject and object, but a subject has few predicates.
    return graph.ids(graph.range('spog', s)).map((predicate) => graph.range('spog', s, predicate, o));
  }
  const key = [s, p, o].filter((id) => id !== undefined);
  const named = typeof scope === 'number' && scope !== DEFAULT_GRAPH;
  if (s !== undefined || key.length === 0)
    return [named ? graph.range('gspo', scope, ...key) : graph.range('spog', ...key)];
  return [graph.range(p === undefined ? 'opsg' : o === undefined ? 'psog' : 'posg', ...key)];
}

function quadAt(graph: Graph, { index }: Range, position: number): Quad {
  // An index's name spells the order of its columns.
  const [s, p, o, g] = [...'spog'].map((letter) => graph.cursor(index).at(index.indexOf(letter), position));
  const name = g === DEFAULT_GRAPH ? undefined : graph.term(g);
  return { subject: graph.term(s), predicate: graph.term(p), object: graph.term(o), graph: name };
}

/** Calls `take` with the position of each row that counts. Only needed where there are named graphs. */
function scan(graph: Graph, range: Range, scope: number | 'merged', take: (position: number) => void): void {
  const cursor = graph.cursor(range.index);
  const wanted = scope === 'merged' ? [0, 1, 2] : [3];
  const columns = wanted.map(() => new Int32Array(CHUNK_ROWS + 1));
  const [a, b, c] = columns;
  for (let from = range.start; from < range.end; from += CHUNK_ROWS) {
    graph.checkpoint();
    const length = Math.min(CHUNK_ROWS, range.end - from);
    columns.forEach((target, at) => {
      // Slot 0 carries the last row of the chunk before.
      target[0] = target[CHUNK_ROWS];
      cursor.read(wanted[at], from, from + length, target, 1);
    });
    for (let i = 1; i <= length; i++) {
      const counts = scope === 'merged' ? a[i] !== a[i - 1] || b[i] !== b[i - 1] || c[i] !== c[i - 1] : a[i] === scope;
      if (counts) take(from + i - 1);
    }
  }
}

/** With no graph in the pattern, `unbound` says how the graphs are taken. Pages are counted from 1. */
export function match(graph: Graph, pattern: Pattern, page: number, unbound: 'each' | 'merged'): Matches {
  const matches: Matches = { total: 0, quads: [] };
  let scope: Scope = unbound;
  if (pattern.graph === DEFAULT_GRAPH_NAME) scope = DEFAULT_GRAPH;
  else if (pattern.graph) {
    scope = graph.id(pattern.graph);
    if (scope === UNBOUND || !graph.hasNamedQuads) return matches;
  }
  const [first, end] = [(page - 1) * PAGE_SIZE, page * PAGE_SIZE];
  for (const range of rangesOf(graph, pattern, scope)) {
    if (graph.hasNamedQuads && scope !== 'each' && range.index !== 'gspo') {
      scan(graph, range, scope, (position) => {
        if (matches.total >= first && matches.total < end) matches.quads.push(quadAt(graph, range, position));
        matches.total++;
      });
      continue;
    }
    const shift = range.start - matches.total;
    for (let row = Math.max(range.start, first + shift); row < Math.min(range.end, end + shift); row++) {
      matches.quads.push(quadAt(graph, range, row));
    }
    matches.total += range.end - range.start;
  }
  return matches;
}
