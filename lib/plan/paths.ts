// Plans a closure over a property path. It is walked from an end that is known, and if both or neither are, from the
// end that is expected to reach fewer nodes.
import { UNBOUND } from '../rdf/ids.js';
import { isVariable, type Path, type Slot } from '../sparql/algebra.js';
import type { Needs, Planner } from './context.js';
import * as costs from './costs.js';
import { join, namedGraphs, type Node, type NodeOf, UNIT } from './logical/nodes.js';
import { matchesAnyTerm, matchesZeroLength } from './logical/path-shapes.js';
import { EMPTY_PLAN, unaryPlan } from './make-plan.js';
import type { PathWalk, Plan } from './plan.js';
import { resolveScope } from './quad-pattern.js';
import type { PredicateProfile, Statistics } from './statistics.js';
import { common, unite, variablesAmong } from './variables.js';

/** How deep a hierarchy is taken to be, where each node has about one edge. */
const TYPICAL_DEPTH = 4;

/** The edges that a path may follow, as if they had one predicate. */
function edgesOf(path: Path, statistics: Statistics): PredicateProfile {
  switch (path.type) {
    case 'link': {
      const id = statistics.id(path.iri);
      return id === UNBOUND ? { rows: 0, subjects: 0, objects: 0 } : statistics.predicate(id);
    }
    case 'negated':
      return statistics.store();
    case 'inverse': {
      const { rows, subjects, objects } = edgesOf(path.path, statistics);
      return { rows, subjects: objects, objects: subjects };
    }
    case 'sequence':
    case 'alternative':
      return path.paths
        .map((part) => edgesOf(part, statistics))
        .reduce((a, b) => ({
          rows: a.rows + b.rows,
          subjects: a.subjects + b.subjects,
          objects: a.objects + b.objects,
        }));
    default:
      return edgesOf(path.path, statistics);
  }
}

/** The rows that give the path its graph, one for each graph that it is to be walked in. */
function graphRows({ graph }: NodeOf<'path'>): Node {
  return graph.type === 'named' ? namedGraphs(graph.name, graph.among) : UNIT;
}

/** `given` binds some of the path's variables in every row. */
export function planPath(node: NodeOf<'path'>, given: Node, needs: Needs, planner: Planner): readonly Plan[] {
  const [input] = planner.plan(join([given, graphRows(node)]), {
    variables: unite(needs.variables, node.variables),
    duplicates: true,
  });
  if (input === EMPTY_PLAN) return [input];
  const scope = resolveScope(node.graph, planner.statistics) ?? { graph: null, graphs: [], merge: false };
  const walk = (path: Path): PathWalk => ({ path, graph: scope.graph, graphs: scope.graphs, merge: scope.merge });
  return [
    planWalk(input, node.subject, walk(node.path), node.object, needs, planner),
    planWalk(input, node.object, walk({ type: 'inverse', path: node.path }), node.subject, needs, planner),
  ].sort((a, b) => a.cost - b.cost);
}

function planWalk(rows: Plan, start: Slot, walk: PathWalk, end: Slot, needs: Needs, { statistics }: Planner): Plan {
  const edges = edgesOf(walk.path, statistics);
  const nullable = matchesZeroLength(walk.path);
  const known = (slot: Slot): boolean => !isVariable(slot) || rows.variables.includes(slot);
  const everyNode = statistics.store().subjects + statistics.store().objects;

  let input = rows;
  if (!known(start) && isVariable(start)) {
    // Only a term of the graph can be listed, so a constant at the other end has to be walked from.
    const starts = nullable ? everyNode : edges.subjects;
    const work =
      nullable && !isVariable(end)
        ? costs.IMPOSSIBLE
        : rows.rows * (nullable ? statistics.store().rows : edges.rows) * costs.CHECK;
    const step = { operator: 'path-starts', variable: start, ...walk } as const;
    input = unaryPlan(step, rows, [...rows.variables, start], work, { rows: rows.rows * starts, domain: starts });
  }

  const degree = edges.rows / Math.max(edges.subjects, 1);
  const once = walk.path.type === 'zeroOrOne' || (walk.path.type === 'inverse' && walk.path.path.type === 'zeroOrOne');
  const depth = once ? 1 : TYPICAL_DEPTH;
  // Where edges end in leaves, as in a tree walked from its root, a walk stops early.
  const continuing = Math.min(1, edges.subjects / Math.max(edges.objects, 1));
  const reached =
    Math.min(edges.objects, degree * Math.max(depth * continuing, (degree * continuing) ** (depth - 1))) +
    (nullable ? 1 : 0);
  const checks = known(end) || end === start;
  const found = checks ? Math.min(1, reached / Math.max(edges.objects, 1)) : reached;
  const work = input.rows * (costs.OPERATOR + reached * (costs.ORDERED_PROBE + degree * continuing * costs.EDGE));
  const checked = nullable && input === rows && ((isVariable(start) && isVariable(end)) || !matchesAnyTerm(walk.path));
  const variables = common(unite(input.variables, variablesAmong([end])), needs.variables);
  const changes = {
    rows: input.rows * found,
    domain: nullable ? Math.min(everyNode, input.rows * reached) : Math.min(edges.objects, input.rows * reached),
  };
  return unaryPlan({ operator: 'path', start, end, checked, ...walk }, input, variables, work, changes);
}
