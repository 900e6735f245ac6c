// What the tokenising kernel and its twin have in common. A tokeniser turns statements into rows of its own term
// numbers, and remembers the terms, so that the store is asked about each of them only once.
import type { Term } from '../../rdf/terms.js';

/** The most input that a tokeniser holds at a time. */
export const MAX_CHUNK_BYTES = 1 << 20;
/** A tokeniser that has more terms than this must be cleared before its next chunk. */
export const MAX_TERMS = 1_500_000;

/** The body of term i is the UTF-8 in `bytes` from `offsets[i]` up to `offsets[i + 1]`. */
export interface EncodedTerms {
  readonly count: number;
  readonly kinds: Uint8Array;
  /** As `hashTerm` gives them. */
  readonly hashes: Int32Array;
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

export interface Tokens {
  /** Subject, predicate, object and graph of each quad: a term's number, an inline id, or 0 for the default graph. */
  readonly rows: Int32Array;
  /** The terms that no earlier tokens had, in order of first appearance. */
  readonly terms: EncodedTerms;
  /** The number of the first of them. It is 1 again after the tokeniser is cleared. */
  readonly firstNumber: number;
}

export interface Tokeniser {
  readonly termCount: number;
  /** About how much memory its terms take. */
  readonly termBytes: number;
  /** How many lines the last scan took. */
  readonly scannedLines: number;
  /** Makes the input this long, and returns it to be filled or read. The view is valid until the next call. */
  input(length: number): Buffer;
  /** Sets what is put before the blank node labels that `scan` reads. */
  setScope(scope: string): void;
  /**
   * Adds the statements on whole lines of valid UTF-8 in the input, and returns where it stopped: at `end`, or at the
   * start of a line that is wrong or has rare syntax. Of that line it keeps nothing.
   */
  scan(start: number, end: number, allowGraphs: boolean): number;
  /** Returns a term's number or its inline id, for the next row. */
  addTerm(term: Term): number;
  /** At most MAX_CHUNK_BYTES / 8 rows, which a chunk cannot exceed, may be added between two calls of `take`. */
  addRow(subject: number, predicate: number, object: number, graph: number): void;
  /** Returns what was added since the last call. The arrays are valid until the next call of any method. */
  take(): Tokens;
  /** Forgets all terms and rows. */
  clear(): void;
}
