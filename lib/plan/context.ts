// What the parts of the planner share while they plan one query.
import type { Variable } from '../sparql/algebra.js';
import type { Node } from './logical/nodes.js';
import type { OperatorName, Plan } from './plan.js';
import type { RuleName } from './rules/names.js';
import type { Statistics } from './statistics.js';
import type { Variables } from './variables.js';

/** What the consumer of a plan looks at. */
export interface Needs {
  /** A plan yields those of these that it can bind, and no other columns. */
  readonly variables: Variables;
  /** Whether it matters how often a solution occurs. */
  readonly duplicates: boolean;
}

export type JoinMethod = Extract<
  OperatorName,
  'index-join' | 'hash-join' | 'merge-join' | 'nested-loop-join' | 'bind-join' | 'intersect'
>;

export interface PlannerOptions {
  readonly disabledRules?: readonly string[];
  /** Searches and samples as if the query were dear, however cheap it is. */
  readonly thorough?: boolean;
  /** Uses this method for every join that it can do. */
  readonly prefer?: JoinMethod;
  /** Set if there are other workers to share a large scan with. */
  readonly helpers?: unknown;
  readonly checkpoint?: () => void;
}

export interface Planner {
  readonly statistics: Statistics;
  readonly thorough: boolean;
  readonly parallel: boolean;
  readonly prefer: JoinMethod | undefined;
  /** The variables that stand for graphs in the patterns planned so far. */
  readonly graphs: Variable[];
  uses(rule: RuleName): boolean;
  /** Alternative plans for a node, cheapest first, at least one. */
  plan(node: Node, needs: Needs): readonly Plan[];
  /** The cheapest plan for the node's solutions that agree with about `rows` given values of `keys`. */
  planSeeded(node: Node, keys: Variables, rows: number, needs: Needs): Plan;
  /** Counts a step of search, and tells whether the query as a whole may still try alternatives that it can do without. */
  step(): boolean;
}
