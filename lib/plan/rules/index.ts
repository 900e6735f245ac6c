// Every optimiser rule, by name and in order. Any of them can be turned off without changing an answer.
import { TrefoilError } from '../../rdf/errors.js';
import type { Node } from '../logical/nodes.js';
import { countDistinctAsRows } from './count-distinct-as-rows.js';
import { dropDistinct } from './drop-distinct.js';
import { dropSorts } from './drop-sorts.js';
import { dropTrueFilters, emptyFalseFilters } from './constant-filters.js';
import { equalitiesToJoins, equalitiesToLookups, inlineValues } from './equalities.js';
import { existsToJoins } from './exists-to-joins.js';
import { flattenJoins } from './flatten-joins.js';
import { foldConstants } from './fold-constants.js';
import { optionalsToJoins } from './optionals-to-joins.js';
import { propagateEmpty } from './propagate-empty.js';
import { pushFilters } from './push-filters.js';
import { pushLimits } from './push-limits.js';
import type { Rewrite, RuleContext } from './rule.js';
import { simplifyPaths } from './simplify-paths.js';
import { splitConjunctions } from './split-conjunctions.js';

/** Rewrites of the logical plan. */
const LOGICAL_RULES = [
  ['exists-to-joins', existsToJoins],
  ['simplify-paths', simplifyPaths],
  ['fold-constants', foldConstants],
  ['split-conjunctions', splitConjunctions],
  ['drop-true-filters', dropTrueFilters],
  ['empty-false-filters', emptyFalseFilters],
  ['propagate-empty', propagateEmpty],
  ['optionals-to-joins', optionalsToJoins],
  ['flatten-joins', flattenJoins],
  ['push-filters', pushFilters],
  ['equalities-to-lookups', equalitiesToLookups],
  ['equalities-to-joins', equalitiesToJoins],
  ['inline-values', inlineValues],
  ['count-distinct-as-rows', countDistinctAsRows],
  ['drop-distinct', dropDistinct],
  ['drop-sorts', dropSorts],
  ['push-limits', pushLimits],
] as const satisfies readonly (readonly [string, Rewrite])[];

/** Choices that the planner makes afterwards, while it picks operators. */
const PHYSICAL_RULES = [
  'prune-columns',
  'comparisons-to-ranges',
  'pass-bindings',
  'distribute-joins',
  'test-early',
  'drop-duplicates-early',
  'count-from-trees',
  'push-bitmaps',
  'sample-joins',
  'map-reduce',
] as const;

export type RuleName = (typeof LOGICAL_RULES)[number][0] | (typeof PHYSICAL_RULES)[number];

export const RULE_NAMES: readonly RuleName[] = [...LOGICAL_RULES.map(([name]) => name), ...PHYSICAL_RULES];

function checkRuleNames(names: readonly string[]): void {
  const unknown = names.find((name) => !RULE_NAMES.some((known) => known === name));
  if (unknown === undefined) return;
  throw new TrefoilError('INVALID_ARGUMENT', `There is no rule "${unknown}". The rules are ${RULE_NAMES.join(', ')}.`);
}

export function applyRules(root: Node, context: RuleContext, disabled: readonly string[]): Node {
  checkRuleNames(disabled);
  let node = root;
  for (const [name, rule] of LOGICAL_RULES) if (!disabled.includes(name)) node = rule(node, context);
  return node;
}
