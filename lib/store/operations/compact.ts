// Writes a version afresh: without the terms that nothing uses, and with full pages.
import { hashTerm } from '../../kernels/term-hash.js';
import { borrowWorkspace, returnWorkspace } from '../../kernels/workspace.js';
import { kindOfId } from '../../rdf/ids.js';
import { type DictionaryRoot, directoryEntries } from '../dictionary/dictionary.js';
import { type DictionaryContext, DictionaryWriter, type TermBatch } from '../dictionary/writer.js';
import { corruption } from '../pages/format.js';
import type { Steps } from '../pages/writer.js';
import { type Contents, EMPTY_TREE, NO_CONTENTS } from '../root.js';
import { MERGE_BYTES, mergeIntoTree } from '../tree/merge.js';
import { LEAF_SOURCE_BYTES, LeafSource, storedLeaves } from '../tree/row-source.js';
import type { Tree } from '../tree/tree-pages.js';
import { LeafRows } from './leaf-rows.js';
import { listPages } from './page-list.js';
import { UsedTerms } from './used-terms.js';

const BATCH_BYTES = 4 << 20;

function batchOf(ids: readonly number[], bodies: readonly Buffer[]): TermBatch {
  const kinds = Uint8Array.from(ids, kindOfId);
  const hashes = Int32Array.from(bodies, (body, i) => hashTerm(kindOfId(ids[i]), body, 0, body.length));
  const offsets = new Int32Array(ids.length + 1);
  bodies.forEach((body, i) => (offsets[i + 1] = offsets[i] + body.length));
  return { count: ids.length, kinds, hashes, offsets, bytes: Buffer.concat(bodies) };
}

function* copyTerms(context: DictionaryContext, old: DictionaryRoot, used: UsedTerms): Steps<DictionaryRoot> {
  const writer = new DictionaryWriter(context, NO_CONTENTS.dictionary);
  const ids: number[] = [];
  const bodies: Buffer[] = [];
  let size = 0;
  for (const { page } of directoryEntries(context.pages, old.directory)) {
    const { firstId, count, offsets, bytes } = context.termPages.get(page).terms;
    for (let i = 0; i < count; i++) {
      if (!used.has(firstId + i)) continue;
      ids.push(firstId + i);
      bodies.push(bytes.subarray(offsets[i], offsets[i + 1]));
    }
    size += bytes.length;
    if (size < BATCH_BYTES) continue;
    yield* writer.internBatch(batchOf(ids.splice(0), bodies.splice(0)));
    size = 0;
  }
  yield* writer.internBatch(batchOf(ids, bodies));
  return yield* writer.flush();
}

function* copyTree(context: DictionaryContext, tree: Tree, used: UsedTerms): Steps<Tree> {
  const { leaves } = context.pages.pagesOf(tree);
  const workspace = borrowWorkspace(MERGE_BYTES + LEAF_SOURCE_BYTES);
  class Renumbered extends LeafSource {
    override fill(): boolean {
      if (this.at < this.end) return true;
      if (!super.fill()) return false;
      used.renumber(workspace.words, this.at >> 2, this.end >> 2);
      return true;
    }
  }
  const rows = new Renumbered(workspace, leaves.length, storedLeaves(workspace, context.pages, leaves));
  const copy = yield* mergeIntoTree(context, workspace, EMPTY_TREE, rows, 'insert');
  returnWorkspace(workspace);
  return copy;
}

/** The same quads, graphs and prefixes. All pages of `old` but that of the prefixes are freed. */
export function* compacted(context: DictionaryContext, old: Contents): Steps<Contents> {
  const used = new UsedTerms(old.dictionary.counts);
  const leafRows = new LeafRows(context.pages);
  for (const tree of [old.trees.spog, old.trees.graphs]) {
    for (const page of context.pages.pagesOf(tree).leaves) {
      used.add(leafRows.of(page));
      yield;
    }
  }
  const counts = used.assignIds();
  const dictionary = yield* copyTerms(context, old.dictionary, used);
  if (String(dictionary.counts) !== String(counts)) throw corruption('its dictionary lacks terms, or repeats them');

  const trees = { ...old.trees };
  for (const name of Object.keys(trees) as (keyof typeof trees)[]) {
    trees[name] = yield* copyTree(context, old.trees[name], used);
  }
  for (const page of listPages(context.pages, old).keys()) if (page !== old.prefixes) context.writer.free(page);
  const renumbered = String(counts) !== String(old.dictionary.counts);
  return { ...old, trees, dictionary, generation: old.generation + Number(renumbered) };
}
