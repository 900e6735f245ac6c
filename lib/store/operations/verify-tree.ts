// Checks one tree: its checksums, the order of its rows, and all that its inner nodes say about their children.
import { compareRows } from '../../kernels/portable/rows.js';
import { corruption } from '../pages/format.js';
import { NO_PAGE } from '../pages/page-store.js';
import { BOUNDS, FIGURES, FIRST_ROW, type InnerNode, LAST_ROW, ROWS } from '../tree/inner-node.js';
import type { Tree, TreePages } from '../tree/tree-pages.js';
import type { LeafRows } from './leaf-rows.js';

interface Summary {
  /** The rows, and the distinct values of the first column and of the first two. */
  readonly figures: readonly number[];
  /** Starts with the first row, and ends with the last. */
  readonly edges: Int32Array;
}

function summariseLeaf(page: number, rows: Int32Array): Summary {
  let firsts = 1;
  let pairs = 1;
  for (let at = 4; at < rows.length; at += 4) {
    if (compareRows(rows, at - 4, rows, at, 4) >= 0) throw corruption(`the rows of page ${page} are out of order`);
    if (rows[at] !== rows[at - 4]) firsts++;
    if (rows[at] !== rows[at - 4] || rows[at + 1] !== rows[at - 3]) pairs++;
  }
  return { figures: [rows.length / 4, firsts, pairs], edges: rows };
}

function describes({ figures, bounds }: InnerNode, child: number, summary: Summary): boolean {
  const { edges } = summary;
  return (
    summary.figures.every((figure, i) => figures[child * FIGURES + ROWS + i] === figure) &&
    compareRows(bounds, child * BOUNDS + FIRST_ROW, edges, 0, 4) === 0 &&
    compareRows(bounds, child * BOUNDS + LAST_ROW, edges, edges.length - 4, 4) === 0
  );
}

/** Shows `visit` the rows of each leaf in turn, and throws at the first fault. */
export function verifyTree(
  pages: TreePages,
  leaves: LeafRows,
  tree: Tree,
  visit: (rows: Int32Array) => void = () => {},
): void {
  const checkLeaf = (page: number): Summary => {
    const rows = leaves.of(page);
    const summary = summariseLeaf(page, rows);
    visit(rows);
    return summary;
  };
  const checkNode = (page: number, level?: number): Summary => {
    const node = pages.node(page);
    const { count, bounds } = node;
    if (count < 1 || node.level !== (level ?? node.level)) throw corruption(`page ${page} does not fit in its tree`);
    for (let child = 0; child < count; child++) {
      const below = node.pageOf(child);
      if (!describes(node, child, node.level > 1 ? checkNode(below, node.level - 1) : checkLeaf(below))) {
        throw corruption(`page ${page} is wrong about what page ${below} holds`);
      }
      if (child > 0 && compareRows(bounds, (child - 1) * BOUNDS + LAST_ROW, bounds, child * BOUNDS, 4) >= 0) {
        throw corruption(`the children of page ${page} are out of order`);
      }
    }
    return { figures: [node.starts[count], node.prefixStarts(1)[count], node.prefixStarts(2)[count]], edges: bounds };
  };
  const rows = tree.page === NO_PAGE ? 0 : checkNode(tree.page).figures[0];
  if (rows !== tree.size) throw corruption(`a tree has ${rows} rows, and its commit says ${tree.size}`);
}
