// Reads values out of a packed leaf. A block deals its values to four lanes in turn, so one shift yields four of them.
import { BLOCK_ROWS, BLOCK_SHIFT, COLUMN_BYTES, COLUMNS } from './layout';

export function maskOf(bits: i32): i32 {
  return i32((i64(1) << i64(bits)) - 1);
}

/** The four values that start `bit` bits into each lane, with whatever follows them in their upper bits. */
export function vectorAt(data: i32, bit: i32): v128 {
  const word = data + ((bit >> 5) << 4);
  // Two shifts, because a shift by 32 would shift by nothing.
  return v128.or(i32x4.shr_u(v128.load(word), bit), i32x4.shl(i32x4.shl(v128.load(word, 16), 1), ~bit));
}

/** What is packed for a row: its value, or its code if the column has a palette. */
export function codeAt(leaf: i32, blocks: i32, row: i32): i32 {
  const block = blocks + ((row >> BLOCK_SHIFT) << 3);
  const place = load<i32>(block, 4);
  const bits = place & 0xff;
  const bit = ((row & (BLOCK_ROWS - 1)) >> 2) * bits;
  const word = leaf + (place >> 8) + ((bit >> 5) << 4) + ((row & 3) << 2);
  const pair = u64(load<u32>(word)) | (u64(load<u32>(word, 16)) << 32);
  return load<i32>(block) + (i32(pair >> u64(bit & 31)) & inline.always(maskOf(bits)));
}

function decode(palette: i32, shift: i32, code: i32): i32 {
  return (load<i32>(palette + ((code >> shift) << 2)) << shift) | (code & ((1 << shift) - 1));
}

export function valueAt(leaf: i32, column: i32, row: i32): i32 {
  const offset = load<i32>(leaf + (column << 3), 4);
  const detail = load<i32>(leaf + (column << 3), 8);
  if (offset === 0) return detail;
  const code = inline.always(codeAt(leaf, leaf + offset, row));
  return detail === 0 ? code : inline.always(decode(leaf + offset - ((detail >> 8) << 2), detail & 0xff, code));
}

export function unpackColumn(leaf: i32, column: i32, from: i32, to: i32, out: i32): void {
  const offset = load<i32>(leaf + (column << 3), 4);
  const detail = load<i32>(leaf + (column << 3), 8);
  const end = out + ((to - from) << 2);
  if (offset === 0) {
    const constant = i32x4.splat(detail);
    for (let at = out; at < end; at += 16) v128.store(at, constant);
    return;
  }
  let target = out - ((from & 3) << 2);
  for (let row = from & ~3; row < to;) {
    const block = leaf + offset + ((row >> BLOCK_SHIFT) << 3);
    const base = v128.load32_splat(block);
    const place = load<i32>(block, 4);
    const bits = place & 0xff;
    const data = leaf + (place >> 8);
    const mask = i32x4.splat(inline.always(maskOf(bits)));
    const stop = min(to, (row | (BLOCK_ROWS - 1)) + 1);
    for (let bit = ((row & (BLOCK_ROWS - 1)) >> 2) * bits; row < stop; row += 4, bit += bits, target += 16) {
      v128.store(target, i32x4.add(base, v128.and(inline.always(vectorAt(data, bit)), mask)));
    }
  }
  if (detail === 0) return;
  const palette = leaf + offset - ((detail >> 8) << 2);
  const shift = detail & 0xff;
  for (let at = out; at < end; at += 4) store<i32>(at, inline.always(decode(palette, shift, load<i32>(at))));
}

/** Stores the 4 by 4 matrix with rows a to d by columns, at four addresses. */
export function transpose(a: v128, b: v128, c: v128, d: v128, to0: i32, to1: i32, to2: i32, to3: i32): void {
  const lowAB = v128.shuffle<i32>(a, b, 0, 4, 1, 5);
  const lowCD = v128.shuffle<i32>(c, d, 0, 4, 1, 5);
  const highAB = v128.shuffle<i32>(a, b, 2, 6, 3, 7);
  const highCD = v128.shuffle<i32>(c, d, 2, 6, 3, 7);
  v128.store(to0, v128.shuffle<i64>(lowAB, lowCD, 0, 2));
  v128.store(to1, v128.shuffle<i64>(lowAB, lowCD, 1, 3));
  v128.store(to2, v128.shuffle<i64>(highAB, highCD, 0, 2));
  v128.store(to3, v128.shuffle<i64>(highAB, highCD, 1, 3));
}

export function unpackRows(leaf: i32, out: i32): i32 {
  const count = load<i32>(leaf);
  for (let column = 0; column < 4; column++) unpackColumn(leaf, column, 0, count, COLUMNS + column * COLUMN_BYTES);
  for (let at = COLUMNS; at < COLUMNS + (count << 2); at += 16, out += 64) {
    const a = v128.load(at);
    const b = v128.load(at, COLUMN_BYTES);
    const c = v128.load(at, 2 * COLUMN_BYTES);
    const d = v128.load(at, 3 * COLUMN_BYTES);
    inline.always(transpose(a, b, c, d, out, out + 16, out + 32, out + 48));
  }
  return count;
}

export function countDistinct(leaf: i32, to: i32, length: i32): i32 {
  const second = COLUMNS + (length - 1) * COLUMN_BYTES;
  unpackColumn(leaf, 0, 0, to, COLUMNS);
  if (length === 2) unpackColumn(leaf, 1, 0, to, second);
  let repeats = 0;
  for (let row = 1; row < to; row += 4) {
    const at = row << 2;
    const same = v128.and(
      i32x4.eq(v128.load(COLUMNS + at), v128.load(COLUMNS + at - 4)),
      i32x4.eq(v128.load(second + at), v128.load(second + at - 4)),
    );
    repeats += popcnt(i32x4.bitmask(same) & ((1 << min(4, to - row)) - 1));
  }
  return to - repeats;
}
