// An OPTIONAL whose unmatched rows are thrown away afterwards is a join, and one whose matched rows are is an anti-join.
import type { Aggregate, Expression, Variable } from '../../sparql/algebra.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { filter, join, type Node, type NodeOf, sided } from '../logical/nodes.js';
import { rewrite, withInput } from '../logical/traverse.js';
import { common, type Variables, without } from '../variables.js';

/** Calls that are not true when an argument is unbound. */
const NEED_THEIR_ARGUMENTS = new Set(['bound', '=', '!=', '<', '<=', '>', '>=', 'sameterm', 'regex', 'contains']);

export function optionalsToJoins(root: Node): Node {
  return rewrite(root, (node) => {
    if (node.type !== 'filter' && node.type !== 'group') return node;
    const { input } = node;
    if (input.type !== 'sided' || input.rule.kind !== 'left') return node;
    // These are unbound in exactly the rows that found no match.
    const witnesses = without(input.right.certain, input.left.variables);
    if (node.type === 'group') {
      const matchesOnly = node.total && node.aggregates.every((aggregate) => countsOnly(aggregate, witnesses));
      return matchesOnly ? withInput(node, asJoin(input)) : node;
    }
    if (node.conditions.some((condition) => requires(condition, witnesses))) return withInput(node, asJoin(input));
    const test = node.conditions.find((condition) => isUnboundTest(condition, witnesses));
    if (!test) return node;
    const unmatched = sided(input.left, input.right, { ...input.rule, kind: 'anti' });
    return filter(
      unmatched,
      node.conditions.filter((condition) => condition !== test),
    );
  });
}

function asJoin({ left, right, rule }: NodeOf<'sided'>): Node {
  return filter(join([left, right]), rule.conditions);
}

function isOneOf(expression: Expression | undefined, variables: readonly Variable[]): boolean {
  return expression?.type === 'variable' && variables.includes(expression.variable);
}

function countsOnly({ name, argument }: Aggregate, witnesses: Variables): boolean {
  return name === 'count' && isOneOf(argument, witnesses);
}

function requires(condition: Expression, witnesses: Variables): boolean {
  if (condition.type !== 'call' || !NEED_THEIR_ARGUMENTS.has(condition.name)) return false;
  return condition.args.some((argument) => isOneOf(argument, witnesses));
}

function isUnboundTest(condition: Expression, witnesses: Variables): boolean {
  if (condition.type !== 'call' || condition.name !== '!') return false;
  const [test] = condition.args;
  return test.type === 'call' && test.name === 'bound' && common(variablesOf(test.args), witnesses).length > 0;
}
