// Packs sorted rows into a leaf, choosing for each column a constant, a palette or plain blocks.
import {
  BLOCK_ROWS,
  BLOCK_SHIFT,
  BUCKETS,
  COLUMN_BYTES,
  COLUMNS,
  HALF_PALETTE_BITS,
  LEAF_HEADER_BYTES,
  MAX_PALETTE_SIZE,
  WHOLE_PALETTE_BITS,
} from './layout';
import { rankedSlot, slotOf, tally } from './tally';
import { transpose } from './unpack';

const CODES = COLUMNS + 4 * COLUMN_BYTES;
/** The base and the width of each block, for the values and for their codes. */
const VALUE_FRAMES = BUCKETS;
const CODE_FRAMES = BUCKETS + 1024;

function blockCount(count: i32): i32 {
  return (count + BLOCK_ROWS - 1) >> BLOCK_SHIFT;
}

/** Finds the frame of each block, and returns the bytes that the packed values will take. */
function measure(values: i32, count: i32, frames: i32): i32 {
  // Repeating the last value fills the last vector without widening its frame.
  v128.store(values + (count << 2), v128.load32_splat(values + (count << 2) - 4));
  let bytes = 0;
  for (let row = 0; row < count; row += BLOCK_ROWS, frames += 8) {
    const vectors = (min(BLOCK_ROWS, count - row) + 3) >> 2;
    let at = values + (row << 2);
    let low = v128.load(at);
    let high = low;
    for (const end = at + (vectors << 4); at < end; at += 16) {
      low = i32x4.min_s(low, v128.load(at));
      high = i32x4.max_s(high, v128.load(at));
    }
    low = i32x4.min_s(low, v128.shuffle<i32>(low, low, 2, 3, 0, 1));
    high = i32x4.max_s(high, v128.shuffle<i32>(high, high, 2, 3, 0, 1));
    const base = min(i32x4.extract_lane(low, 0), i32x4.extract_lane(low, 1));
    const bits = 32 - clz(max(i32x4.extract_lane(high, 0), i32x4.extract_lane(high, 1)) - base);
    store<i32>(frames, base);
    store<i32>(frames, bits, 4);
    bytes += ((vectors * bits + 31) >> 5) << 4;
  }
  return bytes;
}

function isConstant(count: i32): bool {
  for (let block = 1; block < blockCount(count); block++) {
    if (load<i32>(block << 3, VALUE_FRAMES) !== load<i32>(VALUE_FRAMES)) return false;
  }
  return true;
}

/** Writes the list of blocks and then their bits at `out`, and returns where they end. */
function writeBlocks(leaf: i32, out: i32, values: i32, count: i32, frames: i32): i32 {
  let data = out + (blockCount(count) << 3);
  for (let row = 0; row < count; row += BLOCK_ROWS, frames += 8, out += 8) {
    const base = v128.load32_splat(frames);
    const bits = load<i32>(frames, 4);
    store<i32>(out, load<i32>(frames));
    store<i32>(out, ((data - leaf) << 8) | bits, 4);
    if (bits === 0) continue;
    let word = i32x4.splat(0);
    let filled = 0;
    for (let at = values + (row << 2), end = values + (min(count, row + BLOCK_ROWS) << 2); at < end; at += 16) {
      const offsets = i32x4.sub(v128.load(at), base);
      word = v128.or(word, i32x4.shl(offsets, filled));
      if (filled + bits >= 32) {
        v128.store(data, word);
        data += 16;
        word = i32x4.shr_u(i32x4.shr_u(offsets, 1), ~filled);
      }
      filled = (filled + bits) & 31;
    }
    if (filled > 0) {
      v128.store(data, word);
      data += 16;
    }
  }
  return data;
}

/** Makes the codes for a palette of `value >> shift`, and returns its size, or 0 if it does not save an eighth. */
function tryPalette(values: i32, count: i32, shift: i32, plainBytes: i32): i32 {
  const size = tally(values, 4, count, shift, MAX_PALETTE_SIZE);
  if (size === 0) return 0;
  for (let rank = 0; rank < size; rank++) store<i32>(rankedSlot(rank), rank << shift, 4);
  for (let at = 0; at < count << 2; at += 4) {
    const value = load<i32>(values + at);
    store<i32>(at, load<i32>(inline.always(slotOf(value >> shift)), 4) | (value & ((1 << shift) - 1)), CODES);
  }
  return (measure(CODES, count, CODE_FRAMES) + (size << 2)) * 8 <= plainBytes * 7 ? size : 0;
}

function packColumn(leaf: i32, column: i32, out: i32, count: i32, palettes: i32): i32 {
  const header = leaf + (column << 3);
  const values = COLUMNS + column * COLUMN_BYTES;
  const bytes = measure(values, count, VALUE_FRAMES);
  if (bytes === 0 && isConstant(count)) {
    store<i32>(header, 0, 4);
    store<i32>(header, load<i32>(values), 8);
    return out;
  }
  let shift = 0;
  let size = palettes && bytes * 8 > count * WHOLE_PALETTE_BITS ? tryPalette(values, count, 0, bytes) : 0;
  if (palettes && size === 0 && bytes * 8 > count * HALF_PALETTE_BITS) {
    shift = 16;
    size = tryPalette(values, count, shift, bytes);
  }
  for (let rank = 0; rank < size; rank++, out += 4) store<i32>(out, load<i32>(rankedSlot(rank)));
  store<i32>(header, out - leaf, 4);
  store<i32>(header, size === 0 ? 0 : (size << 8) | shift, 8);
  return writeBlocks(leaf, out, size === 0 ? values : CODES, count, size === 0 ? VALUE_FRAMES : CODE_FRAMES);
}

export function packLeaf(rows: i32, count: i32, order: i32, palettes: i32, leaf: i32): i32 {
  const to0 = COLUMNS + ((order >> 12) & 3) * COLUMN_BYTES;
  const to1 = COLUMNS + ((order >> 8) & 3) * COLUMN_BYTES;
  const to2 = COLUMNS + ((order >> 4) & 3) * COLUMN_BYTES;
  const to3 = COLUMNS + (order & 3) * COLUMN_BYTES;
  for (let at = 0; at < count << 2; at += 16, rows += 64) {
    const a = v128.load(rows);
    const b = v128.load(rows, 16);
    const c = v128.load(rows, 32);
    const d = v128.load(rows, 48);
    inline.always(transpose(a, b, c, d, to0 + at, to1 + at, to2 + at, to3 + at));
  }
  store<i32>(leaf, count);
  let out = leaf + LEAF_HEADER_BYTES;
  for (let column = 0; column < 4; column++) out = packColumn(leaf, column, out, count, palettes);
  return out - leaf;
}
