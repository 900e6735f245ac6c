// Moves a semi-join or an anti-join down into the join on its left, to the few inputs whose variables it looks at, so
// that it tests rows before the others multiply them.
import { isDeterministic } from '../../expr/analysis.js';
import { variablesOf } from '../../sparql/expression-variables.js';
import { common, unite } from '../variables.js';
import { join, type Node, type NodeOf, sided } from './nodes.js';

export function testedEarly({ left, right, rule }: NodeOf<'sided'>): Node | undefined {
  if (left.type !== 'join' || (rule.kind !== 'semi' && rule.kind !== 'anti')) return undefined;
  if (!rule.conditions.every(isDeterministic)) return undefined;
  // A bind join would only pass a seed back in.
  if (left.inputs.some(({ type }) => type === 'seed')) return undefined;
  const tested: Node[] = [];
  for (const variable of common(left.variables, unite(right.variables, variablesOf(rule.conditions)))) {
    if (tested.some(({ certain }) => certain.includes(variable))) continue;
    const binders = left.inputs.filter(({ certain }) => certain.includes(variable));
    if (binders.length === 0) return undefined;
    tested.push(binders.reduce((a, b) => (b.variables.length < a.variables.length ? b : a)));
  }
  const others = left.inputs.filter((input, i) => !tested.includes(input) || left.inputs.indexOf(input) < i);
  return tested.length > 0 && others.length > 0 ? join([sided(join(tested), right, rule), ...others]) : undefined;
}
