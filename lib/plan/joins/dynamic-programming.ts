// Searches all orders and shapes of a join, from the small subsets of its inputs up, keeping for each subset the
// cheapest plan and those with useful orders. Many inputs are searched in blocks, each of which starts from the last.
import { worthKeeping } from '../alternatives.js';
import type { JoinGraph, Part } from './graph.js';
import { operandFromPlans } from './operand.js';

const BLOCK_SIZE = 10;
const MOST_ROWS_HELD = 1e6;

/**
 * `leaves` come in a good order. Partial plans that cost `bound` or more are dropped, and `proceed` is asked before
 * each join that is tried. Gives undefined if it was told to stop or found nothing cheaper.
 */
export function searchBlocks(
  graph: JoinGraph,
  leaves: readonly Part[],
  bound: number,
  proceed: () => boolean,
): Part | undefined {
  let joined = searchBlock(graph, leaves.slice(0, BLOCK_SIZE), bound, proceed);
  for (let next = BLOCK_SIZE; joined && next < leaves.length; next += BLOCK_SIZE - 1) {
    joined = searchBlock(graph, [joined, ...leaves.slice(next, next + BLOCK_SIZE - 1)], bound, proceed);
  }
  return joined;
}

function searchBlock(
  graph: JoinGraph,
  leaves: readonly Part[],
  bound: number,
  proceed: () => boolean,
): Part | undefined {
  // Subsets are bit masks, and `levels[n]` holds those of n + 1 inputs.
  const levels = [new Map(leaves.map((leaf, i) => [1 << i, leaf]))];
  for (let size = 1; size < leaves.length; size++) {
    const level = new Map<number, Part>();
    for (let smaller = 0; 2 * smaller < size; smaller++) {
      for (const [leftMask, left] of levels[size - 1 - smaller]) {
        for (const [rightMask, right] of levels[smaller]) {
          if (leftMask & rightMask || (2 * smaller + 1 === size && leftMask > rightMask)) continue;
          if (!graph.connected(left, right) && !isSensibleProduct(graph, leaves, left, right, rightMask)) continue;
          if (smaller > 0 && left.operand.plans[0].cost + right.operand.plans[0].cost >= bound) continue;
          if (!proceed()) return undefined;
          const part = graph.join(left, right, true);
          if (part.operand.plans[0].cost < bound)
            level.set(leftMask | rightMask, better(level.get(leftMask | rightMask), part));
        }
      }
    }
    levels.push(level);
  }
  return levels[leaves.length - 1].get((1 << leaves.length) - 1);
}

/** A product is tried with a single row, or with a part that joins with nothing else and can be held in memory. */
function isSensibleProduct(
  graph: JoinGraph,
  leaves: readonly Part[],
  left: Part,
  right: Part,
  rightMask: number,
): boolean {
  const fewest = Math.min(left.operand.rows, right.operand.rows);
  if (fewest <= 1) return true;
  if (right.members.length > 1 && fewest > MOST_ROWS_HELD) return false;
  return !leaves.some((leaf, i) => !(rightMask & (1 << i)) && graph.connected(leaf, right));
}

function better(known: Part | undefined, part: Part): Part {
  if (!known) return part;
  const plans = worthKeeping([...known.operand.plans, ...part.operand.plans]);
  return { members: known.members, operand: operandFromPlans(plans, known.operand.needs) };
}
