// Finds the store's ids for the terms in tokens. Terms go to the dictionary in batches and in the order of the input, so
// ids follow the order of first appearance however many threads there are.
import type { Tokens } from '../kernels/tokenise/tokeniser.js';
import { DEFAULT_GRAPH } from '../rdf/ids.js';
import type { Term } from '../rdf/terms.js';
import type { Transaction } from '../store/transaction.js';
import type { Budget } from './budget.js';
import { appended, grownTo } from './room.js';

/** What a term takes in a batch, and while it is looked up, besides its body. */
const BYTES_PER_TERM = 80;
// A batch may read most of the stored dictionary, however small it is, so batches grow along with the dictionary.
// Until that has terms on disk, small ones do best: they stay in the processor's cache, and keep the threads busy.
const SMALL_BATCH_BYTES = 2 << 20;
const TERMS_FOR_SMALL_BATCHES = 2_000_000;
const BATCH_BYTES_PER_KNOWN_TERM = 24;
/** A guess, for a store that has data already. */
const QUADS_PER_TERM = 4;

/** The tokens of one chunk within a batch. */
interface Stretch {
  /** The table of terms that they are numbered from. */
  readonly table: object;
  readonly firstNumber: number;
  readonly termsEnd: number;
  readonly rowsEnd: number;
}

export class Resolver {
  private stretches: Stretch[] = [];
  private count = 0;
  private kinds = new Uint8Array(0);
  private hashes = new Int32Array(0);
  private offsets = new Int32Array(1);
  private bytes = new Uint8Array(0);
  private rows = new Int32Array(0);
  private rowsEnd = 0;
  private knownTerms: number | undefined;
  /** For each table, the id of each of its numbers. Number 0 is the graph of quads that name none. */
  private readonly ids = new Map<object, Int32Array<ArrayBuffer>>();

  constructor(
    private readonly tx: Transaction,
    private readonly budget: Budget,
    private readonly graph: Term | undefined,
    /** Gets rows of term numbers, and the id of each number. */
    private readonly output: (rows: Int32Array, ids: Int32Array) => Promise<void>,
  ) {}

  /** Copies the tokens at once. One call at a time. */
  async add(table: object, tokens: Tokens): Promise<void> {
    if (tokens.rows.length === 0) return;
    this.append(table, tokens);
    const size = this.offsets[this.count] + BYTES_PER_TERM * this.count + 4 * this.rowsEnd;
    if (size >= this.budget.batchBytes || (size >= SMALL_BATCH_BYTES && size >= this.worthwhileBytes())) {
      await this.flush();
    }
  }

  async flush(): Promise<void> {
    const { stretches, count, kinds, hashes, offsets, bytes } = this;
    if (stretches.length === 0) return;
    this.stretches = [];
    this.count = this.rowsEnd = 0;
    if (this.knownTerms !== undefined) this.knownTerms += count;
    const graphId = this.graph === undefined ? DEFAULT_GRAPH : this.tx.intern(this.graph);
    const batchIds = await this.tx.internBatch({ count, kinds, hashes, offsets, bytes });

    let [termsStart, rowsStart] = [0, 0];
    for (const { table, firstNumber, termsEnd, rowsEnd } of stretches) {
      const ids = grownTo(this.ids.get(table) ?? new Int32Array(0), firstNumber, firstNumber + termsEnd - termsStart);
      this.ids.set(table, ids);
      ids[0] = graphId;
      ids.set(batchIds.subarray(termsStart, termsEnd), firstNumber);
      await this.output(this.rows.subarray(rowsStart, rowsEnd), ids);
      [termsStart, rowsStart] = [termsEnd, rowsEnd];
    }
  }

  private worthwhileBytes(): number {
    this.knownTerms ??= this.tx.view().indexes.spog.size / QUADS_PER_TERM;
    return this.knownTerms < TERMS_FOR_SMALL_BATCHES ? 0 : BATCH_BYTES_PER_KNOWN_TERM * this.knownTerms;
  }

  private append(table: object, { rows, terms, firstNumber }: Tokens): void {
    const { count, rowsEnd } = this;
    const start = this.offsets[count];
    this.count += terms.count;
    this.rowsEnd += rows.length;
    this.kinds = appended(this.kinds, count, terms.kinds);
    this.hashes = appended(this.hashes, count, terms.hashes);
    this.bytes = appended(this.bytes, start, terms.bytes);
    this.rows = appended(this.rows, rowsEnd, rows);
    const offsets = (this.offsets = grownTo(this.offsets, count + 1, this.count + 1));
    for (let term = 1; term <= terms.count; term++) offsets[count + term] = start + terms.offsets[term];
    this.stretches.push({ table, firstNumber, termsEnd: this.count, rowsEnd: this.rowsEnd });
  }
}
