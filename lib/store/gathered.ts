// Gathers a transaction's small changes until something needs the indexes, so that the updates of a group commit
// rewrite the upper pages of each tree once between them. What each changes is known at once, from a look into SPOG.
import { DEFAULT_GRAPH } from '../rdf/ids.js';
import { type ChangeCounts, mergeQuads, type Trees } from './change.js';
import type { Steps } from './pages/writer.js';
import { QuadSet, type QuadSetLimits } from './runs/quad-set.js';
import type { TreeContext } from './tree/builder.js';
import { TreeIndex } from './tree/cursor.js';
import { mergeRowsAtOnce } from './tree/merge.js';

/** The most quads in one small change, and in all. The pages that they rewrite may have to wait in memory. */
const SMALL_QUADS = 32;
const MAX_QUADS = 256;

interface Entry {
  readonly quad: Int32Array;
  readonly stored: boolean;
  present: boolean;
}

export class GatheredQuads {
  readonly #context: TreeContext;
  readonly #limits: QuadSetLimits;
  readonly #entries = new Map<string, Entry>();
  /** Of the inserted quads. A graph stays listed even if its quad is deleted again. */
  readonly #graphs = new Set<number>();

  constructor(context: TreeContext, limits: QuadSetLimits) {
    this.#context = context;
    this.#limits = limits;
  }

  takes(quads: number): boolean {
    return quads <= SMALL_QUADS && this.#entries.size + quads <= MAX_QUADS;
  }

  /** Deletes and then inserts quads, which are given as four ids each. `trees` must not change until `mergeInto`. */
  add(trees: Trees, deletes: Int32Array, inserts: Int32Array): ChangeCounts {
    const spog = new TreeIndex(this.#context.pages, trees.spog).cursor();
    const set = (rows: Int32Array, present: boolean): number => {
      let changed = 0;
      for (let at = 0; at < rows.length; at += 4) {
        const quad = rows.slice(at, at + 4);
        const key = quad.join();
        let entry = this.#entries.get(key);
        if (entry === undefined) {
          const stored = spog.lowerBound(quad, 4) < spog.upperBound(quad, 4);
          this.#entries.set(key, (entry = { quad, stored, present: stored }));
        }
        if (entry.present === present) continue;
        entry.present = present;
        changed++;
        if (present && quad[3] !== DEFAULT_GRAPH) this.#graphs.add(quad[3]);
      }
      return changed;
    };
    const deleted = set(deletes, false);
    return { inserted: set(inserts, true), deleted };
  }

  /** The trees with all that was gathered, which is then forgotten. */
  *mergeInto(trees: Trees): Steps<Trees> {
    if (this.#entries.size === 0) return trees;
    const quads = { delete: new QuadSet(this.#limits), insert: new QuadSet(this.#limits) };
    for (const { quad, stored, present } of this.#entries.values()) {
      if (present !== stored) quads[present ? 'insert' : 'delete'].addRows(quad, 1);
    }
    const graphs = [...this.#graphs].sort((a, b) => a - b).flatMap((id) => [id, 0, 0, 0]);
    this.#entries.clear();
    this.#graphs.clear();
    const merged = yield* mergeQuads(this.#context, trees, quads);
    return { ...merged, graphs: mergeRowsAtOnce(this.#context, merged.graphs, graphs, 'insert') };
  }
}
