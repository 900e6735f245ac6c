// Reads a tree by position and by key. This is the hot path of every query: it allocates nothing, stays on its leaf for
// as long as it can, and leaves the loops over rows to the kernels, which are quick before the JIT has warmed.
import { ENDS, KEYS, MAX_LEAF_ROWS, PROBE_KEYS, STARTS } from '../../kernels/page-kernels.js';
import { compareRows } from '../../kernels/portable/rows.js';
import type { Cursor, Index } from '../snapshot.js';
import { BOUNDS, FIRST_ROW, type InnerNode, LAST_ROW } from './inner-node.js';
import { EVICTED, type Leaf, leafMemory, UNPACKED } from './leaf-cache.js';
import type { Tree, TreePages } from './tree-pages.js';

const { words } = leafMemory;
const { countDistinct, probeLeaf, searchLeaf, unpackColumn, valueAt } = leafMemory.kernels;
const floats = new Float64Array(words.buffer);
const probeKey = new Int32Array(4);
/** Views of the unpacked column by length, since making one costs more than a short read. */
const unpackedViews = new Array<Int32Array | undefined>(MAX_LEAF_ROWS + 1);
/** Up to this many values, a loop copies more quickly than `set`. */
const FEW = 12;
const NO_LEAF: Leaf = { address: EVICTED, page: 0, owner: new Map(), next: undefined };

export class TreeIndex implements Index {
  readonly size: number;
  readonly pages: TreePages;
  readonly #page: number;
  #top: InnerNode | undefined;

  constructor(pages: TreePages, tree: Tree) {
    this.size = tree.size;
    this.pages = pages;
    this.#page = tree.page;
  }

  cursor(): Cursor {
    return new TreeCursor(this);
  }

  /** The top node of a tree that is not empty. */
  top(): InnerNode {
    return this.#top !== undefined && this.#top.cached ? this.#top : (this.#top = this.pages.node(this.#page));
  }
}

class TreeCursor implements Cursor {
  readonly #index: TreeIndex;
  // The place: a child of a node just above the leaves, with the positions at which both start, and the child ends.
  #node: InnerNode | undefined = undefined;
  #nodeStart = 0;
  #child = 0;
  #start = 0;
  #end = 0;
  #leaf = NO_LEAF;

  constructor(index: TreeIndex) {
    this.#index = index;
  }

  lowerBound(key: Int32Array, length: number): number {
    return length === 0 ? 0 : this.#bound(key, length, 0);
  }

  upperBound(key: Int32Array, length: number): number {
    return length === 0 ? this.#index.size : this.#bound(key, length, 1);
  }

