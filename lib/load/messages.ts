// Puts tokens and errors into the forms in which they pass from one thread to another.
import { copyInto } from '../kernels/copy.js';
import type { Tokens } from '../kernels/tokenise/tokeniser.js';
import { type ErrorCode, type ErrorDetails, TrefoilError } from '../rdf/errors.js';

/** Enough for the tokens of nearly any chunk. The system backs only the part that gets used. */
const ROOM_BYTES = 1 << 20;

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

/**
 * Copies tokens out of their tokeniser into one buffer, which is `room` if they fit. It is shared and not moved, since
 * V8 takes a buffer that is moved to a thread for newly allocated, and collects garbage for it.
 */
export function shareTokens({ rows, terms, firstNumber }: Tokens, room?: ArrayBufferLike): Tokens {
  const { count, hashes, offsets, kinds, bytes } = terms;
  const size = [rows, hashes, offsets, kinds, bytes].reduce((sum, items) => sum + items.byteLength, 0);
  const buffer = room && room.byteLength >= size ? room : new SharedArrayBuffer(Math.max(size, ROOM_BYTES));
  let used = 0;
  function place<Items extends Int32Array | Uint8Array>(items: Items): Items {
    const Type = items.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => Items;
    const copy = new Type(buffer, used, items.length);
    copyInto(buffer, used, items);
    used += items.byteLength;
    return copy;
  }
  return {
    rows: place(rows),
    terms: { count, hashes: place(hashes), offsets: place(offsets), kinds: place(kinds), bytes: place(bytes) },
    firstNumber,
  };
}
