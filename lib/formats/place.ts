// Errors that point into a user's file.
import { type ErrorCode, messageOf, TrefoilError } from '../rdf/errors.js';

export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** An error whose message starts with the place, as in `people.ttl, line 3, column 7: …`. */
export function errorAt(code: ErrorCode, problem: string, place: Place, cause?: unknown): TrefoilError {
  const { file, line, column } = place;
  const where = [file, line && `line ${line}`, line && column && `column ${column}`].filter(Boolean).join(', ');
  return new TrefoilError(code, where ? `${where}: ${problem}` : problem, { file, line, column, cause });
}

/** Gives a place to what was thrown while parsing, unless it has one. An invalid term becomes a syntax error. */
export function placed(error: unknown, place: Place): TrefoilError {
  if (!(error instanceof TrefoilError)) return errorAt('RDF_SYNTAX', messageOf(error), place, error);
  if (error.file !== undefined || error.line !== undefined) return error;
  return errorAt(error.code === 'INVALID_ARGUMENT' ? 'RDF_SYNTAX' : error.code, error.message, place, error.cause);
}

/** The number of characters before a position, where a surrogate pair is one. */
export function countCharacters(text: string, start: number, end: number): number {
  let count = 0;
  for (let i = start; i < end; i++) if ((text.charCodeAt(i) & 0xfc00) !== 0xdc00) count++;
  return count;
}

/** The line and column of a position in a text whose lines end in LF, CRLF or CR. */
export function placeIn(text: string, position: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let i = 0; i < position; i++) {
    if (text[i] === '\n' || (text[i] === '\r' && text[i + 1] !== '\n')) {
      line++;
      lineStart = i + 1;
    }
  }
  return { line, column: countCharacters(text, lineStart, position) + 1 };
}
