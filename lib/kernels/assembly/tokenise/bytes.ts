// Comparing, hashing and searching bytes, 8 or 16 at a time. All of these read past the end, and ignore what is there.

export const TAB: u32 = 0x09;
export const LINE_FEED: u32 = 0x0a;
export const RETURN: u32 = 0x0d;
export const SPACE: u32 = 0x20;
export const QUOTE: u32 = 0x22;
export const HASH: u32 = 0x23;
export const PLUS: u32 = 0x2b;
export const HYPHEN: u32 = 0x2d;
export const DOT: u32 = 0x2e;
export const ZERO: u32 = 0x30;
export const COLON: u32 = 0x3a;
export const LESS_THAN: u32 = 0x3c;
export const GREATER_THAN: u32 = 0x3e;
export const AT_SIGN: u32 = 0x40;
export const BACKSLASH: u32 = 0x5c;
export const CARET: u32 = 0x5e;
export const UNDERSCORE: u32 = 0x5f;
/** The bit that makes a letter lower case. Digits and the hyphen have it already. */
export const LOWER_CASE: u32 = 0x20;

const MULTIPLIER: u64 = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;

export function byteAt(at: usize): u32 {
  return load<u8>(at) as u32;
}

export function isDigit(byte: u32): bool {
  return byte - ZERO < 10;
}

export function isLetter(byte: u32): bool {
  return (byte | LOWER_CASE) - 0x61 < 26;
}

export function equalBytes(a: usize, b: usize, length: usize): bool {
  for (; length > 16; length -= 16, a += 16, b += 16) {
    if (v128.any_true(v128.xor(v128.load(a), v128.load(b)))) return false;
  }
  const different = ~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b)));
  return (ctz(different) as usize) >= length;
}

/** Whether the bytes spell an ASCII constant. */
export function spells(at: usize, length: usize, text: string): bool {
  if (length !== (text.length as usize)) return false;
  // The ends of IRIs differ sooner than their beginnings.
  while (length-- > 0) {
    if (byteAt(at + length) !== (load<u16>(changetype<usize>(text) + 2 * length) as u32)) return false;
  }
  return true;
}

/** Copies whole blocks, so it overwrites up to 15 bytes after the target. It beats memory.copy on short terms. */
export function copyBlocks(target: usize, source: usize, length: usize): usize {
  for (let done: usize = 0; done < length; done += 16) v128.store(target + done, v128.load(source + done));
  return target + length;
}

export function hashBytes(seed: u32, at: usize, length: usize): u32 {
  let hash = (seed as u64) * MULTIPLIER;
  for (; length >= 8; length -= 8, at += 8) {
    hash = (hash ^ load<u64>(at)) * MULTIPLIER;
    hash ^= hash >> 29;
  }
  hash = (hash ^ (load<u64>(at) & (((1 as u64) << ((8 * length) as u64)) - 1))) * MULTIPLIER;
  return (((hash ^ (hash >> 32)) * MULTIPLIER) >> 32) as u32;
}

/** Finds the first control character, space or one of <>"{}|^`\ */
export function findIriStop(at: usize): usize {
  // Each high nibble that has such bytes owns a bit, which is set in the entries of their low nibbles.
  const byHighNibble = i8x16(1, 1, 2, 4, 0, 8, 16, 32, 0, 0, 0, 0, 0, 0, 0, 0);
  const byLowNibble = i8x16(19, 1, 3, 1, 1, 1, 1, 1, 1, 1, 1, 33, 45, 33, 13, 1);
  let stops = 0;
  for (; stops === 0; at += 16) {
    const block = v128.load(at);
    const low = i8x16.swizzle(byLowNibble, v128.and(block, i8x16.splat(15)));
    const high = i8x16.swizzle(byHighNibble, i8x16.shr_u(block, 4));
    stops = i8x16.bitmask(i8x16.eq(v128.and(low, high), i8x16.splat(0))) ^ 0xffff;
  }
  return at - 16 + ctz(stops);
}

/** Finds the first quote, backslash or line end. */
export function findStringStop(at: usize): usize {
  let stops = 0;
  for (; stops === 0; at += 16) {
    const block = v128.load(at);
    const marks = v128.or(i8x16.eq(block, i8x16.splat(QUOTE as i8)), i8x16.eq(block, i8x16.splat(BACKSLASH as i8)));
    const ends = v128.or(i8x16.eq(block, i8x16.splat(LINE_FEED as i8)), i8x16.eq(block, i8x16.splat(RETURN as i8)));
    stops = i8x16.bitmask(v128.or(marks, ends));
  }
  return at - 16 + ctz(stops);
}
