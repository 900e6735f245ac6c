// Adds terms to the dictionary within one transaction, one at a time or in batches of bytes.
import { borrowWorkspace, returnWorkspace } from '../../kernels/workspace.js';
import type { TermPage } from '../../rdf/batch.js';
import { TrefoilError } from '../../rdf/errors.js';
import { DICTIONARY_RANGES, inlineId, kindOfId, UNBOUND } from '../../rdf/ids.js';
import type { Term, TermKind } from '../../rdf/terms.js';
import { runAtOnce, type Steps } from '../pages/writer.js';
import type { TreeContext } from '../tree/builder.js';
import { MERGE_BYTES, mergeRowsAtOnce } from '../tree/merge.js';
import { STRETCH_BYTES } from '../tree/row-source.js';
import { findCandidates } from './candidates.js';
import { type DictionaryRoot, StoredDictionary, withBody } from './dictionary.js';
import { addToTiers, balanceTiers } from './hash-tiers.js';
import { NewHashes } from './new-hashes.js';
import { type AppenderContext, TermAppender } from './term-appender.js';
import { hasBody } from './term-page.js';

/** Terms that are not inline. They may repeat. */
export interface TermBatch {
  readonly count: number;
  readonly kinds: Uint8Array;
  /** From `hashTerm`. */
  readonly hashes: Int32Array;
  /** The body of term i is the valid UTF-8 in `bytes` from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

export interface DictionaryContext extends TreeContext, AppenderContext {
  /** How many new terms are collected before they are merged into the trees. Each takes up to 32 bytes. */
  readonly maxNewTerms: number;
}

/** The dictionary's trees are searched and never scanned, and smaller leaves are cheaper to fetch and to rewrite. */
const LEAF_ROWS = 512;
/** The terms of a batch that are added between two chances to write pages out. */
const TERMS_PER_STEP = 512;

export class DictionaryWriter {
  /** Of the dictionaries that have this transaction's terms, whose ids mean other terms if it fails. */
  readonly identity = {};
  readonly #context: DictionaryContext;
  #root: DictionaryRoot;
  #stored: StoredDictionary;
  readonly #newHashes = new NewHashes();
  #appenders: (TermAppender | undefined)[] = [];

  constructor(context: DictionaryContext, root: DictionaryRoot) {
    const leafRows = Math.min(context.shape.leafRows, LEAF_ROWS);
    this.#context = { ...context, shape: { leafRows, fanout: context.shape.fanout } };
    this.#root = root;
    this.#stored = new StoredDictionary(context.pages, context.termPages, root, this.identity);
  }

  get full(): boolean {
    return this.#newHashes.size >= this.#context.maxNewTerms;
  }

