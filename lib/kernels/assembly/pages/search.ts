// Finds keys in a packed leaf without unpacking it. Each column of a key narrows a range in which the next is sorted.
import { BLOCK_ROWS, BLOCK_SHIFT, ENDS, KEYS, PROBE_KEYS, RANGES, STARTS } from './layout';
import { codeAt, maskOf, valueAt, vectorAt } from './unpack';

/** The lowest code whose value is not below `value`. Codes are in the order of their values. */
function encode(palette: i32, size: i32, shift: i32, value: i32): i32 {
  const upper = value >> shift;
  let low = 0;
  for (let high = size; low < high;) {
    const middle = (low + high) >> 1;
    const below = load<i32>(palette + (middle << 2)) < upper;
    low = select(middle + 1, low, below);
    high = select(high, middle, below);
  }
  const found = low < size && load<i32>(palette + (low << 2)) === upper;
  return (low << shift) | (found ? value & ((1 << shift) - 1) : 0);
}

/** The first row from `from` up to `to` whose value is not below `value`. It is quickest when that is near `from`. */
function lowerBound(leaf: i32, column: i32, from: i32, to: i32, value: i32): i32 {
  if (from >= to) return to;
  const offset = load<i32>(leaf + (column << 3), 4);
  const detail = load<i32>(leaf + (column << 3), 8);
  if (offset === 0) return detail < value ? to : from;
  const blocks = leaf + offset;
  const code = detail === 0 ? value : encode(blocks - ((detail >> 8) << 2), detail >> 8, detail & 0xff, value);

  // A block that lies wholly in the range is sorted, so its base is its first value.
  let next = (from | (BLOCK_ROWS - 1)) + 1;
  for (; next < to; from = next, next += BLOCK_ROWS) {
    const whole = next + BLOCK_ROWS <= to;
    const first = whole ? load<i32>(blocks + ((next >> BLOCK_SHIFT) << 3)) : inline.always(codeAt(leaf, blocks, next));
    if (first >= code) break;
  }

  const block = blocks + ((from >> BLOCK_SHIFT) << 3);
  const base = v128.load32_splat(block);
  const place = load<i32>(block, 4);
  const bits = place & 0xff;
  const data = leaf + (place >> 8);
  const mask = i32x4.splat(inline.always(maskOf(bits)));
  const wanted = i32x4.splat(code);
  const stop = min(next, to);
  let lanes = 15 & (15 << (from & 3));
  for (let row = from & ~3, bit = ((from & (BLOCK_ROWS - 1)) >> 2) * bits; row < stop; row += 4, bit += bits) {
    const codes = i32x4.add(base, v128.and(inline.always(vectorAt(data, bit)), mask));
    const reached = ~i32x4.bitmask(i32x4.lt_s(codes, wanted)) & lanes;
    if (reached !== 0) return min(row + ctz(reached), stop);
    lanes = 15;
  }
  return stop;
}

function upperBound(leaf: i32, column: i32, from: i32, to: i32, value: i32): i32 {
  return value === i32.MAX_VALUE ? to : lowerBound(leaf, column, from, to, value + 1);
}

export function searchLeaf(leaf: i32, length: i32, above: i32, key0: i32, key1: i32, key2: i32, key3: i32): i32 {
  let from = 0;
  let to = load<i32>(leaf);
  for (let column = 0; column < length - 1; column++) {
    from = lowerBound(leaf, column, from, to, key0);
    to = upperBound(leaf, column, from, to, key0);
    key0 = key1;
    key1 = key2;
    key2 = key3;
  }
  return above ? upperBound(leaf, length - 1, from, to, key0) : lowerBound(leaf, length - 1, from, to, key0);
}

function keyAt(column: i32, index: i32): i32 {
  return load<i32>((column * PROBE_KEYS + index) << 2, KEYS);
}

/** The first `length` columns of a row, in the lanes of a vector. */
function prefixAt(leaf: i32, length: i32, row: i32): v128 {
  let prefix = i32x4.splat(valueAt(leaf, 0, row));
  if (length > 1) prefix = i32x4.replace_lane(prefix, 1, valueAt(leaf, 1, row));
  if (length > 2) prefix = i32x4.replace_lane(prefix, 2, valueAt(leaf, 2, row));
  if (length > 3) prefix = i32x4.replace_lane(prefix, 3, valueAt(leaf, 3, row));
  return prefix;
}

function isBelow(a: v128, b: v128, lanes: i32): bool {
  const different = ~i32x4.bitmask(i32x4.eq(a, b)) & lanes;
  return (different & -different & i32x4.bitmask(i32x4.lt_s(a, b))) !== 0;
}

export function probeLeaf(leaf: i32, length: i32, index: i32, count: i32, position: f64): i32 {
  const lanes = (1 << length) - 1;
  const last = prefixAt(leaf, length, load<i32>(leaf) - 1);
  // Entry c of RANGES holds the rows that match the first c columns of the previous key.
  store<i32>(RANGES, 0);
  store<i32>(RANGES, load<i32>(leaf), 4);
  let previous = last;
  for (let i = index; i < count; i++) {
    const key = i32x4(keyAt(0, i), keyAt(1, i), keyAt(2, i), keyAt(3, i));
    let column = 0;
    let from = 0;
    if (i > index) {
      if (!inline.always(isBelow(key, last, lanes))) return i;
      if (inline.always(isBelow(key, previous, lanes))) {
        if (!isBelow(prefixAt(leaf, length, 0), key, lanes)) return i;
      } else {
        column = ctz(~(i32x4.bitmask(i32x4.eq(key, previous)) & lanes));
        from = load<i32>(column << 3, RANGES + 12);
      }
    }
    for (let to = load<i32>(column << 3, RANGES + 4); column < length; column++) {
      const value = keyAt(column, i);
      from = inline.always(lowerBound(leaf, column, from, to, value));
      if (value !== i32.MAX_VALUE) to = inline.always(lowerBound(leaf, column, from, to, value + 1));
      store<i32>(column << 3, from, RANGES + 8);
      store<i32>(column << 3, to, RANGES + 12);
    }
    store<f64>(i << 3, position + f64(load<i32>(length << 3, RANGES)), STARTS);
    store<f64>(i << 3, position + f64(load<i32>(length << 3, RANGES + 4)), ENDS);
    previous = key;
  }
  return count;
}
