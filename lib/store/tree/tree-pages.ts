// Reads the nodes of one store's trees through the caches. Page ids are never reused, so nothing cached goes stale.
import { INNER_PAGE, LEAF_PAGE, PAGE_HEADER_BYTES, readPage } from '../pages/format.js';
import type { PageSource } from '../pages/page-store.js';
import { InnerNode } from './inner-node.js';
import { cachedBody, cacheLeaf, dropLeaf, EVICTED, type Leaf } from './leaf-cache.js';

/** A tree of distinct rows of four integers. Unless it is empty, its top page is an inner node. */
export interface Tree {
  readonly page: number;
  readonly size: number;
}

/** About 30 MB of full nodes, which lead to some 500 million rows. */
const MAX_CACHED_NODES = 8192;

export class TreePages {
  readonly #source: Pick<PageSource, 'read' | 'expect'>;
  readonly #nodes = new Map<number, InnerNode>();
  readonly #leaves = new Map<number, Leaf>();

  constructor(source: Pick<PageSource, 'read' | 'expect'>) {
    this.#source = source;
  }

  node(page: number): InnerNode {
    return this.#nodes.get(page) ?? this.remember(page, new InnerNode(readPage(this.#source, page, INNER_PAGE)));
  }

  /** How many nodes and leaves are cached. */
  get cached(): number {
    return this.#nodes.size + this.#leaves.size;
  }

  remember(page: number, node: InnerNode): InnerNode {
    if (this.#nodes.size >= MAX_CACHED_NODES) this.#evictOlderNodes();
    this.#nodes.set(page, node);
    return node;
  }

  childNode(parent: InnerNode, child: number): InnerNode {
    const node = parent.nodes[child];
    return node !== undefined && node.cached ? node : (parent.nodes[child] = this.node(parent.pageOf(child)));
  }

  childLeaf(parent: InnerNode, child: number): Leaf {
    const leaf = parent.leaves[child];
    if (leaf !== undefined && leaf.address !== EVICTED) return leaf;
    return (parent.leaves[child] = this.#leaves.get(parent.pageOf(child)) ?? this.#readLeaf(parent, child));
  }

  /** A packed leaf, read past the cache. */
  leafBody(page: number): Uint8Array {
    const { buffer, byteOffset, length } = readPage(this.#source, page, LEAF_PAGE);
    return new Uint8Array(buffer, byteOffset + PAGE_HEADER_BYTES, length - PAGE_HEADER_BYTES);
  }

  /** The same, from the cache if it is there, in which case it is good only until another leaf is read. */
  anyLeafBody(page: number): Uint8Array {
    const leaf = this.#leaves.get(page);
    return (leaf && cachedBody(leaf)) ?? this.leafBody(page);
  }

  /** The ids of all pages of a tree, with the leaves in order. */
  pagesOf(tree: Tree): { nodes: number[]; leaves: number[] } {
    const nodes = tree.size === 0 ? [] : [tree.page];
    const leaves: number[] = [];
    for (const page of nodes) {
      const node = this.node(page);
      for (let child = 0; child < node.count; child++) (node.level > 1 ? nodes : leaves).push(node.pageOf(child));
    }
    return { nodes, leaves };
  }

  /** Makes room, by dropping a node or a leaf that is unlikely to be read again. */
  forget(page: number): void {
    const node = this.#nodes.get(page);
    if (node === undefined) return dropLeaf(this.#leaves, page);
    node.cached = false;
    node.nodes.fill(undefined);
    this.#nodes.delete(page);
  }

  /**
   * Forgets all pages that these trees do not use, and returns their nodes of level 1. Of those, it reads only the ones
   * that are missing from `earlier`, its last result: nothing is cached below a node that nobody has read.
   */
  keepOnly(trees: readonly Tree[], earlier: ReadonlySet<number> | undefined): Set<number> {
    const used = new Set<number>();
    const lowest = new Set<number>();
    const visit = (page: number): void => {
      const node = this.node(page);
      used.add(page);
      for (let child = 0; child < node.count; child++) {
        const below = node.pageOf(child);
        if (node.level === 2) lowest.add(below);
        if (node.level === 1) {
          if (this.#leaves.has(below)) used.add(below);
        } else if (node.level > 2 || this.#nodes.has(below) || earlier?.has(below) === false) {
          visit(below);
        }
      }
    };
    for (const { page, size } of trees) if (size > 0) visit(page);
    for (const cache of [this.#nodes, this.#leaves]) {
      for (const page of cache.keys()) if (!used.has(page)) this.forget(page);
    }
    return lowest;
  }

  #readLeaf(parent: InnerNode, child: number): Leaf {
    const page = parent.pageOf(child);
    this.#source.expect?.(page, () =>
      Array.from({ length: parent.count - child - 1 }, (_, i) => parent.pageOf(child + 1 + i)),
    );
    return cacheLeaf(this.#leaves, page, this.leafBody(page));
  }

  #evictOlderNodes(): void {
    for (const page of [...this.#nodes.keys()].slice(0, MAX_CACHED_NODES / 4)) this.forget(page);
  }
}