  intern(term: Term): number {
    if (!term.isWellFormed()) {
      throw new TrefoilError('ENCODING', 'A term holds half of a surrogate pair, which is not a Unicode character.');
    }
    return inlineId(term) || withBody(term, this.#internBody);
  }

  /** The term's id, or UNBOUND if it has none yet. */
  lookup(term: Term): number {
    return inlineId(term) || (term.isWellFormed() ? withBody(term, this.#findBody) : UNBOUND);
  }

  /** New terms get their ids in the order of the batch. */
  *internBatch(batch: TermBatch): Steps<Int32Array> {
    if (this.full) yield* this.flush();
    const ids = new Int32Array(batch.count);
    this.#newHashes.reserve(batch.count - this.#findKnown(batch, ids));
    for (let from = 0; from < batch.count; from += TERMS_PER_STEP) {
      const to = Math.min(batch.count, from + TERMS_PER_STEP);
      this.#newHashes.prefetch(batch.hashes, from, to);
      this.#internRest(batch, ids, from, to);
      yield;
    }
    return ids;
  }

  /** Like `flush`, but leaves large trees as they are, since all pages that it makes have to wait in memory. */
  flushAtOnce(): DictionaryRoot {
    return runAtOnce(this.flush(this.#context.maxNewTerms));
  }

  /** Puts all new terms into the trees, and balances those of up to `maxRows`. */
  *flush(maxRows = Infinity): Steps<DictionaryRoot> {
    if (this.#newHashes.size === 0) return this.#root;
    const context = this.#context;
    const newHashes = this.#newHashes;
    const workspace = borrowWorkspace(MERGE_BYTES + STRETCH_BYTES);
    const tiers = yield* addToTiers(context, workspace, this.#root.hashes, newHashes.sorted(workspace), newHashes.size);
    newHashes.clear();
    returnWorkspace(workspace);
    const hashes = yield* balanceTiers(context, tiers, maxRows);

    const replacedRows: number[][] = [];
    const newRows: number[][] = [];
    const counts = [...this.#root.counts];
    for (const [kind, appender] of this.#appenders.entries()) {
      if (appender === undefined) continue;
      counts[kind] = appender.nextId - DICTIONARY_RANGES[kind as TermKind][0];
      replacedRows.push(...appender.replacedRows);
      for (const row of appender.finish()) newRows.push(row);
    }
    const ascending = (rows: number[][]): number[] => rows.sort(([a], [b]) => a - b).flat();
    let directory = mergeRowsAtOnce(context, this.#root.directory, ascending(replacedRows), 'delete');
    directory = mergeRowsAtOnce(context, directory, ascending(newRows), 'insert');
    this.#appenders = [];
    this.#root = { hashes, directory, counts };
    this.#stored = new StoredDictionary(context.pages, context.termPages, this.#root, this.identity);
    return this.#root;
  }

  readonly #findBody = (kind: TermKind, hash: number, bytes: Uint8Array, start: number, end: number): number =>
    this.#findNew(kind, hash, bytes, start, end) || this.#stored.find(kind, hash, bytes, start, end);

  readonly #internBody = (kind: TermKind, hash: number, bytes: Uint8Array, start: number, end: number): number =>
    this.#findBody(kind, hash, bytes, start, end) || this.#add(kind, hash, bytes, start, end);

  #internRest({ kinds, hashes, offsets, bytes }: TermBatch, ids: Int32Array, from: number, to: number): void {
    for (let i = from; i < to; i++) {
      const kind = kinds[i] as TermKind;
      ids[i] ||=
        this.#findNew(kind, hashes[i], bytes, offsets[i], offsets[i + 1]) ||
        this.#add(kind, hashes[i], bytes, offsets[i], offsets[i + 1]);
    }
  }

  #findNew(kind: TermKind, hash: number, bytes: Uint8Array, start: number, end: number): number {
    const table = this.#newHashes;
    const { slots } = table;
    for (let at = table.first(hash); slots[at + 1] !== UNBOUND; at = table.next(at)) {
      const id = slots[at + 1];
      if (slots[at] !== hash || kindOfId(id) !== kind) continue;
      if (hasBody(this.#pageOf(id), id, bytes, start, end)) return id;
    }
    return UNBOUND;
  }

  #add(kind: TermKind, hash: number, bytes: Uint8Array, start: number, end: number): number {
    this.#appenders[kind] ??= new TermAppender(this.#context, this.#stored, kind, this.#root.counts[kind], end - start);
    const id = this.#appenders[kind].add(bytes, start, end);
    this.#newHashes.add(hash, id);
    return id;
  }

  /** Fills in the ids of the terms that have one, and returns how many those are. */
  #findKnown({ count, kinds, hashes, offsets, bytes }: TermBatch, ids: Int32Array): number {
    const candidates = findCandidates(this.#stored, this.#newHashes, hashes.subarray(0, count));
    let page: TermPage | undefined;
    let found = 0;
    for (let i = 0; i < candidates.values.length; i++) {
      const id = candidates.values[i];
      const term = candidates.terms[i];
      if (kindOfId(id) !== kinds[term]) continue;
      if (page === undefined || id >= page.firstId + page.count) page = this.#pageOf(id);
      if (!hasBody(page, id, bytes, offsets[term], offsets[term + 1])) continue;
      ids[term] = id;
      found++;
    }
    return found;
  }

  #pageOf(id: number): TermPage {
    const appender = this.#appenders[kindOfId(id)];
    return appender && id >= appender.firstNewId ? appender.page(id) : this.#stored.page(id);
  }
}
