// The names of the optimiser's rules. They stand apart from its code, so that settings can be checked without that.
import { TrefoilError } from '../../rdf/errors.js';

/** Rewrites of the logical plan, in the order that they are applied. */
export const LOGICAL_RULES = [
  'exists-to-joins',
  'simplify-paths',
  'fold-constants',
  'split-conjunctions',
  'drop-true-filters',
  'empty-false-filters',
  'propagate-empty',
  'optionals-to-joins',
  'flatten-joins',
  'push-filters',
  'equalities-to-lookups',
  'equalities-to-joins',
  'inline-values',
  'count-distinct-as-rows',
  'drop-distinct',
  'drop-sorts',
  'push-limits',
] as const;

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

export type LogicalRule = (typeof LOGICAL_RULES)[number];
export type RuleName = LogicalRule | (typeof PHYSICAL_RULES)[number];

export const RULE_NAMES: readonly RuleName[] = [...LOGICAL_RULES, ...PHYSICAL_RULES];

export function checkRuleNames(names: readonly string[]): void {
  const unknown = names.find((name) => !RULE_NAMES.some((known) => known === name));
  if (unknown === undefined) return;
  throw new TrefoilError('INVALID_ARGUMENT', `There is no rule "${unknown}". The rules are ${RULE_NAMES.join(', ')}.`);
}
