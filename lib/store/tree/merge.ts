// Applies a sorted stream of rows to a tree, copying on write. It reads and writes only the pages that the rows fall
// in and their ancestors, so it costs by the change, and it holds only a few pages at a time.
import { ROW_BYTES } from '../../kernels/page-kernels.js';
import { compareRows } from '../../kernels/portable/rows.js';
import { borrowWorkspace, returnWorkspace, type Workspace } from '../../kernels/workspace.js';
import { runAtOnce, type Steps } from '../pages/writer.js';
import { TreeBuilder, type TreeContext } from './builder.js';
import { BOUNDS, type InnerNode } from './inner-node.js';
import { findRow, RowRange, type RowSource, STRETCH_BYTES } from './row-source.js';
import type { Tree } from './tree-pages.js';

export type Operation = 'insert' | 'delete';

/** What a merge allocates in its workspace, at most. */
export const MERGE_BYTES = 8 * STRETCH_BYTES;

/** The first row of the next subtree, as a place in a node's bounds. Undefined at the right edge of the tree. */
type Limit = { readonly bounds: Int32Array; readonly index: number } | undefined;

class Merge {
  readonly builder: TreeBuilder;
  readonly #context: TreeContext;
  readonly #workspace: Workspace;
  readonly #source: RowSource;
  readonly #combine: (a: number, aEnd: number, b: number, bEnd: number, out: number) => number;
  readonly #oldRows: number;

  constructor(context: TreeContext, workspace: Workspace, source: RowSource, operation: Operation) {
    this.builder = new TreeBuilder(context, workspace);
    this.#context = context;
    this.#workspace = workspace;
    this.#source = source;
    this.#combine = operation === 'insert' ? workspace.kernels.unionRows : workspace.kernels.subtractRows;
    this.#oldRows = workspace.allocate(STRETCH_BYTES);
  }

  *intoNode(node: InnerNode, limit: Limit): Steps<void> {
    for (let child = 0; child < node.count; child++) {
      const childLimit = child + 1 < node.count ? { bounds: node.bounds, index: (child + 1) * BOUNDS } : limit;
      let changed = this.#hasRowsBelow(childLimit);
      if (changed && node.level === 1) changed = yield* this.intoLeaf(node.pageOf(child), childLimit);
      else if (changed) yield* this.intoNode(this.#context.pages.childNode(node, child), childLimit);
      if (changed) this.builder.replaced.push(node.pageOf(child));
      else this.builder.keep(node, child);
    }
  }

  /** Gives the builder the changed rows of a leaf, or of no leaf. Gives it nothing and returns false if none changed. */
  *intoLeaf(page: number | undefined, limit: Limit): Steps<boolean> {
    const { builder } = this;
    const { words, bytes } = this.#workspace;
    const source = this.#source;
    const start = builder.rowsEnd;
    let old = this.#oldRows;
    const oldEnd = page === undefined ? old : builder.unpack(page, old);
    let changed = false;
    while (this.#hasRowsBelow(limit)) {
      let end = Math.min(source.end, source.at + STRETCH_BYTES);
      if (limit !== undefined) end = findRow(words, source.at, end, limit.bounds, limit.index, 0);
      const oldStop = findRow(words, old, oldEnd, words, (end - ROW_BYTES) >> 2, 1);
      const rowsEnd = this.#combine(old, oldStop, source.at, end, builder.rowsEnd);
      changed ||= rowsEnd - builder.rowsEnd !== oldStop - old;
      builder.rowsEnd = rowsEnd;
      source.at = end;
      old = oldStop;
      if (changed) builder.drain();
      yield;
    }
    if (changed) {
      bytes.copyWithin(builder.rowsEnd, old, oldEnd);
      builder.rowsEnd += oldEnd - old;
      builder.drain();
    } else {
      builder.rowsEnd = start;
    }
    return changed;
  }

  #hasRowsBelow(limit: Limit): boolean {
    if (!this.#source.fill()) return false;
    return (
      limit === undefined || compareRows(this.#workspace.words, this.#source.at >> 2, limit.bounds, limit.index, 4) < 0
    );
  }
}

/** The tree with the source's rows inserted or deleted. It is the same object if that changes nothing. */
export function* mergeIntoTree(
  context: TreeContext,
  workspace: Workspace,
  tree: Tree,
  source: RowSource,
  operation: Operation,
): Steps<Tree> {
  if (!source.fill()) return tree;
  const merge = new Merge(context, workspace, source, operation);
  const { builder } = merge;
  if (tree.size === 0) {
    yield* merge.intoLeaf(undefined, undefined);
  } else {
    yield* merge.intoNode(context.pages.node(tree.page), undefined);
    builder.replaced.push(tree.page);
  }
  const merged = builder.finish();
  const changed = merged.size !== tree.size;
  for (const page of changed ? builder.replaced : builder.written) {
    context.writer.free(page);
    context.pages.forget(page);
  }
  return changed ? merged : tree;
}

/** The same for a few rows, given one after the other in ascending order. */
export function mergeRowsAtOnce(context: TreeContext, tree: Tree, rows: ArrayLike<number>, operation: Operation): Tree {
  if (rows.length === 0) return tree;
  const workspace = borrowWorkspace(MERGE_BYTES + 4 * rows.length);
  const address = workspace.allocate(4 * rows.length);
  workspace.words.set(rows, address >> 2);
  const source = new RowRange(address, address + 4 * rows.length);
  const merged = runAtOnce(mergeIntoTree(context, workspace, tree, source, operation));
  returnWorkspace(workspace);
  return merged;
}
