// What writing rows of results means, said with strings: the twin of the kernel in assembly/rows.
import type { Batch, TermSource } from '../../rdf/batch.js';
import { UNBOUND } from '../../rdf/ids.js';
import type { Term, TermKind } from '../../rdf/terms.js';

/** How a format writes terms. One object a format, since it keys a cache. */
export interface TermSyntax {
  encode(term: Term): string;
  /**
   * By kind, the characters that `encode` may not simply copy, NUL among them. A term of a listed kind that has none
   * of them, no base direction and nothing from U+F000 up must come out as its parts between constant texts.
   */
  readonly special: Partial<Record<TermKind, RegExp>>;
}

export interface CellLayout {
  /** Goes before the term if it is the first in its row. */
  readonly first: string;
  /** Goes before the term otherwise. */
  readonly later: string;
  /** Stands for a missing term. */
  readonly unbound: string;
}

export interface RowLayout {
  readonly syntax: TermSyntax;
  readonly open: string;
  readonly cells: readonly CellLayout[];
  readonly close: string;
}

export interface EncodedRows {
  /** Bytes are valid only until any rows are next encoded in this thread. */
  readonly chunk: Uint8Array | string;
  /** The first row that is not in the chunk. */
  readonly end: number;
}

/** Encodes at least one row of a batch, starting at `from`, and as many more as make a chunk of a handy size. */
export type RowEncoder = (batch: Batch, from: number) => EncodedRows;

const CHUNK_LENGTH = 32 * 1024;

export function encodeRow(layout: RowLayout, terms: TermSource, batch: Batch, row: number): string {
  let text = layout.open;
  let first = true;
  layout.cells.forEach((cell, column) => {
    const id = batch.columns[column][row];
    text += id === UNBOUND ? cell.unbound : (first ? cell.first : cell.later) + layout.syntax.encode(terms.term(id));
    first &&= id === UNBOUND;
  });
  return text + layout.close;
}

export function portableRowEncoder(layout: RowLayout, terms: TermSource): RowEncoder {
  return (batch, from) => {
    let chunk = '';
    let end = from;
    while (end < batch.length && chunk.length < CHUNK_LENGTH) chunk += encodeRow(layout, terms, batch, end++);
    return { chunk, end };
  };
}
