// Turns tokens into rows of the store's ids. Terms go to the dictionary in large batches and in the order of the input,
// so ids follow the order of first appearance however many threads there are.
import type { EncodedTerms, Tokens } from '../kernels/tokenise/tokeniser.js';
import { DEFAULT_GRAPH, FIRST_INLINE } from '../rdf/ids.js';
import type { Term } from '../rdf/terms.js';
import type { Transaction } from '../store/transaction.js';
import type { Budget } from './budget.js';

/** What a term takes in a batch, and while it is looked up, besides its body. */
const BYTES_PER_TERM = 64;

interface Waiting {
  /** The table of terms that the tokens are numbered from. */
  readonly table: object;
  readonly tokens: Tokens;
}

/** Replaces the numbers in place. */
function translate(rows: Int32Array, ids: Int32Array): void {
  for (let at = 0; at < rows.length; at++) if (rows[at] < FIRST_INLINE) rows[at] = ids[rows[at]];
}

export class Resolver {
  private waiting: Waiting[] = [];
  private termCount = 0;
  private bodyBytes = 0;
  private rowBytes = 0;
  private bodies = new Uint8Array(0);
  /** For each table, the id of each of its numbers. Number 0 is the graph of quads that name none. */
  private readonly ids = new Map<object, Int32Array>();

  constructor(
    private readonly tx: Transaction,
    private readonly budget: Budget,
    private readonly graph: Term | undefined,
    private readonly output: (rows: Int32Array) => Promise<void>,
  ) {}

  /** Takes over the tokens. One call at a time. */
  async add(table: object, tokens: Tokens): Promise<void> {
    if (tokens.rows.length === 0) return;
    this.waiting.push({ table, tokens });
    this.termCount += tokens.terms.count;
    this.bodyBytes += tokens.terms.bytes.length;
    this.rowBytes += tokens.rows.byteLength;
    if (this.bodyBytes + BYTES_PER_TERM * this.termCount + this.rowBytes >= this.budget.batchBytes) await this.flush();
  }

  async flush(): Promise<void> {
    const { waiting } = this;
    if (waiting.length === 0) return;
    const batch = waiting.length === 1 ? waiting[0].tokens.terms : this.joinTerms();
    this.waiting = [];
    this.termCount = this.bodyBytes = this.rowBytes = 0;
    const graphId = this.graph === undefined ? DEFAULT_GRAPH : this.tx.intern(this.graph);
    const batchIds = await this.tx.internBatch(batch);

    let done = 0;
    for (const { table, tokens } of waiting) {
      const { rows, terms, firstNumber } = tokens;
      const ids = this.idsOf(table, firstNumber + terms.count);
      ids[0] = graphId;
      ids.set(batchIds.subarray(done, (done += terms.count)), firstNumber);
      translate(rows, ids);
      await this.output(rows);
    }
  }

  private idsOf(table: object, length: number): Int32Array {
    const known = this.ids.get(table);
    if (known !== undefined && known.length >= length) return known;
    const ids = new Int32Array(2 * length);
    if (known !== undefined) ids.set(known);
    this.ids.set(table, ids);
    return ids;
  }

  private joinTerms(): EncodedTerms {
    const count = this.termCount;
    if (this.bodies.length < this.bodyBytes) this.bodies = new Uint8Array(2 * this.bodyBytes);
    const bytes = this.bodies;
    const [kinds, hashes, offsets] = [new Uint8Array(count), new Int32Array(count), new Int32Array(count + 1)];
    let done = 0;
    for (const { tokens } of this.waiting) {
      const { terms } = tokens;
      const start = offsets[done];
      kinds.set(terms.kinds, done);
      hashes.set(terms.hashes, done);
      bytes.set(terms.bytes, start);
      for (let term = 1; term <= terms.count; term++) offsets[++done] = start + terms.offsets[term];
    }
    return { count, kinds, hashes, offsets, bytes };
  }
}