  probe(keys: readonly Int32Array[], count: number, starts: Float64Array, ends: Float64Array): void {
    if (keys.length === 0) {
      starts.fill(0, 0, count);
      ends.fill(this.#index.size, 0, count);
      return;
    }
    for (let done = 0; done < count; done += PROBE_KEYS) {
      const piece = Math.min(PROBE_KEYS, count - done);
      for (let column = 0; column < keys.length; column++) {
        const values = keys[column];
        const target = (KEYS >> 2) + column * PROBE_KEYS;
        if (piece > FEW) words.set(values.subarray(done, done + piece), target);
        else for (let i = 0; i < piece; i++) words[target + i] = values[done + i];
      }
      this.#probePiece(keys.length, piece);
      if (piece > FEW) {
        starts.set(floats.subarray(STARTS >> 3, (STARTS >> 3) + piece), done);
        ends.set(floats.subarray(ENDS >> 3, (ENDS >> 3) + piece), done);
      } else {
        for (let i = 0; i < piece; i++) {
          starts[done + i] = floats[(STARTS >> 3) + i];
          ends[done + i] = floats[(ENDS >> 3) + i];
        }
      }
    }
  }

  at(column: number, position: number): number {
    if (!(position >= this.#start && position < this.#end)) this.#moveTo(position);
    return valueAt(this.#address(), column, position - this.#start);
  }

  read(column: number, start: number, end: number, target: Int32Array, offset: number): void {
    while (start < end) {
      if (start < this.#start || start >= this.#end) this.#moveTo(start);
      const from = (start - this.#start) | 0;
      const count = ((end < this.#end ? end : this.#end) - start) | 0;
      if (count === 1) {
        target[offset] = valueAt(this.#address(), column, from);
      } else {
        unpackColumn(this.#address(), column, from, from + count, UNPACKED);
        if (count <= FEW) for (let i = 0; i < count; i++) target[offset + i] = words[(UNPACKED >> 2) + i];
        else target.set((unpackedViews[count] ??= new Int32Array(words.buffer, UNPACKED, count)), offset);
      }
      start += count;
      offset += count;
    }
  }

  distinct(start: number, end: number, length: 1 | 2): number {
    if (end - start <= 1) return Math.max(0, end - start);
    return this.#prefixesThrough(end - 1, length) - this.#prefixesThrough(start, length) + 1;
  }

  /** The address of the current leaf, which holds until another leaf is read. */
  #address(): number {
    if (this.#leaf.address === EVICTED) this.#leaf = this.#index.pages.childLeaf(this.#node as InnerNode, this.#child);
    return this.#leaf.address;
  }

  #settle(node: InnerNode, nodeStart: number, child: number): void {
    this.#node = node;
    this.#nodeStart = nodeStart;
    this.#child = child;
    this.#start = nodeStart + node.starts[child];
    this.#end = nodeStart + node.starts[child + 1];
    this.#leaf = node.leaves[child] ?? NO_LEAF;
  }

  #checkPosition(position: number): void {
    if (!(position >= 0 && position < this.#index.size)) {
      throw new RangeError(`There is no row ${position} in an index of ${this.#index.size}`);
    }
  }

  #moveTo(position: number): void {
    let node = this.#node;
    let start = this.#nodeStart;
    if (node === undefined || !(position >= start && position < start + node.starts[node.count])) {
      this.#checkPosition(position);
      for (node = this.#index.top(), start = 0; node.level > 1;) {
        const child = node.childAt(position - start);
        start += node.starts[child];
        node = this.#index.pages.childNode(node, child);
      }
    }
    this.#settle(node, start, node.childAt(position - start));
  }

  /** Moves to the first leaf whose last row is not below the key, or is above it. Returns false if there is none. */
  #seek(key: Int32Array, length: number, above: number): boolean {
    let node = this.#node;
    let start = this.#nodeStart;
    if (node !== undefined) {
      const { bounds } = node;
      const child = this.#child;
      if (compareRows(bounds, child * BOUNDS + LAST_ROW, key, 0, length) >= above) {
        if (compareRows(bounds, child * BOUNDS + FIRST_ROW, key, 0, length) < above) return true;
        if (compareRows(bounds, FIRST_ROW, key, 0, length) >= above) node = undefined;
      } else if (compareRows(bounds, (node.count - 1) * BOUNDS + LAST_ROW, key, 0, length) < above) {
        node = undefined;
      }
    }
    if (node === undefined) {
      if (this.#index.size === 0) return false;
      for (node = this.#index.top(), start = 0; node.level > 1;) {
        const child = node.childReaching(key, length, above);
        if (child === node.count) return false;
        start += node.starts[child];
        node = this.#index.pages.childNode(node, child);
      }
    }
    const child = node.childReaching(key, length, above);
    if (child === node.count) return false;
    this.#settle(node, start, child);
    return true;
  }

  /** Compares the current leaf's FIRST_ROW or LAST_ROW with a key, without reading the leaf. */
  #compareEdge(edge: number, key: Int32Array, length: number): number {
    return compareRows((this.#node as InnerNode).bounds, this.#child * BOUNDS + edge, key, 0, length);
  }

  #bound(key: Int32Array, length: number, above: number): number {
    if (!this.#seek(key, length, above)) return this.#index.size;
    if (this.#compareEdge(FIRST_ROW, key, length) >= above) return this.#start;
    const second = length > 1 ? key[1] : 0;
    const third = length > 2 ? key[2] : 0;
    const fourth = length > 3 ? key[3] : 0;
    return this.#start + searchLeaf(this.#address(), length, above, key[0], second, third, fourth);
  }

  /** Answers the kernel's KEYS in its STARTS and ENDS. It takes over for all keys that fall inside one leaf. */
  #probePiece(length: number, count: number): void {
    for (let i = 0; i < count;) {
      let repeated = i > 0;
      for (let column = 0; column < length; column++) {
        const at = (KEYS >> 2) + column * PROBE_KEYS + i;
        probeKey[column] = words[at];
        if (words[at] !== words[at - 1]) repeated = false;
      }
      const start = (STARTS >> 3) + i;
      const end = (ENDS >> 3) + i;
      if (repeated) {
        floats[start] = floats[start - 1];
        floats[end] = floats[end - 1];
      } else if (!this.#seek(probeKey, length, 0)) {
        floats[start] = floats[end] = this.#index.size;
      } else if (this.#compareEdge(FIRST_ROW, probeKey, length) > 0) {
        floats[start] = floats[end] = this.#start;
      } else if (this.#compareEdge(LAST_ROW, probeKey, length) === 0) {
        floats[start] = this.#bound(probeKey, length, 0);
        floats[end] = this.#bound(probeKey, length, 1);
      } else {
        i = probeLeaf(this.#address(), length, i, count, this.#start);
        continue;
      }
      i++;
    }
  }

  /** The number of distinct prefixes in the rows from the first through this one. */
  #prefixesThrough(position: number, length: number): number {
    this.#checkPosition(position);
    const { pages } = this.#index;
    let before = 0;
    for (let node = this.#index.top(); ;) {
      if (position === node.starts[node.count] - 1) return before + node.prefixStarts(length)[node.count];
      const child = node.childAt(position);
      position -= node.starts[child];
      before += node.prefixStarts(length)[child];
      if (position === 0) return before + 1;
      if (node.level === 1) return before + countDistinct(pages.childLeaf(node, child).address, position + 1, length);
      node = pages.childNode(node, child);
    }
  }
}
