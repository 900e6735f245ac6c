// UTF-8 bytes to text for the parsers. Bytes that are not text are an error with their line, and are never replaced.
import { isUtf8 } from 'node:buffer';
import { MAX_TERM_LENGTH } from '../rdf/valid-terms.js';
import type { Bytes } from './format.js';
import { errorAt, type Place } from './place.js';

/** The most text that a parser holds for one token or line. It leaves room for the escapes in the longest term. */
export const MAX_PENDING_TEXT = 4 * MAX_TERM_LENGTH;
/** The largest document in a format that must be read whole, in characters. */
export const MAX_DOCUMENT_LENGTH = 256 * 1024 * 1024;

// The quads of a piece this size are dead before the young generation is next collected.
const PIECE_BYTES = 32 * 1024;

/** Follows the line number through the pieces of a text whose lines end in LF, CRLF or CR. */
export class LineCounter {
  line = 1;
  private afterReturn = false;

  add(text: string): void {
    if (text === '') return;
    if (this.afterReturn && text[0] === '\n') this.line--;
    for (let i = text.indexOf('\n'); i >= 0; i = text.indexOf('\n', i + 1)) this.line++;
    for (let i = text.indexOf('\r'); i >= 0; i = text.indexOf('\r', i + 1)) if (text[i + 1] !== '\n') this.line++;
    this.afterReturn = text.endsWith('\r');
  }
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function sequenceLength(firstByte: number): number {
  return firstByte < 0xc0 ? 1 : firstByte < 0xe0 ? 2 : firstByte < 0xf0 ? 3 : 4;
}

/** Where the last whole character ends. */
function endOfCharacters(bytes: Buffer): number {
  for (let start = bytes.length - 1; start >= Math.max(0, bytes.length - 3); start--) {
    if (bytes[start] >= 0xc0) return start + sequenceLength(bytes[start]) > bytes.length ? start : bytes.length;
  }
  return bytes.length;
}

/** Where bytes that are not UTF-8 first go wrong, and what to say about it. */
export function findEncodingFault(bytes: Buffer): { position: number; problem: string } {
  let position = 0;
  while (isUtf8(bytes.subarray(position, position + sequenceLength(bytes[position])))) {
    position += sequenceLength(bytes[position]);
  }
  const byte = `0x${bytes[position].toString(16).toUpperCase()}`;
  return {
    position,
    problem: `The byte ${byte} is not valid UTF-8. Save the file as UTF-8, or convert it with iconv.`,
  };
}

function notUtf8(bytes: Buffer, lines: LineCounter, file?: string): Error {
  const { position, problem } = findEncodingFault(bytes);
  lines.add(bytes.toString('utf8', 0, position));
  return errorAt('ENCODING', problem, { file, line: lines.line });
}

/** Gives pieces of whole characters, none of them empty. */
export async function* decodeUtf8(bytes: Bytes, file?: string): AsyncGenerator<string> {
  const lines = new LineCounter();
  let rest = Buffer.alloc(0);
  for await (const chunk of bytes) {
    for (let start = 0; start < chunk.length; start += PIECE_BYTES) {
      let piece = asBuffer(chunk.subarray(start, start + PIECE_BYTES));
      if (rest.length > 0) piece = Buffer.concat([rest, piece]);
      const whole = piece.subarray(0, endOfCharacters(piece));
      rest = Buffer.from(piece.subarray(whole.length));
      if (!isUtf8(whole)) throw notUtf8(whole, lines, file);
      const text = whole.toString();
      lines.add(text);
      if (text !== '') yield text;
    }
  }
  if (rest.length > 0) throw notUtf8(rest, lines, file);
}

export function documentTooLong(place: Place): Error {
  const problem = `This must be held whole in memory, and is longer than the limit of ${MAX_DOCUMENT_LENGTH} characters.`;
  return errorAt('LIMIT_EXCEEDED', problem, place);
}

export async function decodeWhole(bytes: Bytes, file?: string): Promise<string> {
  let text = '';
  for await (const piece of decodeUtf8(bytes, file)) {
    text += piece;
    if (text.length > MAX_DOCUMENT_LENGTH) throw documentTooLong({ file });
  }
  return text;
}
