// The kernels for sorted columns of ids. Their contracts are in ../../sorted.ts.
import { COLUMN_BYTES, ENDS, LEFT, PLACE, RIGHT, ROWS, STARTS } from './layout';

/** After this many left rows in a row without a match, a merge compares four rows of each side at a time. */
const MISSES = 8;

/** Moves the first id of each run to the start of RIGHT, and lists their rows at ROWS. */
export function findRuns(length: i32): i32 {
  let end = 0;
  store<i32>(LEFT - 4, ~load<i32>(LEFT));
  for (let row = 0; row < length; row += 16) {
    const at = LEFT + (row << 2);
    const low = i16x8.narrow_i32x4_s(inline.always(repeats(at)), inline.always(repeats(at + 16)));
    const high = i16x8.narrow_i32x4_s(inline.always(repeats(at + 32)), inline.always(repeats(at + 48)));
    let firsts = ~i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) & ((1 << min(16, length - row)) - 1);
    for (; firsts !== 0; firsts &= firsts - 1, end += 4) {
      const first = row + ctz(firsts);
      store<i32>(end, first, ROWS);
      store<i32>(end, load<i32>(first << 2, LEFT), RIGHT);
    }
  }
  return end >> 2;
}

function repeats(at: i32): v128 {
  return i32x4.eq(v128.load(at), v128.load(at - 4));
}

/** The two keys of a row as one number with the same order. `minors` is the distance between their columns. */
function keyAt(at: i32, minors: i32): i64 {
  return (i64(load<i32>(at)) << 32) + i64(load<i32>(at + minors));
}

/** Which of four rows have the keys of the row at `at`. */
function equalTo(majors: v128, minorIds: v128, at: i32, minors: i32): v128 {
  return v128.and(i32x4.eq(majors, v128.load32_splat(at)), i32x4.eq(minorIds, v128.load32_splat(at + minors)));
}

/** Whether any of four left rows equals any of four right rows. */
function meet(left: i32, right: i32, minors: i32): bool {
  const a = v128.load(left);
  const b = v128.load(left + minors);
  const first = v128.or(inline.always(equalTo(a, b, right, minors)), inline.always(equalTo(a, b, right + 4, minors)));
  const last = v128.or(
    inline.always(equalTo(a, b, right + 8, minors)),
    inline.always(equalTo(a, b, right + 12, minors)),
  );
  return v128.any_true(v128.or(first, last));
}

/** The address of the first right row from `right` on that is not below the left one. */
function reach(left: i32, right: i32, minors: i32): i32 {
  const major = v128.load32_splat(left);
  const minor = v128.load32_splat(left + minors);
  let below: i32;
  do {
    const ids = v128.load(right);
    const tied = v128.and(i32x4.eq(ids, major), i32x4.gt_s(minor, v128.load(right + minors)));
    below = i32x4.bitmask(v128.or(i32x4.gt_s(major, ids), tied));
    right += 16;
  } while (below === 15);
  return right - 16 + (popcnt(below) << 2);
}

/** Positions are kept as byte offsets: `i` in the left columns, `j` in the right ones, and `picked` in ROWS. */
export function merge(keys: i32, length: i32, size: i32, firstRight: i32, more: i32, groupStart: i32, base: i32): i32 {
  const minors = (keys - 1) * COLUMN_BYTES;
  const leftEnd = length << 2;
  const rightEnd = size << 2;
  v128.store(rightEnd, i32x4.splat(i32.MAX_VALUE), RIGHT);
  v128.store(rightEnd + minors, i32x4.splat(i32.MAX_VALUE), RIGHT);
  let previous = keyAt(LEFT, minors);
  let i = 0;
  let j = 0;
  let picked = 0;
  for (let misses = 0; i < leftEnd; i += 4) {
    const key = inline.always(keyAt(LEFT + i, minors));
    groupStart = select(groupStart, base + (picked >> 2), key === previous);
    previous = key;
    if (inline.always(keyAt(RIGHT + j, minors)) < key) j = inline.always(reach(LEFT + i, RIGHT + j, minors)) - RIGHT;
    for (; j < rightEnd && inline.always(keyAt(RIGHT + j, minors)) === key; j += 4, picked += 4) {
      store<i32>(picked, firstRight + (j >> 2), ROWS);
    }
    if (j === rightEnd && more) break;
    const groupEnd = base + (picked >> 2);
    store<f64>(i << 1, f64(groupStart), STARTS);
    store<f64>(i << 1, f64(groupEnd), ENDS);
    misses = select(misses + 1, 0, groupStart === groupEnd);
    if (misses < MISSES) continue;

    const empty = f64x2.splat(f64(groupEnd));
    while (i + 20 <= leftEnd && j + 16 <= rightEnd && !inline.always(meet(LEFT + 4 + i, RIGHT + j, minors))) {
      v128.store(i << 1, empty, STARTS + 8);
      v128.store(i << 1, empty, STARTS + 24);
      v128.store(i << 1, empty, ENDS + 8);
      v128.store(i << 1, empty, ENDS + 24);
      const leftIsBehind = i32(
        inline.always(keyAt(LEFT + 16 + i, minors)) < inline.always(keyAt(RIGHT + 12 + j, minors)),
      );
      i += leftIsBehind << 4;
      j += (leftIsBehind ^ 1) << 4;
    }
    misses = 0;
  }
  store<i32>(PLACE, i >> 2);
  store<i32>(PLACE, j >> 2, 4);
  store<i32>(PLACE, groupStart, 8);
  return picked >> 2;
}
