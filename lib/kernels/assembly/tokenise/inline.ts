// The inline ids of canonical integers, dates and booleans, exactly as rdf/ids.ts gives them.
import { byteAt, HYPHEN, isDigit, spells, ZERO } from './bytes';

export const NOT_INLINE: u32 = 0;
const FALSE: u32 = 0x77000000;
const TRUE: u32 = FALSE + 1;
const FIRST_DATE: u32 = 0x77400000;
const INTEGER_ZERO: i32 = 0x7a000000;
const MIN_INLINE_INTEGER: i32 = 0x78000000 - INTEGER_ZERO;
const MAX_INLINE_INTEGER: i32 = 0x7ffffffe - INTEGER_ZERO;

/** The value of up to nine digits, or -1 if there is anything else. */
function digits(at: usize, length: usize): i32 {
  let value = 0;
  for (const end = at + length; at < end; at++) {
    if (!isDigit(byteAt(at))) return -1;
    value = 10 * value + (byteAt(at) - ZERO);
  }
  return value;
}

function integerId(text: usize, length: usize): u32 {
  const sign: usize = byteAt(text) === HYPHEN ? 1 : 0;
  if (length <= sign || length - sign > 9 || (byteAt(text + sign) === ZERO && length > 1)) return NOT_INLINE;
  const size = digits(text + sign, length - sign);
  if (size < 0 || size > (sign ? -MIN_INLINE_INTEGER : MAX_INLINE_INTEGER)) return NOT_INLINE;
  return INTEGER_ZERO + (sign ? -size : size);
}

/** The days from 0001-01-01 to the first of a month, where month 13 is the next January. */
function daysBefore(year: i32, month: i32): i32 {
  // In years that begin in March the leap day comes last.
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 - 306;
}

function dateId(text: usize, length: usize): u32 {
  if (length !== 10 || byteAt(text + 4) !== HYPHEN || byteAt(text + 7) !== HYPHEN) return NOT_INLINE;
  const year = digits(text, 4);
  const month = digits(text + 5, 2);
  const day = digits(text + 8, 2);
  if (year < 1 || month < 1 || month > 12 || day < 1) return NOT_INLINE;
  const days = daysBefore(year, month) + day - 1;
  return days < daysBefore(year, month + 1) ? FIRST_DATE + days : NOT_INLINE;
}

export function inlineId(datatype: usize, datatypeLength: usize, text: usize, length: usize): u32 {
  if (spells(datatype, datatypeLength, 'http://www.w3.org/2001/XMLSchema#integer')) return integerId(text, length);
  if (spells(datatype, datatypeLength, 'http://www.w3.org/2001/XMLSchema#date')) return dateId(text, length);
  if (!spells(datatype, datatypeLength, 'http://www.w3.org/2001/XMLSchema#boolean')) return NOT_INLINE;
  return spells(text, length, 'true') ? TRUE : spells(text, length, 'false') ? FALSE : NOT_INLINE;
}
