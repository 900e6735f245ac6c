// Cuts N-Triples and N-Quads into chunks of whole lines, which can be tokenised side by side.
// A line ends in LF, CRLF or CR, and the LF of a CRLF never starts a chunk.
import { readSync } from 'node:fs';
import { cannotRead } from '../formats/input/files.js';
import { MAX_PENDING_TEXT } from '../formats/text.js';

const LINE_FEED = 0x0a;
const RETURN = 0x0d;
/** How much of a file is read to find the line end nearest to a chunk's limit. */
const PROBE_BYTES = 4096;

/** A part of a file, which the thread that takes it reads for itself. */
export interface FileRange {
  readonly kind: 'range';
  readonly descriptor: number;
  readonly position: number;
  readonly length: number;
}

export type Chunk =
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array<ArrayBuffer> }
  | FileRange
  /** One line that no chunk can hold, without its end. It has no bytes if it is past the limit for any line. */
  | { readonly kind: 'line'; readonly bytes?: Uint8Array };

export function readRange({ descriptor, position, length }: FileRange, target: Uint8Array, file: string): void {
  try {
    for (let done = 0; done < length;) {
      const read = readSync(descriptor, target, done, length - done, position + done);
      if (read === 0) throw new Error('it became shorter while it was being loaded');
      done += read;
    }
  } catch (error) {
    throw cannotRead(file, error);
  }
}

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}

/** The position of the first LF or CR from `start` on, or the length. */
export function findLineEnd(bytes: Uint8Array, start: number): number {
  while (start < bytes.length && !isLineEnd(bytes[start])) start++;
  return start;
}

/** The start of the line after the one that ends at a position. */
export function skipLineEnd(bytes: Uint8Array, position: number): number {
  return position + (bytes[position] === RETURN && bytes[position + 1] === LINE_FEED ? 2 : 1);
}

/** The position after the last LF or CR before `end`, or 0. */
function afterLastLine(bytes: Uint8Array, end: number): number {
  while (end > 0 && !isLineEnd(bytes[end - 1])) end--;
  return end;
}

function joinLine(pieces: Uint8Array[], length: number): Chunk {
  return { kind: 'line', bytes: length > MAX_PENDING_TEXT ? undefined : Buffer.concat(pieces) };
}

/** Buffers are taken from `spares` while there are any. */
export async function* cutStream(
  pieces: AsyncIterable<Uint8Array>,
  chunkBytes: number,
  spares: ArrayBuffer[] = [],
): AsyncGenerator<Chunk> {
  const allocate = (length: number): Uint8Array<ArrayBuffer> =>
    new Uint8Array((length === chunkBytes && spares.pop()) || new ArrayBuffer(length));
  let buffer = new Uint8Array(0);
  let filled = 0;
  let afterReturn = false;
  let longLine: Uint8Array[] = [];
  let longLength = 0;

  for await (let piece of pieces) {
    while (piece.length > 0) {
      if (afterReturn) {
        afterReturn = false;
        if (piece[0] === LINE_FEED) piece = piece.subarray(1);
      } else if (longLength > 0) {
        const end = findLineEnd(piece, 0);
        if (longLength <= MAX_PENDING_TEXT) {
          longLine.push(new Uint8Array(piece.subarray(0, end)));
          const over = longLength + end > MAX_PENDING_TEXT;
          if (over || end < piece.length) yield joinLine(longLine.splice(0), longLength + end);
        }
        longLength = end < piece.length ? 0 : longLength + end;
        afterReturn = piece[end] === RETURN;
        piece = piece.subarray(end + 1);
      } else {
        const taken = piece.subarray(0, chunkBytes - filled);
        piece = piece.subarray(taken.length);
        if (filled + taken.length > buffer.length) {
          // Most inputs are small and come in one piece.
          const larger = allocate(filled === 0 ? taken.length : chunkBytes);
          larger.set(buffer.subarray(0, filled));
          buffer = larger;
        }
        buffer.set(taken, filled);
        filled += taken.length;
        if (filled < chunkBytes) continue;

        const full = buffer;
        const cut = afterLastLine(full, filled);
        afterReturn = full[filled - 1] === RETURN;
        buffer = allocate(chunkBytes);
        if (cut === 0) {
          [longLine, longLength, filled] = [[full], filled, 0];
        } else {
          buffer.set(full.subarray(cut));
          filled -= cut;
          yield { kind: 'bytes', bytes: full.subarray(0, cut) };
        }
      }
    }
  }
  if (longLine.length > 0) yield joinLine(longLine, longLength);
  else if (filled > 0) yield { kind: 'bytes', bytes: buffer.subarray(0, filled) };
}

/** Cuts a file from `position` on. It stops short of `size` at a line that no chunk can hold. */
export function* cutFile(descriptor: number, position: number, size: number, chunkBytes: number): Generator<FileRange> {
  const probe = new Uint8Array(chunkBytes);
  const cutWithin = (window: number): number => {
    const start = chunkBytes - window;
    const read = readSync(descriptor, probe, 0, window, position + start);
    // What follows a CR in the last place is not known.
    const cut = afterLastLine(probe, probe[read - 1] === RETURN ? read - 1 : read);
    return cut === 0 ? 0 : start + cut;
  };
  while (position < size) {
    const left = size - position;
    const length = left <= chunkBytes ? left : cutWithin(Math.min(PROBE_BYTES, chunkBytes)) || cutWithin(chunkBytes);
    if (length === 0) return;
    yield { kind: 'range', descriptor, position, length };
    position += length;
  }
}
