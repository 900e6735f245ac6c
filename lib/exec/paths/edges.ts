// Follows single edges of one graph, for many nodes at a time.
import type { PathWalk, Place } from '../../plan/plan.js';
import { DEFAULT_GRAPH } from '../../rdf/ids.js';
import type { Path, Variable } from '../../sparql/algebra.js';
import type { Cursor, IndexName } from '../../store/snapshot.js';
import { Buffers } from '../buffers.js';
import type { ExecutionContext } from '../context.js';
import { QuadReader } from '../quad-reader.js';
import type { NodeSet } from './node-set.js';

export type Link = Extract<Path, { type: 'link' | 'negated' }>;

/** Any edge at all. */
export const ANY_LINK: Link = { type: 'negated', iris: [] };

/** One index, read for one end of its quads. */
interface Route {
  readonly cursor: Cursor;
  readonly reader: QuadReader;
  /** Whether the reader's last column is the predicate, which has to be checked. */
  readonly checksPredicate: boolean;
}

export class Edges {
  /** Where the walk's graph is a variable, its current value. */
  graph = DEFAULT_GRAPH;
  readonly #walk: PathWalk;
  readonly #context: ExecutionContext;
  readonly #buffers = new Buffers();
  readonly #starts = this.#buffers.positions();
  readonly #ends = this.#buffers.positions();
  readonly #constants = this.#buffers.ids();
  readonly #routes = new Map<string, Route>();
  readonly #predicates = new Map<Link, readonly number[]>();

  constructor(walk: PathWalk, context: ExecutionContext) {
    this.#walk = walk;
    this.#context = context;
  }

  /** Adds the nodes that are one edge from any of these. */
  follow(link: Link, backward: boolean, nodes: Int32Array, reached: NodeSet): void {
    const named = link.type === 'link';
    const route = this.#route(
      named ? (backward ? 'posg' : 'psog') : backward ? 'opsg' : 'spog',
      backward ? '?s' : '?o',
      !named,
    );
    for (let start = 0; start < nodes.length; start += this.#context.batchSize) {
      const count = Math.min(this.#context.batchSize, nodes.length - start);
      const keys = start === 0 ? nodes : nodes.subarray(start);
      if (named) this.#constants.fill(this.#predicatesOf(link)[0], 0, count);
      route.cursor.probe(named ? [this.#constants, keys] : [keys], count, this.#starts, this.#ends);
      this.#read(route, count, link, reached);
    }
  }

  /** Adds the nodes that such an edge leaves from. */
  origins(link: Link, backward: boolean, reached: NodeSet): void {
    const { graph } = this.#walk;
    const inOneGraph = graph !== null && graph !== DEFAULT_GRAPH;
    const byPredicate = !inOneGraph && link.type === 'link';
    const route = this.#route(inOneGraph ? 'gspo' : 'psog', backward ? '?o' : '?s', !byPredicate);
    this.#constants[0] =
      typeof graph === 'string' ? this.graph : byPredicate ? this.#predicatesOf(link)[0] : Number(graph);
    const length = inOneGraph || byPredicate ? 1 : 0;
    this.#starts[0] = route.cursor.lowerBound(this.#constants, length);
    this.#ends[0] = route.cursor.upperBound(this.#constants, length);
    this.#read(route, 1, link, reached);
  }

  /** Whether a node is the subject or the object of any quad in the graph. */
  touches(node: number): boolean {
    return (['spog', 'opsg'] as const).some((index) => {
      const route = this.#route(index, '?s', false);
      this.#constants[0] = node;
      route.cursor.probe([this.#constants], 1, this.#starts, this.#ends);
      route.reader.begin(this.#starts, this.#ends, 1);
      for (let limit = 1; !route.reader.done; limit = Math.min(8 * limit, this.#context.batchSize)) {
        if (this.#keepWanted(route, ANY_LINK, route.reader.read(limit)) > 0) return true;
      }
      return false;
    });
  }

  release(): void {
    this.#buffers.release();
  }

  #read(route: Route, ranges: number, link: Link, reached: NodeSet): void {
    const { reader } = route;
    for (reader.begin(this.#starts, this.#ends, ranges); !reader.done; this.#context.checkpoint()) {
      reached.add(reader.columns[0], this.#keepWanted(route, link, reader.read(this.#context.batchSize)));
    }
  }

  /** Moves the nodes of the edges with the right graph and predicate to the front, and counts them. */
  #keepWanted({ reader: { columns }, checksPredicate }: Route, link: Link, count: number): number {
    const checksGraph = typeof this.#walk.graph === 'string';
    if (!checksGraph && !checksPredicate) return count;
    const [nodes, graphs] = columns;
    const predicates = columns[columns.length - 1];
    const listed = this.#predicatesOf(link);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (checksGraph && graphs[i] !== this.graph) continue;
      if (!checksPredicate || listed.includes(predicates[i]) === (link.type === 'link')) nodes[kept++] = nodes[i];
    }
    return kept;
  }

  #predicatesOf(link: Link): readonly number[] {
    let ids = this.#predicates.get(link);
    if (!ids)
      this.#predicates.set(
        link,
        (ids = (link.type === 'link' ? [link.iri] : link.iris).map((iri) => this.#context.terms.id(iri))),
      );
    return ids;
  }

  #route(index: IndexName, end: '?s' | '?o', checksPredicate: boolean): Route {
    const key = `${index}${end}${checksPredicate}`;
    let route = this.#routes.get(key);
    if (route) return route;
    const { graph, graphs } = this.#walk;
    const variables: Variable[] = [end];
    if (typeof graph === 'string') variables.push('?g');
    if (checksPredicate) variables.push('?p');
    // An index's name spells its columns. Nodes are collected in a set, so graphs need no merging.
    const places = [...index].map((letter): Place =>
      letter === 'g' && typeof graph !== 'string' ? graph : `?${letter}`,
    );
    const cursor = this.#context.snapshot.indexes[index].cursor();
    const reader = new QuadReader(
      cursor,
      { index, places, prefix: 0, graphs, merge: false, exact: false },
      variables,
      this.#buffers,
    );
    this.#routes.set(key, (route = { cursor, reader, checksPredicate }));
    return route;
  }
}
