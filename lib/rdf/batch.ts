// Rows of term ids, and the way back from ids to terms: what the engine, expressions and result writers share.
import type { Term } from './terms.js';

/**
 * Rows as one array of ids per variable. The arrays may be longer than `length`. They belong to whoever made the
 * batch, which may overwrite them when it is next called, so a reader copies what it keeps and writes to none of them.
 */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Int32Array[];
}

/** Terms of one kind with consecutive ids. It never changes, and stays valid for as long as it is held. */
export interface TermPage {
  readonly firstId: number;
  readonly count: number;
  /** The body of term `firstId + i` is the UTF-8 in `bytes` from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: Int32Array;
  readonly bytes: Buffer;
  /** True if all bytes are known to be ASCII, which decodes several times as fast. */
  readonly ascii?: boolean;
}

export interface TermSource {
  /** The term of any id but UNBOUND: stored, inline or made up. */
  term(id: number): Term;
  /** The page with a stored id, one from FIRST_IRI up to FIRST_INLINE. */
  page(id: number): TermPage;
  /** The same object for as long as every stored id keeps its meaning, so that it can key a cache of them. */
  readonly identity: object;
}
