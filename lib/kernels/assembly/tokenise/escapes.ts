// Checks and decodes the escapes of strings and IRIs.
import {
  BACKSLASH,
  byteAt,
  copyBlocks,
  findIriStop,
  findStringStop,
  GREATER_THAN,
  isDigit,
  LINE_FEED,
  LOWER_CASE,
  QUOTE,
  RETURN,
  TAB,
  ZERO,
} from './bytes';
import { DECLINED } from './layout';

const NO_CHARACTER: u32 = 0xffffffff;
const SHORT_UNICODE: u32 = 0x75; // u
const LONG_UNICODE: u32 = 0x55; // U
/** Below this an escape in an IRI may stand for a character that IRIs exclude. */
const FIRST_SAFE_IN_IRI: u32 = 0xa0;

function hexCharacter(at: usize, length: usize): u32 {
  let code: u32 = 0;
  for (const end = at + length; at < end; at++) {
    const letter = (byteAt(at) | LOWER_CASE) - 0x61;
    if (isDigit(byteAt(at))) code = (code << 4) | (byteAt(at) - ZERO);
    else if (letter < 6) code = (code << 4) | (letter + 10);
    else return NO_CHARACTER;
  }
  return code > 0x10ffff || code - 0xd800 < 0x800 ? NO_CHARACTER : code;
}

function escapedCharacter(backslash: usize): u32 {
  const mark = byteAt(backslash + 1);
  if (mark === SHORT_UNICODE) return hexCharacter(backslash + 2, 4);
  if (mark === LONG_UNICODE) return hexCharacter(backslash + 2, 8);
  if (mark === QUOTE || mark === BACKSLASH || mark === 0x27 /* ' */) return mark;
  if (mark === 0x6e /* n */) return LINE_FEED;
  if (mark === 0x72 /* r */) return RETURN;
  if (mark === 0x74 /* t */) return TAB;
  if (mark === 0x62 /* b */) return 0x08;
  return mark === 0x66 /* f */ ? 0x0c : NO_CHARACTER;
}

function afterEscape(backslash: usize): usize {
  const mark = byteAt(backslash + 1);
  return backslash + (mark === SHORT_UNICODE ? 6 : mark === LONG_UNICODE ? 10 : 2);
}

function writeUtf8(target: usize, code: u32): usize {
  const more: u32 = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  store<u8>(target++, more === 0 ? code : (0xff80 >> more) | (code >> (6 * more)));
  for (let left = more; left > 0; left--) store<u8>(target++, 0x80 | ((code >> (6 * (left - 1))) & 0x3f));
  return target;
}

/** Finds the quote that closes a string, or returns DECLINED. */
export function findClosingQuote(stop: usize): usize {
  while (byteAt(stop) === BACKSLASH) {
    if (escapedCharacter(stop) === NO_CHARACTER) return DECLINED;
    stop = findStringStop(afterEscape(stop));
  }
  return byteAt(stop) === QUOTE ? stop : DECLINED;
}

/** Finds the bracket that closes an IRI, or returns DECLINED. */
export function findClosingBracket(stop: usize): usize {
  while (byteAt(stop) === BACKSLASH) {
    const code = escapedCharacter(stop);
    if (code === NO_CHARACTER || code < FIRST_SAFE_IN_IRI) return DECLINED;
    stop = findIriStop(afterEscape(stop));
  }
  return byteAt(stop) === GREATER_THAN ? stop : DECLINED;
}

/** Decodes the inside of a string or an IRI whose close was found, and returns the end of what it wrote. */
export function decode(target: usize, at: usize, end: usize): usize {
  while (at < end) {
    const stop = min(findStringStop(at), end);
    target = copyBlocks(target, at, stop - at);
    if (stop === end) break;
    target = writeUtf8(target, escapedCharacter(stop));
    at = afterEscape(stop);
  }
  return target;
}
