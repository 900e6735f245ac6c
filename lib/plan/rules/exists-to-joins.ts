// Turns EXISTS into a semi-join, NOT EXISTS into an anti-join, and either inside a larger expression into a mark
// join, wherever putting a row's values into the pattern gives the same as joining the row with its solutions.
import type { Expression, Variable } from '../../sparql/algebra.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { filter, type Node, sided } from '../logical/nodes.js';
import { matchesZeroLength } from '../logical/path-shapes.js';
import { endpointOf } from '../logical/seed.js';
import { isRepeatable, mapInputs, mentioned, settledIn } from '../logical/traverse.js';
import { common, type Variables } from '../variables.js';

export function existsToJoins(node: Node): Node {
  if (node.type === 'lateral' && node.rule.kind === 'mark') {
    const { pattern } = node;
    const [core, conditions] = pattern.type === 'filter' ? [pattern.input, pattern.conditions] : [pattern, []];
    if (isRepeatable(core) && joinsLikeSubstitution(core, node.input.variables)) {
      return sided(existsToJoins(node.input), existsToJoins(core), { ...node.rule, conditions });
    }
  }
  const result = mapInputs(node, existsToJoins);
  return result.type === 'filter' ? filterOnMark(result.input, result.conditions, result) : result;
}

/** `outer` are the variables that the row may bind. */
function joinsLikeSubstitution(node: Node, outer: Variables): boolean {
  const holds = (input: Node, read: Variables = []): boolean =>
    settledIn(input, read, outer) && joinsLikeSubstitution(input, outer);
  const untouched = (part: Node): boolean => common(mentioned(part), outer).length === 0;
  switch (node.type) {
    case 'quad':
    case 'graphs':
    case 'values':
      return true;
    case 'path':
      // A constant matches itself in no steps wherever it is, a variable only if its value is in the graph.
      return !matchesZeroLength(node.path) || untouched(node);
    case 'service':
      return common(endpointOf(node), outer).length === 0 && joinsLikeSubstitution(node.remote, outer);
    case 'join':
    case 'union':
      return node.inputs.every((input) => holds(input));
    case 'filter':
      return holds(node.input, variablesOf(node.conditions));
    case 'extend':
      return !outer.includes(node.variable) && holds(node.input, variablesOf([node.expression]));
    case 'sided':
      if (node.rule.overlap) return untouched(node.right) && holds(node.left);
      return holds(node.left, [...mentioned(node.right), ...variablesOf(node.rule.conditions)]) && holds(node.right);
    case 'lateral':
      return node.rule.kind === 'mark' ? holds(node.input, mentioned(node.pattern)) : untouched(node);
    case 'project':
      return joinsLikeSubstitution(node.input, common(outer, node.projected));
    case 'distinct':
      return holds(node.input);
    default:
      return untouched(node);
  }
}

/** The marker's required value, if the condition is the marker or its negation. */
function requiredMark(condition: Expression, marker: Variable | undefined): boolean | undefined {
  if (condition.type === 'variable') return condition.variable === marker ? true : undefined;
  if (condition.type !== 'call' || condition.name !== '!') return undefined;
  const inner = requiredMark(condition.args[0], marker);
  return inner === undefined ? undefined : !inner;
}

function filterOnMark(input: Node, conditions: readonly Expression[], otherwise: Node): Node {
  if (input.type !== 'sided' || input.rule.kind !== 'mark') return otherwise;
  const required = requiredMark(conditions[0], input.rule.marker);
  if (required === undefined) return otherwise;
  const kind = required ? 'semi' : 'anti';
  return filter(sided(input.left, input.right, { kind, conditions: input.rule.conditions }), conditions.slice(1));
}
