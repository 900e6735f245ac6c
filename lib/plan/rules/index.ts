// Applies the optimiser's rewrites. Any rule can be turned off without changing an answer.
import type { Node } from '../logical/nodes.js';
import { dropTrueFilters, emptyFalseFilters } from './constant-filters.js';
import { countDistinctAsRows } from './count-distinct-as-rows.js';
import { dropDistinct } from './drop-distinct.js';
import { dropSorts } from './drop-sorts.js';
import { equalitiesToJoins, equalitiesToLookups, inlineValues } from './equalities.js';
import { existsToJoins } from './exists-to-joins.js';
import { flattenJoins } from './flatten-joins.js';
import { foldConstants } from './fold-constants.js';
import { checkRuleNames, LOGICAL_RULES, type LogicalRule } from './names.js';
import { optionalsToJoins } from './optionals-to-joins.js';
import { propagateEmpty } from './propagate-empty.js';
import { pushFilters } from './push-filters.js';
import { pushLimits } from './push-limits.js';
import type { Rewrite, RuleContext } from './rule.js';
import { simplifyPaths } from './simplify-paths.js';
import { splitConjunctions } from './split-conjunctions.js';

const REWRITES: Record<LogicalRule, Rewrite> = {
  'exists-to-joins': existsToJoins,
  'simplify-paths': simplifyPaths,
  'fold-constants': foldConstants,
  'split-conjunctions': splitConjunctions,
  'drop-true-filters': dropTrueFilters,
  'empty-false-filters': emptyFalseFilters,
  'propagate-empty': propagateEmpty,
  'optionals-to-joins': optionalsToJoins,
  'flatten-joins': flattenJoins,
  'push-filters': pushFilters,
  'equalities-to-lookups': equalitiesToLookups,
  'equalities-to-joins': equalitiesToJoins,
  'inline-values': inlineValues,
  'count-distinct-as-rows': countDistinctAsRows,
  'drop-distinct': dropDistinct,
  'drop-sorts': dropSorts,
  'push-limits': pushLimits,
};

export function applyRules(root: Node, context: RuleContext, disabled: readonly string[]): Node {
  checkRuleNames(disabled);
  let node = root;
  for (const name of LOGICAL_RULES) if (!disabled.includes(name)) node = REWRITES[name](node, context);
  return node;
}
