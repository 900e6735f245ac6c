// Turns lines of N-Triples and N-Quads into rows of term numbers. It takes only what is certainly valid, and stops at
// any other line, which the general parser then reads or refuses. The input is valid UTF-8 and ends with a line feed.
import { byteAt, DOT, equalBytes, HASH, LESS_THAN, LINE_FEED, QUOTE, RETURN, SPACE, TAB, UNDERSCORE } from './bytes';
import { DECLINED, ROW_BYTES, ROWS } from './layout';
import { enqueueRepeat, flush, keepLine } from './queue';
import { readBlank, readIri, readLiteral } from './terms';

export { INPUT, reach, ROWS, SCOPE, SCOPE_BYTES } from './layout';
export { prefetched } from './queue';
export { clearTable, exportTerms, intern, nextBody, tableBytes, termCount } from './table';
export { setScopeLength } from './terms';

// The IRI that was last read as subject, as predicate and as graph: its address, its length and the field that it went to.
const LAST_IRI_BYTES: usize = 12;
const LAST_SUBJECT: usize = memory.data(3 * 12, 4);
const LAST_PREDICATE: usize = LAST_SUBJECT + LAST_IRI_BYTES;
const LAST_GRAPH: usize = LAST_PREDICATE + LAST_IRI_BYTES;

let at: usize = 0;
let rowsEnd: usize = ROWS;
let lines: u32 = 0;

function skipSpaces(from: usize): void {
  while (byteAt(from) === SPACE || byteAt(from) === TAB) from++;
  at = from;
}

/** Goes on after a term, if it was taken. */
function passTerm(end: usize): bool {
  if (end !== DECLINED) skipSpaces(end);
  return end !== DECLINED;
}

/** Reads an IRI, which costs only a comparison if it repeats the last one in its place. */
function readRepeatedIri(last: usize, field: usize): usize {
  const length = load<usize>(last, 4);
  if (length !== 0 && equalBytes(at, load<usize>(last), length)) {
    enqueueRepeat(field, load<usize>(last, 8));
    return at + length;
  }
  // If this is declined, so is the line, and the next scan starts afresh.
  const end = readIri(at, field);
  store<usize>(last, at);
  store<usize>(last, end - at, 4);
  store<usize>(last, field, 8);
  return end;
}

function readResource(last: usize, field: usize): usize {
  if (byteAt(at) === LESS_THAN) return readRepeatedIri(last, field);
  return byteAt(at) === UNDERSCORE ? readBlank(at, field) : DECLINED;
}

function readObject(field: usize): usize {
  if (byteAt(at) === LESS_THAN) return readIri(at, field);
  if (byteAt(at) === QUOTE) return readLiteral(at, field);
  return byteAt(at) === UNDERSCORE ? readBlank(at, field) : DECLINED;
}

/** Moves past a comment and the line's end, if nothing else is left of the line. */
function finishLine(): bool {
  if (byteAt(at) === HASH) while (byteAt(at) !== LINE_FEED && byteAt(at) !== RETURN) at++;
  if (byteAt(at) === RETURN) at += byteAt(at + 1) === LINE_FEED ? 2 : 1;
  else if (byteAt(at) === LINE_FEED) at++;
  else return false;
  return true;
}

export function addRow(subject: u32, predicate: u32, object: u32, graph: u32): void {
  v128.store(rowsEnd, i32x4(subject, predicate, object, graph));
  rowsEnd += ROW_BYTES;
}

function readLine(graphs: bool): bool {
  skipSpaces(at);
  if (finishLine()) return true;
  if (!passTerm(readResource(LAST_SUBJECT, rowsEnd))) return false;
  if (byteAt(at) !== LESS_THAN || !passTerm(readRepeatedIri(LAST_PREDICATE, rowsEnd + 4))) return false;
  if (!passTerm(readObject(rowsEnd + 8))) return false;
  if (byteAt(at) === DOT) store<u32>(rowsEnd + 12, 0);
  else if (!graphs || !passTerm(readResource(LAST_GRAPH, rowsEnd + 12)) || byteAt(at) !== DOT) return false;
  skipSpaces(at + 1);
  if (!finishLine()) return false;
  rowsEnd += ROW_BYTES;
  keepLine();
  return true;
}

/** Returns the address of the first line that it does not take, or `end`. */
export function scan(start: usize, end: usize, graphs: bool): usize {
  memory.fill(LAST_SUBJECT, 0, 3 * LAST_IRI_BYTES);
  at = start;
  for (lines = 0; start < end && readLine(graphs); lines++) start = at;
  flush();
  return min(start, end);
}

/** How many lines the last scan took. */
export function scannedLines(): u32 {
  return lines;
}

/** Returns how many rows there are, and starts afresh. */
export function takeRows(): usize {
  const count = (rowsEnd - ROWS) / ROW_BYTES;
  rowsEnd = ROWS;
  return count;
}
