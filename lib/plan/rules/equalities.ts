// Turns equalities into lookups and joins. `=` compares values and a pattern compares terms, so this is done only
// where the two agree: 1 = 1.0, but an IRI or a string equals nothing but itself.
import { equalsOnlyItself } from '../../expr/analysis.js';
import type { Term } from '../../rdf/terms.js';
import { type Expression, isVariable, type Slot, type Variable } from '../../sparql/algebra.js';
import { mapExpression, operandsOf, reference } from '../expressions.js';
import { extend, filter, join, type Node, quad, values } from '../logical/nodes.js';
import { rewrite } from '../logical/traverse.js';
import type { Statistics } from '../statistics.js';
import type { RuleContext } from './rule.js';

function joinedIn(node: Node): readonly Node[] {
  return node.type === 'join' ? node.inputs : [node];
}

function replaceInQuads(parts: readonly Node[], variable: Variable, replacement: Slot): Node[] {
  const slot = (value: Slot): Slot => (value === variable ? replacement : value);
  return parts.map((part) => {
    if (part.type !== 'quad' || !part.variables.includes(variable)) return part;
    const graph = part.graph.type === 'named' ? { ...part.graph, name: slot(part.graph.name) } : part.graph;
    return quad(slot(part.subject), slot(part.predicate), slot(part.object), graph);
  });
}

/** The variable and its permitted terms, if the condition says no more than that it is one of them. */
function membership(condition: Expression): { variable: Variable; terms: Term[] } | undefined {
  let variable: Variable | undefined;
  const terms = new Set<Term>();
  for (const test of operandsOf('||', condition)) {
    if (test.type !== 'call' || !['=', 'sameterm', 'in'].includes(test.name)) return undefined;
    const [tested, ...options] =
      test.name !== 'in' && test.args[0].type === 'term' ? test.args.toReversed() : test.args;
    if (tested.type !== 'variable' || (variable ??= tested.variable) !== tested.variable) return undefined;
    for (const option of options) {
      if (option.type !== 'term' || (test.name !== 'sameterm' && !equalsOnlyItself(option.term))) return undefined;
      terms.add(option.term);
    }
  }
  return variable && { variable, terms: [...terms] };
}

/** `FILTER(?x = <a>)` and `FILTER(?x IN (<a>, <b>))` become a join with those values. */
export function equalitiesToLookups(root: Node): Node {
  return rewrite(root, (node) => {
    if (node.type !== 'filter' || !['quad', 'path', 'join'].includes(node.input.type)) return node;
    const tables: Node[] = [];
    const rest = node.conditions.filter((condition) => {
      const found = membership(condition);
      if (!found || !node.input.certain.includes(found.variable)) return true;
      tables.push(
        values(
          [found.variable],
          found.terms.map((term) => [term]),
        ),
      );
      return false;
    });
    return tables.length === 0 ? node : filter(join([...tables, node.input]), rest);
  });
}

/** Writes the terms of a one-row table into the patterns that it is joined with, whose sizes are then exact. */
export function inlineValues(root: Node): Node {
  return rewrite(root, (node) => {
    if (node.type !== 'join') return node;
    let parts = node.inputs;
    for (const table of node.inputs) {
      if (table.type !== 'values' || table.rows.length !== 1) continue;
      for (const [column, term] of table.rows[0].entries()) {
        if (term !== undefined) parts = replaceInQuads(parts, table.variables[column], term);
      }
    }
    return parts === node.inputs ? node : join(parts);
  });
}

/** Whether the patterns give the variable only terms that equal nothing but themselves. */
function comparesByIdentity(variable: Variable, parts: readonly Node[], statistics: Statistics): boolean {
  return parts.some((part) => {
    if (part.type !== 'quad' || !part.variables.includes(variable)) return false;
    return part.object !== variable || (!isVariable(part.predicate) && !statistics.hasValueObjects(part.predicate));
  });
}

/** `FILTER(?a = ?b)` gives both variables one name in the patterns, which joins them. */
export function equalitiesToJoins(root: Node, { statistics }: RuleContext): Node {
  function unify(node: Node): Node {
    if (node.type !== 'filter') return node;
    const parts = joinedIn(node.input);
    for (const condition of node.conditions) {
      if (condition.type !== 'call' || (condition.name !== '=' && condition.name !== 'sameterm')) continue;
      const both = condition.args.flatMap((argument) => (argument.type === 'variable' ? [argument.variable] : []));
      if (both.length < 2 || both[0] === both[1] || !both.every((v) => node.input.certain.includes(v))) continue;
      const dropped = both.find((v) => parts.every((part) => part.type === 'quad' || !part.variables.includes(v)));
      if (!dropped) continue;
      if (condition.name === '=' && !both.some((v) => comparesByIdentity(v, parts, statistics))) continue;

      const kept = both[0] === dropped ? both[1] : both[0];
      const rename = (e: Expression): Expression =>
        e.type === 'variable' && e.variable === dropped ? reference(kept) : e;
      const rest = node.conditions.filter((other) => other !== condition).map((other) => mapExpression(other, rename));
      return extend(unify(filter(join(replaceInQuads(parts, dropped, kept)), rest)), dropped, reference(kept));
    }
    return node;
  }
  return rewrite(root, unify);
}
