// What nodes say to each other to share a map step. The owner offers it to all; whoever has idle workers claims parts
// one by one from the same counter as the owner's own workers, and sends the rows of all its parts at the end.
import type { MapResult } from '../../exec/map-task.js';
import type { Plan } from '../../plan/plan.js';
import type { Root } from '../../store/root.js';

export interface Offer {
  /** The topic that the owner answers on. */
  readonly owner: string;
  readonly step: number;
  readonly plan: Plan;
  readonly now: number;
  /** The owner's lease keeps its pages, so a helper need not have heard of this version. */
  readonly root: Root;
  readonly memoryLimit: number | undefined;
}

export type ToOwner = { readonly step: number; readonly helper: string } &
  /** The answer is the number of a part, or undefined. */
  (
    | { readonly type: 'claim' }
    /** The answer is true while the rows are still wanted. */
    | { readonly type: 'wanted' }
    | { readonly type: 'rows'; readonly results: readonly MapResult[] }
  );

/** A helper that hears nothing from the owner for this long stops. */
export const ANSWER_WITHIN_MS = 1000;

/** A plan means the same only to the same release. */
export function offersTopic(release: string): string {
  return `offers.${release.replace(/\W/g, '_')}`;
}
