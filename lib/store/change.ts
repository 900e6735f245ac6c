// Quads to delete and quads to insert, in any amount, and how they are merged into the indexes.
import { borrowWorkspace, returnWorkspace } from '../kernels/workspace.js';
import { TrefoilError } from '../rdf/errors.js';
import type { Steps } from './pages/writer.js';
import { type Contents, INDEX_NAMES } from './root.js';
import { BYTES_PER_RUN, mergeRuns } from './runs/merge-runs.js';
import { QuadSet, type QuadSetLimits } from './runs/quad-set.js';
import type { RunName, SortedQuads } from './runs/sort.js';
import type { TreeContext } from './tree/builder.js';
import { MERGE_BYTES, mergeIntoTree, type Operation } from './tree/merge.js';

export interface ChangeCounts {
  /** Quads that were not there after the deletions. */
  inserted: number;
  /** Quads that were there before. */
  deleted: number;
}

export interface ApplyOptions {
  /** Stops the work, and so fails the transaction, with the signal's reason if that is a TrefoilError. */
  readonly signal?: AbortSignal;
  /** Is told now and then what part of the work is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export type Trees = Contents['trees'];

/** What a change needs of its transaction. */
export interface ChangeHost {
  readonly context: TreeContext;
  /** The changes that have quads, so that their files are closed when the transaction ends. */
  readonly unapplied: Set<Change>;
  /** Takes a change of a few quads, as four ids each, or gives undefined if it is to be merged now. */
  gather(deletes: Int32Array, inserts: Int32Array): ChangeCounts | undefined;
  rewrite(edit: (trees: Trees) => Steps<Trees>, atPause: () => void): Promise<void>;
}

const ORDERS: Readonly<Record<Operation, readonly RunName[]>> = {
  delete: INDEX_NAMES,
  insert: [...INDEX_NAMES, 'graphs'],
};

function cancellation(cause: unknown): TrefoilError {
  return cause instanceof TrefoilError ? cause : new TrefoilError('CANCELLED', 'The change was cancelled.', { cause });
}

/** The trees with some quads deleted and then others inserted. It fills in `counts` and `progress`. */
export function* mergeQuads(
  context: TreeContext,
  before: Trees,
  sets: Readonly<Record<Operation, QuadSet>>,
  counts: ChangeCounts = { inserted: 0, deleted: 0 },
  progress = { done: 0, total: 0 },
): Steps<Trees> {
  const trees = { ...before };
  const operations = ['delete', 'insert'] as const;
  for (const operation of operations) {
    for (const name of ORDERS[operation]) for (const run of sets[operation].runs(name)) progress.total += run.rows;
  }
  for (const operation of operations) {
    const quads = sets[operation];
    const size = trees.spog.size;
    for (const name of ORDERS[operation]) {
      const runs = quads.runs(name);
      if (runs.length === 0) continue;
      const workspace = borrowWorkspace(MERGE_BYTES + runs.length * BYTES_PER_RUN);
      const source = mergeRuns(workspace, runs, (rows) => (progress.done += rows));
      trees[name] = yield* mergeIntoTree(context, workspace, trees[name], source, operation);
      returnWorkspace(workspace);
      quads.forget(name);
      // SPOG comes first, and what changes nothing there changes nothing elsewhere.
      if (trees.spog.size === size) break;
    }
    counts[operation === 'insert' ? 'inserted' : 'deleted'] = Math.abs(trees.spog.size - size);
  }
  return trees;
}

/** Quads are given as stored or inline ids, with DEFAULT_GRAPH for the default graph. */
export class Change {
  readonly #host: ChangeHost;
  readonly #quads: Readonly<Record<Operation, QuadSet>>;
  #applying = false;

  constructor(host: ChangeHost, limits: QuadSetLimits) {
    this.#host = host;
    this.#quads = { delete: new QuadSet(limits), insert: new QuadSet(limits) };
    host.unapplied.add(this);
  }

  insert(subject: number, predicate: number, object: number, graph: number): void {
    if (!(subject > 0 && predicate > 0 && object > 0 && graph >= 0)) {
      const ids = [subject, predicate, object, graph].join(', ');
      throw new TrefoilError('INVALID_ARGUMENT', `The ids ${ids} are not all those of stored terms.`);
    }
    this.#setFor('insert').add(subject, predicate, object, graph);
  }

  delete(subject: number, predicate: number, object: number, graph: number): void {
    this.#setFor('delete').add(subject, predicate, object, graph);
  }

  /** Takes over what `sortQuads` made, in any thread. */
  insertSorted(sorted: SortedQuads): void {
    this.#setFor('insert').addSorted(sorted);
  }

  /** Deletes and then inserts. A change is applied once. */
  async apply({ signal, onProgress }: ApplyOptions = {}): Promise<ChangeCounts> {
    this.#setFor('insert');
    this.#applying = true;
    const counts = { inserted: 0, deleted: 0 };
    const progress = { done: 0, total: 0 };
    const atPause = (): void => {
      if (signal?.aborted) throw cancellation(signal.reason);
      onProgress?.(progress.done / Math.max(1, progress.total));
    };
    try {
      atPause();
      const host = this.#host;
      const [deletes, inserts] = [this.#quads.delete.unsorted(), this.#quads.insert.unsorted()];
      const gathered = deletes && inserts && host.gather(deletes, inserts);
      if (gathered) return gathered;
      await host.rewrite((trees) => mergeQuads(host.context, trees, this.#quads, counts, progress), atPause);
    } finally {
      this.discard();
    }
    return counts;
  }

  /** Gives back its memory and its files. The end of the transaction does so too. */
  discard(): void {
    this.#applying = true;
    this.#quads.delete.clear();
    this.#quads.insert.clear();
    this.#host.unapplied.delete(this);
  }

  #setFor(operation: Operation): QuadSet {
    if (this.#applying) throw new TrefoilError('INVALID_STATE', 'The change was applied, or its transaction ended.');
    return this.#quads[operation];
  }
}
