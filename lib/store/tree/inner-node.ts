// An inner node of a tree: for each child, its page, its first and last rows, and what it holds in numbers.
import { compareRows } from '../../kernels/portable/rows.js';
import { blankPage, PAGE_HEADER_BYTES } from '../pages/format.js';
import type { Leaf } from './leaf-cache.js';

/** Where each number is among the `FIGURES` of a child. The distinct prefixes of n columns are at `ROWS + n`. */
export const PAGE = 0;
export const ROWS = 1;
export const FIGURES = 4;
/** Where each row is among the `BOUNDS` of a child. */
export const FIRST_ROW = 0;
export const LAST_ROW = 4;
export const BOUNDS = 8;

const NODE_HEADER_BYTES = 8;
const CHILD_BYTES = 8 * FIGURES + 4 * BOUNDS;

export interface Children {
  readonly figures: ArrayLike<number>;
  readonly bounds: ArrayLike<number>;
}

/** One child out of a list of them. */
export interface Child {
  readonly of: Children;
  readonly index: number;
}

export function encodeInnerNode(level: number, children: readonly Child[]): Buffer {
  const page = blankPage(NODE_HEADER_BYTES + children.length * CHILD_BYTES);
  page.writeInt32LE(level, PAGE_HEADER_BYTES);
  page.writeInt32LE(children.length, PAGE_HEADER_BYTES + 4);
  const figures = new Float64Array(page.buffer, PAGE_HEADER_BYTES + NODE_HEADER_BYTES, children.length * FIGURES);
  const bounds = new Int32Array(page.buffer, figures.byteOffset + figures.byteLength);
  children.forEach(({ of, index }, i) => {
    for (let field = 0; field < FIGURES; field++) figures[i * FIGURES + field] = of.figures[index * FIGURES + field];
    for (let field = 0; field < BOUNDS; field++) bounds[i * BOUNDS + field] = of.bounds[index * BOUNDS + field];
  });
  return page;
}

export class InnerNode implements Children {
  /** 1 if the children are leaves. */
  readonly level: number;
  readonly count: number;
  readonly figures: Float64Array;
  readonly bounds: Int32Array;
  /** For each child and for the end, the rows that come before it. */
  readonly starts: number[] = [0];
  /** Shortcuts to the children that were visited, which hold while those stay cached. */
  readonly nodes: (InnerNode | undefined)[];
  readonly leaves: (Leaf | undefined)[];
  cached = true;
  readonly #prefixStarts: (number[] | undefined)[] = [];

  constructor(page: Buffer) {
    const { buffer, byteOffset } = page.byteOffset % 8 === 0 ? page : new Uint8Array(page);
    const header = new Int32Array(buffer, byteOffset + PAGE_HEADER_BYTES, 2);
    this.level = header[0];
    this.count = header[1];
    this.figures = new Float64Array(buffer, header.byteOffset + NODE_HEADER_BYTES, this.count * FIGURES);
    this.bounds = new Int32Array(buffer, this.figures.byteOffset + this.figures.byteLength, this.count * BOUNDS);
    for (let child = 0, start = 0; child < this.count; child++) {
      start += this.figures[child * FIGURES + ROWS];
      // V8 keeps a number that it knows to be a small integer unboxed, and so every position computed from it.
      this.starts.push(start === (start | 0) ? start | 0 : start);
    }
    this.nodes = new Array<InnerNode | undefined>(this.level > 1 ? this.count : 0);
    this.leaves = new Array<Leaf | undefined>(this.level > 1 ? 0 : this.count);
  }

  pageOf(child: number): number {
    return this.figures[child * FIGURES + PAGE];
  }

  /** The child with a row, which is counted from the node's first. */
  childAt(position: number): number {
    const starts = this.starts;
    let low = 0;
    for (let high = this.count - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The first child whose last row is not below the key, or, if `above` is 1, is above it. `count` if none is. */
  childReaching(key: Int32Array, length: number, above: number): number {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (compareRows(this.bounds, middle * BOUNDS + LAST_ROW, key, 0, length) < above) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** For each child and for the end, the distinct prefixes of `length` columns that occur only before it. */
  prefixStarts(length: number): number[] {
    let starts = this.#prefixStarts[length];
    if (starts !== undefined) return starts;
    starts = this.#prefixStarts[length] = [0];
    for (let child = 0, next = 1; child < this.count; child++, next++) {
      const shared =
        next < this.count &&
        compareRows(this.bounds, child * BOUNDS + LAST_ROW, this.bounds, next * BOUNDS, length) === 0;
      starts.push(starts[child] + this.figures[child * FIGURES + ROWS + length] - (shared ? 1 : 0));
    }
    return starts;
  }
}
