// Builds a tree from left to right, out of loose rows and whole subtrees of an older tree. Pages come out full, but for
// the last two of a stretch, which share what is left.
import { MAX_LEAF_BYTES, ROW_BYTES, SAME_ORDER } from '../../kernels/page-kernels.js';
import type { Workspace } from '../../kernels/workspace.js';
import { blankPage, INNER_PAGE, LEAF_PAGE, PAGE_HEADER_BYTES } from '../pages/format.js';
import type { PageWriter } from '../pages/writer.js';
import { EMPTY_TREE } from '../root.js';
import { BOUNDS, type Child, encodeInnerNode, FIGURES, InnerNode, LAST_ROW, PAGE, ROWS } from './inner-node.js';
import { STRETCH_BYTES } from './row-source.js';
import type { Tree, TreePages } from './tree-pages.js';

export interface TreeShape {
  /** The most rows in a leaf. */
  readonly leafRows: number;
  /** The most children of an inner node. */
  readonly fanout: number;
}

/** Where trees are read and written. */
export interface TreeContext {
  readonly pages: TreePages;
  readonly writer: PageWriter;
  readonly shape: TreeShape;
}

/** Rows that wait for a leaf, an old leaf, and a stretch of new rows. */
const ROW_BUFFER_BYTES = 4 * STRETCH_BYTES;

export class TreeBuilder {
  /** Pages of the older tree that the new one does not use. */
  readonly replaced: number[] = [];
  readonly written: number[] = [];
  /** The address after the loose rows. Append at most a leaf and a stretch there, then call `drain`. */
  rowsEnd: number;
  readonly #context: TreeContext;
  readonly #workspace: Workspace;
  readonly #rows: number;
  readonly #leaf: number;
  /** At index n, the pages of level n that wait for a parent. Leaves are level 0. */
  readonly #orphans: Child[][] = [[]];

  constructor(context: TreeContext, workspace: Workspace) {
    this.#context = context;
    this.#workspace = workspace;
    this.#leaf = workspace.allocate(MAX_LEAF_BYTES);
    this.rowsEnd = this.#rows = workspace.allocate(ROW_BUFFER_BYTES);
  }

  /** Unpacks a leaf of the older tree, and returns the address after its rows. */
  unpack(page: number, out: number): number {
    this.#workspace.bytes.set(this.#context.pages.anyLeafBody(page), this.#leaf);
    return out + this.#workspace.kernels.unpackRows(this.#leaf, out) * ROW_BYTES;
  }

  /** Writes as many full leaves as leave at least half a leaf of loose rows. */
  drain(): void {
    const { leafRows } = this.#context.shape;
    // A little room is left, or the first scattered inserts after a load would split every leaf in two.
    const rows = leafRows - (leafRows >> 5);
    let at = this.#rows;
    for (; this.rowsEnd - at >= 1.5 * leafRows * ROW_BYTES; at += rows * ROW_BYTES) this.#writeLeaf(at, rows);
    if (at === this.#rows) return;
    this.#workspace.bytes.copyWithin(this.#rows, at, this.rowsEnd);
    this.rowsEnd -= at - this.#rows;
  }

  /** Appends a subtree of the older tree. It is opened only if what comes before it is too little for a page. */
  keep(parent: InnerNode, index: number): void {
    const level = parent.level - 1;
    let closed = 0;
    while (closed <= level && !this.#tooFewFor(closed)) this.#flush(closed++);
    if (closed > level) return this.#adopt(level, { of: parent, index });
    this.replaced.push(parent.pageOf(index));
    if (level === 0) {
      this.rowsEnd = this.unpack(parent.pageOf(index), this.rowsEnd);
      this.drain();
    } else {
      const node = this.#context.pages.childNode(parent, index);
      for (let child = 0; child < node.count; child++) this.keep(node, child);
    }
  }

  finish(): Tree {
    this.#flush(0);
    for (let level = 0; level < this.#orphans.length; level++) {
      const [top, sibling] = this.#orphans[level] as (Child | undefined)[];
      if (level > 0 && top && !sibling && level === this.#orphans.length - 1) {
        const { figures } = top.of;
        return { page: figures[top.index * FIGURES + PAGE], size: figures[top.index * FIGURES + ROWS] };
      }
      this.#flush(level + 1);
    }
    return EMPTY_TREE;
  }

  /** How many rows or children wait for a page of this level. */
  #waitingFor(level: number): number {
    return level === 0 ? (this.rowsEnd - this.#rows) / ROW_BYTES : (this.#orphans[level - 1]?.length ?? 0);
  }

  #capacity(level: number): number {
    return level === 0 ? this.#context.shape.leafRows : this.#context.shape.fanout;
  }

  #tooFewFor(level: number): boolean {
    const waiting = this.#waitingFor(level);
    return waiting > 0 && waiting < Math.max(2, this.#capacity(level) / 3);
  }

  /** Writes all that waits for a page of this level, as one page or two. */
  #flush(level: number): void {
    const count = this.#waitingFor(level);
    if (count === 0) return;
    const first = count > this.#capacity(level) ? (count + 1) >> 1 : count;
    if (level === 0) {
      this.#writeLeaf(this.#rows, first);
      if (first < count) this.#writeLeaf(this.#rows + first * ROW_BYTES, count - first);
      this.rowsEnd = this.#rows;
    } else {
      this.#writeNode(level, first);
      if (first < count) this.#writeNode(level, count - first);
    }
  }

  #adopt(level: number, child: Child): void {
    while (this.#orphans.length <= level) this.#orphans.push([]);
    const { fanout } = this.#context.shape;
    if (this.#orphans[level].push(child) >= 1.5 * fanout) this.#writeNode(level + 1, fanout);
  }

  #writeLeaf(rows: number, count: number): void {
    const { kernels, bytes, words } = this.#workspace;
    const leaf = this.#leaf;
    const size = kernels.packLeaf(rows, count, SAME_ORDER, 1, leaf);
    const page = blankPage(size);
    page.set(bytes.subarray(leaf, leaf + size), PAGE_HEADER_BYTES);
    const id = this.#context.writer.add(LEAF_PAGE, page);
    const figures = [id, count, kernels.countDistinct(leaf, count, 1), kernels.countDistinct(leaf, count, 2)];
    this.#adoptNew(0, figures, words, rows >> 2, (rows >> 2) + 4 * (count - 1));
  }

  #writeNode(level: number, count: number): void {
    const page = encodeInnerNode(level, this.#orphans[level - 1].splice(0, count));
    const node = new InnerNode(page);
    const id = this.#context.writer.add(INNER_PAGE, page);
    this.#context.pages.remember(id, node);
    const figures = [id, node.starts[count], node.prefixStarts(1)[count], node.prefixStarts(2)[count]];
    this.#adoptNew(level, figures, node.bounds, 0, (count - 1) * BOUNDS + LAST_ROW);
  }

  #adoptNew(level: number, figures: number[], rows: Int32Array, first: number, last: number): void {
    const bounds = new Int32Array(BOUNDS);
    for (let column = 0; column < 4; column++) {
      bounds[column] = rows[first + column];
      bounds[LAST_ROW + column] = rows[last + column];
    }
    this.written.push(figures[PAGE]);
    this.#adopt(level, { of: { figures: new Float64Array(figures), bounds }, index: 0 });
  }
}
