// The quads that one version has and another lacks. Pages that the two share are not read.
import { compareRows } from '../../kernels/portable/rows.js';
import { DEFAULT_GRAPH, UNBOUND } from '../../rdf/ids.js';
import type { Quad } from '../../rdf/terms.js';
import type { StoredSnapshot } from '../reader.js';
import type { Dictionary } from '../snapshot.js';
import type { Tree, TreePages } from '../tree/tree-pages.js';
import { LeafRows } from './leaf-rows.js';

export interface Difference {
  readonly added: boolean;
  readonly quad: Quad;
}

/** Some pages of one level of a tree, in order. Leaves are level 0. */
interface Frontier {
  level: number;
  pages: number[];
}

/** A power of two. */
const TRANSLATED_IDS = 1 << 16;

/** The leaves of either tree that the other does not have. */
function unsharedLeaves(pages: TreePages, trees: readonly [Tree, Tree]): number[][] {
  const sides = trees.map(({ page, size }): Frontier => {
    return size === 0 ? { level: 0, pages: [] } : { level: pages.node(page).level, pages: [page] };
  });
  for (;;) {
    const others = sides.map((side) => new Set(side.pages)).reverse();
    sides.forEach((side, i) => (side.pages = side.pages.filter((page) => !others[i].has(page))));
    const level = Math.max(sides[0].level, sides[1].level);
    if (level === 0) return sides.map((side) => side.pages);
    for (const side of sides.filter((candidate) => candidate.level === level)) {
      side.level--;
      side.pages = side.pages.flatMap((page) => {
        const node = pages.node(page);
        return Array.from({ length: node.count }, (_, child) => node.pageOf(child));
      });
    }
  }
}

/** Goes through the rows of some leaves of SPOG. The current one is at `rows[at]`. */
class QuadReader {
  rows: Int32Array = new Int32Array(0);
  at = 0;
  readonly #dictionary: Dictionary;
  readonly #leafRows: LeafRows;
  readonly #leaves: number[];

  constructor({ reader, dictionary }: StoredSnapshot, leaves: readonly number[]) {
    this.#dictionary = dictionary;
    this.#leafRows = new LeafRows(reader.treePages);
    this.#leaves = leaves.toReversed();
  }

  hasRow(): boolean {
    if (this.at < this.rows.length) return true;
    const page = this.#leaves.pop();
    if (page === undefined) return false;
    this.rows = this.#leafRows.of(page);
    this.at = 0;
    return true;
  }

  quad(): Quad {
    const [subject, predicate, object] = [0, 1, 2].map((column) => this.#dictionary.term(this.rows[this.at + column]));
    const graph = this.rows[this.at + 3];
    return { subject, predicate, object, graph: graph === DEFAULT_GRAPH ? undefined : this.#dictionary.term(graph) };
  }
}

function* compareIds(from: StoredSnapshot, to: StoredSnapshot): Generator<Difference> {
  const leaves = unsharedLeaves(from.reader.treePages, [from.contents.trees.spog, to.contents.trees.spog]);
  const [before, after] = [new QuadReader(from, leaves[0]), new QuadReader(to, leaves[1])];
  for (;;) {
    const [hasBefore, hasAfter] = [before.hasRow(), after.hasRow()];
    if (!hasBefore && !hasAfter) return;
    const order = !hasAfter ? -1 : !hasBefore ? 1 : compareRows(before.rows, before.at, after.rows, after.at, 4);
    if (order !== 0) yield { added: order > 0, quad: (order > 0 ? after : before).quad() };
    if (order <= 0) before.at += 4;
    if (order >= 0) after.at += 4;
  }
}

/** For versions whose ids differ: each quad of the one is looked up in the other by its terms. */
function* lacking(source: StoredSnapshot, other: StoredSnapshot, added: boolean): Generator<Difference> {
  const quads = new QuadReader(source, source.reader.treePages.pagesOf(source.contents.trees.spog).leaves);
  const cursor = other.indexes.spog.cursor();
  const [ids, translations] = [new Int32Array(TRANSLATED_IDS), new Int32Array(TRANSLATED_IDS)];
  const key = new Int32Array(4);
  for (; quads.hasRow(); quads.at += 4) {
    let known = true;
    for (let column = 0; column < 4; column++) {
      const id = quads.rows[quads.at + column];
      const slot = id & (TRANSLATED_IDS - 1);
      if (id !== DEFAULT_GRAPH && ids[slot] !== id) {
        ids[slot] = id;
        translations[slot] = other.dictionary.lookup(source.dictionary.term(id));
      }
      key[column] = id === DEFAULT_GRAPH ? id : translations[slot];
      if (id !== DEFAULT_GRAPH && key[column] === UNBOUND) known = false;
    }
    if (!known || cursor.lowerBound(key, 4) === cursor.upperBound(key, 4)) yield { added, quad: quads.quad() };
  }
}

/** What turns one version of a store into another, which may be the earlier. */
export function* differences(from: StoredSnapshot, to: StoredSnapshot): Generator<Difference> {
  if (from.contents.generation === to.contents.generation) {
    yield* compareIds(from, to);
  } else {
    yield* lacking(from, to, false);
    yield* lacking(to, from, true);
  }
}
