// What the store holds, in counts from its indexes. The home page, the editor and VoID all draw on it.
import { TYPE } from '../../rdf/standard-terms.js';
import type { Term } from '../../rdf/terms.js';
import { type Graph, type Range, perVersion } from '../resources/graph.js';

/** How many classes, and how many properties, are listed. */
const MOST_PARTITIONS = 1000;

export interface Partition {
  term: Term;
  /** The members of a class, or the triples of a property. */
  count: number;
}

export interface Partitions {
  total: number;
  /** The largest first. */
  largest: Partition[];
}

export interface Summary {
  triples: number;
  subjects: number;
  classes: Partitions;
  properties: Partitions;
}

function partitionsOf(graph: Graph, range: Range): Partitions {
  let total = 0;
  let kept: { id: number; count: number }[] = [];
  const trim = (): void => {
    kept = kept.sort((a, b) => b.count - a.count).slice(0, MOST_PARTITIONS);
  };
  for (const group of graph.groups(range)) {
    total++;
    if (kept.push({ id: group.id, count: graph.countTriples(group) }) > 4 * MOST_PARTITIONS) trim();
  }
  trim();
  return { total, largest: kept.map(({ id, count }) => ({ term: graph.term(id), count })) };
}

export const summarise = perVersion((graph): Summary => ({
  triples: graph.countTriples(graph.range('spog')),
  subjects: graph.countGroups(graph.range('spog')),
  classes: partitionsOf(graph, graph.range('posg', graph.id(TYPE))),
  properties: partitionsOf(graph, graph.range('psog')),
}));
