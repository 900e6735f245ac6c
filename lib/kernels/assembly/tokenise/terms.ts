// Reads one term of N-Triples into a field of a row. Each reader starts at the term's first byte, and returns the
// address after the term, or DECLINED.
import {
  AT_SIGN,
  byteAt,
  CARET,
  COLON,
  copyBlocks,
  DOT,
  findIriStop,
  findStringStop,
  HYPHEN,
  isDigit,
  isLetter,
  LESS_THAN,
  LOWER_CASE,
  PLUS,
  spells,
  UNDERSCORE,
} from './bytes';
import { decode, findClosingBracket, findClosingQuote } from './escapes';
import { inlineId, NOT_INLINE } from './inline';
import { BLANK, DECLINED, IRI, LANG_STRING, SCOPE, STRING, TYPED } from './layout';
import { draft, enqueue, enqueueDraft } from './queue';

const MAX_SUBTAG_LENGTH: usize = 8;
const MAX_TAG_LENGTH: usize = 255;
const SEPARATOR: u8 = 0;

let scopeLength: usize = 0;

export function setScopeLength(length: usize): void {
  scopeLength = length;
}

function isAlphanumeric(byte: u32): bool {
  return isLetter(byte) || isDigit(byte);
}

function hasScheme(at: usize): bool {
  if (!isLetter(byteAt(at))) return false;
  let byte = byteAt(++at);
  while (isAlphanumeric(byte) || byte === PLUS || byte === HYPHEN || byte === DOT) byte = byteAt(++at);
  return byte === COLON;
}

export function readIri(at: usize, field: usize): usize {
  const start = at + 1;
  const stop = findIriStop(start);
  const end = findClosingBracket(stop);
  if (end === DECLINED || !hasScheme(start)) return DECLINED;
  if (end === stop) enqueue(field, IRI, start, end);
  else enqueueDraft(field, IRI, decode(draft, start, end));
  return end + 1;
}

/** Takes only ASCII labels. Any other stops at a byte that no line can go on with. */
export function readBlank(at: usize, field: usize): usize {
  const start = at + 2;
  let byte = byteAt(start);
  if (byteAt(at + 1) !== COLON || !(isAlphanumeric(byte) || byte === UNDERSCORE)) return DECLINED;
  let end = start;
  while (isAlphanumeric(byte) || byte === UNDERSCORE || byte === HYPHEN || byte === DOT) byte = byteAt(++end);
  while (byteAt(end - 1) === DOT) end--;
  enqueueDraft(field, BLANK, copyBlocks(copyBlocks(draft, SCOPE, scopeLength), start, end - start));
  return end;
}

/** Finds the end of a language tag and its direction, or returns DECLINED. */
function findTagEnd(at: usize): usize {
  let start = at;
  while (isLetter(byteAt(at))) at++;
  while (at > start && at - start <= MAX_SUBTAG_LENGTH) {
    if (byteAt(at) !== HYPHEN) return at;
    if (spells(at, 5, '--ltr') || spells(at, 5, '--rtl')) return at + 5;
    start = ++at;
    while (isAlphanumeric(byteAt(at))) at++;
  }
  return DECLINED;
}

function readLangString(text: usize, quote: usize, field: usize): usize {
  const end = findTagEnd(quote + 2);
  if (end === DECLINED || end - (quote + 2) > MAX_TAG_LENGTH) return DECLINED;
  let target = draft;
  for (let at = quote + 2; at < end; at++) store<u8>(target++, byteAt(at) | LOWER_CASE);
  store<u8>(target++, SEPARATOR);
  enqueueDraft(field, LANG_STRING, decode(target, text, quote));
  return end;
}

function readTyped(text: usize, quote: usize, field: usize): usize {
  const start = quote + 4;
  if (byteAt(quote + 2) !== CARET || byteAt(quote + 3) !== LESS_THAN || !hasScheme(start)) return DECLINED;
  const bracket = findClosingBracket(findIriStop(start));
  if (bracket === DECLINED) return DECLINED;

  const datatype = draft;
  const length = decode(datatype, start, bracket) - datatype;
  if (spells(datatype, length, 'http://www.w3.org/2001/XMLSchema#string')) {
    enqueueDraft(field, STRING, decode(draft, text, quote));
    return bracket + 1;
  }
  if (spells(datatype, length, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#langString')) return DECLINED;
  if (spells(datatype, length, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString')) return DECLINED;
  store<u8>(datatype + length, SEPARATOR);
  const value = datatype + length + 1;
  const end = decode(value, text, quote);
  const id = inlineId(datatype, length, value, end - value);
  if (id === NOT_INLINE) enqueueDraft(field, TYPED, end);
  else store<u32>(field, id);
  return bracket + 1;
}

export function readLiteral(at: usize, field: usize): usize {
  const text = at + 1;
  const stop = findStringStop(text);
  const quote = findClosingQuote(stop);
  if (quote === DECLINED) return DECLINED;
  if (byteAt(quote + 1) === AT_SIGN) return readLangString(text, quote, field);
  if (byteAt(quote + 1) === CARET) return readTyped(text, quote, field);
  if (quote === stop) enqueue(field, STRING, text, quote);
  else enqueueDraft(field, STRING, decode(draft, text, quote));
  return quote + 1;
}
