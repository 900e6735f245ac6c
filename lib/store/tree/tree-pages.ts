// Reads the nodes of one store's trees through the caches. Page ids are never reused, so nothing cached goes stale.
import { INNER_PAGE, LEAF_PAGE, PAGE_HEADER_BYTES, readPage } from '../pages/format.js';
import { NO_PAGE, type PageSource } from '../pages/page-store.js';
import { InnerNode } from './inner-node.js';
import { cacheLeaf, EVICTED, type Leaf } from './leaf-cache.js';

/** A tree of distinct rows of four integers. Unless it is empty, its top page is an inner node. */
export interface Tree {
  readonly page: number;
  readonly size: number;
}

export const EMPTY_TREE: Tree = { page: NO_PAGE, size: 0 };

/** About 25 MB of full nodes, which lead to some 500 million rows. */
const MAX_CACHED_NODES = 4096;

export class TreePages {
  readonly #source: Pick<PageSource, 'read' | 'expect'>;
  readonly #nodes = new Map<number, InnerNode>();
  readonly #leaves = new Map<number, Leaf>();

  constructor(source: Pick<PageSource, 'read' | 'expect'>) {
    this.#source = source;
  }

  node(page: number): InnerNode {
    let node = this.#nodes.get(page);
    if (node !== undefined) return node;
    node = new InnerNode(readPage(this.#source, page, INNER_PAGE));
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

  /** Makes room, by dropping a node that is unlikely to be read again. */
  forget(page: number): void {
    const node = this.#nodes.get(page);
    if (node === undefined) return;
    node.cached = false;
    node.nodes.fill(undefined);
    this.#nodes.delete(page);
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
