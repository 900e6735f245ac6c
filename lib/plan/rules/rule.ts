// What a rewrite of the logical plan is given.
import type { Node } from '../logical/nodes.js';
import type { Statistics } from '../statistics.js';

export interface RuleContext {
  readonly statistics: Statistics;
}

/** Gives a plan with the same solutions, and the plan itself if it has nothing to improve. */
export type Rewrite = (root: Node, context: RuleContext) => Node;
