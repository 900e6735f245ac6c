// The trees that lead from a term's hash to its id. Hashes are scattered, so a thousand new terms would rewrite a
// thousand leaves of a single tree. They go to a small tree instead, which joins a larger one once it has grown.
import { borrowWorkspace, returnWorkspace, type Workspace } from '../../kernels/workspace.js';
import type { Steps } from '../pages/writer.js';
import { EMPTY_TREE } from '../root.js';
import type { TreeContext } from '../tree/builder.js';
import { MERGE_BYTES, mergeIntoTree } from '../tree/merge.js';
import { LEAF_SOURCE_BYTES, LeafSource, type RowSource, storedLeaves } from '../tree/row-source.js';
import type { Tree } from '../tree/tree-pages.js';

/** How much larger each tree is than the next, at least. A lookup may have to try all, so there should be few. */
const RATIO = 8;

/** Adds `count` rows to the smallest tree, or to a new one if that would rewrite far more than it adds. */
export function* addToTiers(
  context: TreeContext,
  workspace: Workspace,
  tiers: readonly Tree[],
  rows: RowSource,
  count: number,
): Steps<Tree[]> {
  const result = [...tiers];
  const fits = (tiers.at(-1)?.size ?? 0) <= RATIO * Math.max(count, context.shape.leafRows);
  const smallest = (fits && result.pop()) || EMPTY_TREE;
  result.push(yield* mergeIntoTree(context, workspace, smallest, rows, 'insert'));
  return result;
}

/** Merges the smallest tree into the next for as long as it is too large for it, and that has at most `maxRows`. */
export function* balanceTiers(context: TreeContext, tiers: readonly Tree[], maxRows: number): Steps<Tree[]> {
  const result = [...tiers];
  while (result.length > 1) {
    const [larger, smallest] = result.slice(-2);
    if (smallest.size * RATIO <= larger.size || larger.size > maxRows) break;
    const { nodes, leaves } = context.pages.pagesOf(smallest);
    const workspace = borrowWorkspace(MERGE_BYTES + LEAF_SOURCE_BYTES);
    const rows = new LeafSource(workspace, leaves.length, storedLeaves(workspace, context.pages, leaves));
    result.splice(-2, 2, yield* mergeIntoTree(context, workspace, larger, rows, 'insert'));
    returnWorkspace(workspace);
    for (const page of nodes.concat(leaves)) {
      context.writer.free(page);
      context.pages.forget(page);
    }
  }
  return result;
}
