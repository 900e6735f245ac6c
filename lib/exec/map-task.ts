// A map step that several workers run at once. They claim parts of one scan from a shared counter, so a worker that
// starts late or runs slowly simply does fewer.
import type { Plan } from '../plan/plan.js';
import type { Term } from '../rdf/terms.js';

/** How many parts a shared scan is cut into. */
export const PARTS = 64;

/** The cells of a task's `progress`: the next part to claim, and whether the query has ended. */
export const NEXT_PART = 0;
export const ABANDONED = 1;

export interface MapTask {
  readonly plan: Plan;
  readonly now: number;
  /** In shared memory. */
  readonly progress: Int32Array;
}

export interface MapResult {
  /** The parts that these rows cover. */
  readonly parts: readonly number[];
  readonly length: number;
  readonly columns: readonly Int32Array[];
  /** The terms of the negative ids in the columns, which mean nothing to another worker. */
  readonly madeUp: ReadonlyMap<number, Term>;
}

/** Starts the task on each idle worker, and gives the results of those that finish it. It never rejects. */
export type Helpers = (task: MapTask) => Promise<readonly MapResult[]>;

/** Hands out ascending part numbers, then undefined. */
export type PartSource = () => number | undefined;

/** Whether no part is left to claim. */
export function isOver({ progress }: MapTask): boolean {
  return Atomics.load(progress, NEXT_PART) >= PARTS || Atomics.load(progress, ABANDONED) !== 0;
}

/** Claims parts from the task's counter, and notes them in `claimed`. */
export function claimFrom({ progress }: MapTask, claimed: number[]): PartSource {
  return () => {
    const part = Atomics.add(progress, NEXT_PART, 1);
    if (part >= PARTS) return undefined;
    claimed.push(part);
    return part;
  };
}
