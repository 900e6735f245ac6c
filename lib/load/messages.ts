// Puts tokens and errors into the forms in which they pass from one thread to another.
import type { Tokens } from '../kernels/tokenise/tokeniser.js';
import { type ErrorCode, type ErrorDetails, TrefoilError } from '../rdf/errors.js';

/** Shared memory is copied a word at a time only between addresses that are equal modulo this. */
const WORD_BYTES = 8;

export interface Failure {
  readonly failure: ErrorDetails & { code: ErrorCode; message: string };
}

/** Anything but a TrefoilError is thrown again, and ends the thread. */
export function failureOf(error: unknown): Failure {
  if (!(error instanceof TrefoilError)) throw error;
  const { code, message, file, line, column } = error;
  return { failure: { code, message, file, line, column } };
}

export function errorOf({ failure }: Failure): TrefoilError {
  return new TrefoilError(failure.code, failure.message, failure);
}

/** Copies tokens out of their tokeniser, into one buffer of at least the size that `allocate` is given. */
export function copyTokens({ rows, terms, firstNumber }: Tokens, allocate: (size: number) => ArrayBufferLike): Tokens {
  const { count, hashes, offsets, kinds, bytes } = terms;
  const parts = [rows, hashes, offsets, kinds, bytes];
  const buffer = allocate(parts.reduce((sum, items) => sum + items.byteLength + WORD_BYTES, 0));
  let used = 0;
  function place<Items extends Int32Array | Uint8Array>(items: Items): Items {
    const Type = items.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => Items;
    used += (items.byteOffset - used) & (WORD_BYTES - 1);
    const copy = new Type(buffer, used, items.length);
    copy.set(items);
    used += items.byteLength;
    return copy;
  }
  return {
    rows: place(rows),
    terms: { count, hashes: place(hashes), offsets: place(offsets), kinds: place(kinds), bytes: place(bytes) },
    firstNumber,
  };
}
