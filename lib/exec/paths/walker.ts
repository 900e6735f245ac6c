// Evaluates a property path on sets of nodes. A closure advances a whole frontier at a time, and a bitmap keeps it
// from visiting a node twice. https://www.w3.org/TR/sparql11-query/#PropertyPathPatterns
import type { PathWalk } from '../../plan/plan.js';
import { DEFAULT_GRAPH, UNBOUND } from '../../rdf/ids.js';
import type { Path } from '../../sparql/algebra.js';
import type { ExecutionContext } from '../context.js';
import { ANY_LINK, Edges } from './edges.js';
import { NodeSet } from './node-set.js';

/** A frontier of this many nodes is worth sorting before it is looked up. */
const WORTH_SORTING = 64;

export class Walker {
  readonly edges: Edges;
  readonly #path: Path;
  readonly #context: ExecutionContext;
  readonly #result: NodeSet;
  readonly #spare: NodeSet[] = [];
  readonly #start = new Int32Array(1);
  #goal = UNBOUND;
  /** The graph of the last walk. */
  #graph = DEFAULT_GRAPH;

  constructor(walk: PathWalk, context: ExecutionContext) {
    this.edges = new Edges(walk, context);
    this.#path = walk.path;
    this.#context = context;
    this.#result = new NodeSet(context.memory);
  }

  /** The nodes that the path reaches from one, valid until the next call. With a goal, it may stop on reaching that. */
  reach(start: number, goal: number): NodeSet {
    // A start that comes again with another goal is walked to the end, which settles all the goals that follow.
    const again = start === this.#start[0] && this.edges.graph === this.#graph;
    if (again && (!this.#result.has(this.#goal) || this.#result.has(goal))) return this.#result;
    this.#result.clear();
    this.#goal = again ? UNBOUND : goal;
    this.#start[0] = start;
    this.#graph = this.edges.graph;
    this.#collect(this.#path, false, this.#start, this.#result);
    return this.#result;
  }

  /** Every node of the graph from which the path might reach something, valid until the next call. */
  starts(): NodeSet {
    this.#start[0] = UNBOUND;
    this.#result.clear();
    this.#collectStarts(this.#path, false, this.#result);
    return this.#result;
  }

  release(): void {
    for (const held of [this.edges, this.#result, ...this.#spare]) held.release();
  }

  #collect(path: Path, backward: boolean, from: Int32Array, reached: NodeSet): void {
    switch (path.type) {
      case 'link':
      case 'negated':
        return this.edges.follow(path, backward, from, reached);
      case 'inverse':
        return this.#collect(path.path, !backward, from, reached);
      case 'alternative':
        for (const branch of path.paths) this.#collect(branch, backward, from, reached);
        return;
      case 'sequence':
        return this.#collectSequence(backward ? path.paths.toReversed() : path.paths, backward, from, reached);
      case 'zeroOrOne':
        reached.add(from, from.length);
        return this.#collect(path.path, backward, from, reached);
      case 'zeroOrMore':
      case 'oneOrMore': {
        // Nodes that are there already must not stop this closure, so it then needs a set of its own.
        const visited = reached.size === 0 ? reached : this.#borrow();
        if (path.type === 'zeroOrMore') visited.add(from, from.length);
        for (let frontier = from; frontier.length > 0 && !this.#result.has(this.#goal);) {
          const known = visited.size;
          this.#collect(path.path, backward, frontier, visited);
          frontier = visited.since(known);
          if (frontier.length >= WORTH_SORTING) frontier.sort();
        }
        if (visited === reached) return;
        reached.add(visited.since(0), visited.size);
        return this.#giveBack(visited);
      }
    }
  }

  #collectSequence(steps: readonly Path[], backward: boolean, from: Int32Array, reached: NodeSet): void {
    let stops: NodeSet | undefined;
    for (const [i, step] of steps.entries()) {
      const next = i === steps.length - 1 ? reached : this.#borrow();
      this.#collect(step, backward, stops ? stops.since(0) : from, next);
      if (stops) this.#giveBack(stops);
      stops = next;
    }
  }

  #collectStarts(path: Path, backward: boolean, starts: NodeSet): void {
    switch (path.type) {
      case 'link':
      case 'negated':
        return this.edges.origins(path, backward, starts);
      case 'inverse':
      case 'oneOrMore':
        return this.#collectStarts(path.path, backward !== (path.type === 'inverse'), starts);
      case 'alternative':
        for (const branch of path.paths) this.#collectStarts(branch, backward, starts);
        return;
      case 'sequence':
        return this.#collectStarts(path.paths[backward ? path.paths.length - 1 : 0], backward, starts);
      case 'zeroOrOne':
      case 'zeroOrMore':
        this.edges.origins(ANY_LINK, false, starts);
        return this.edges.origins(ANY_LINK, true, starts);
    }
  }

  #borrow(): NodeSet {
    return this.#spare.pop() ?? new NodeSet(this.#context.memory);
  }

  #giveBack(set: NodeSet): void {
    set.clear();
    this.#spare.push(set);
  }
}
