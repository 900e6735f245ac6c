// The kernels behind FILTER. Their contracts are in ../../filters.ts. Input is at LEFT and RIGHT, and output at OUT.
import { LANE_LISTS, LEFT, NOT_DECIDED, OUT, RIGHT } from './layout';

/** Stores the row numbers of the set lanes next to each other, and returns the address after them. */
function storeRows(target: i32, firstRow: i32, lanes: i32): i32 {
  v128.store(target, i32x4.add(i32x4.splat(firstRow), v128.load(LANE_LISTS + (lanes << 4))));
  return target + (popcnt(lanes) << 2);
}

function within(ids: v128, from: v128, to: v128): v128 {
  return v128.andnot(i32x4.gt_s(to, ids), i32x4.gt_s(from, ids));
}

/** Repeats the last id to the end of its vector, so that the loops need no case for a short one. */
function pad(column: i32, count: i32): void {
  v128.store(column + (count << 2), v128.load32_splat(column + (count << 2) - 4));
}

/** How many rows were stored, less those of the padding. */
function countRows(end: i32, count: i32, decided: v128): i32 {
  while (end > OUT && load<i32>(end - 4) >= count) end -= 4;
  return i32x4.all_true(decided) ? (end - OUT) >> 2 : NOT_DECIDED;
}

export function selectInterval(count: i32, decidedFrom: i32, decidedTo: i32, from: i32, to: i32, outside: i32): i32 {
  const decidedLow = i32x4.splat(decidedFrom);
  const decidedHigh = i32x4.splat(decidedTo);
  const low = i32x4.splat(from);
  const high = i32x4.splat(to);
  const flip = outside * 15;
  let decided = i32x4.splat(-1);
  let target = OUT;
  pad(LEFT, count);
  for (let row = 0; row < count; row += 4) {
    const ids = v128.load(LEFT + (row << 2));
    decided = v128.and(decided, inline.always(within(ids, decidedLow, decidedHigh)));
    target = inline.always(storeRows(target, row, i32x4.bitmask(inline.always(within(ids, low, high))) ^ flip));
  }
  return countRows(target, count, decided);
}

export function selectPairs(count: i32, from: i32, to: i32, less: i32, equal: i32, greater: i32): i32 {
  const low = i32x4.splat(from);
  const high = i32x4.splat(to);
  // Each lane starts from the answer for equal ids, which the other two outcomes flip where theirs differs.
  const ifEqual = equal * 15;
  const lessFlips = i32x4.splat(-(less ^ equal));
  const greaterFlips = i32x4.splat(-(greater ^ equal));
  let decided = i32x4.splat(-1);
  let target = OUT;
  pad(LEFT, count);
  pad(RIGHT, count);
  for (let row = 0; row < count; row += 4) {
    const a = v128.load(LEFT + (row << 2));
    const b = v128.load(RIGHT + (row << 2));
    decided = v128.and(decided, v128.andnot(i32x4.gt_s(high, i32x4.max_s(a, b)), i32x4.gt_s(low, i32x4.min_s(a, b))));
    const flips = v128.or(v128.and(i32x4.gt_s(b, a), lessFlips), v128.and(i32x4.gt_s(a, b), greaterFlips));
    target = inline.always(storeRows(target, row, i32x4.bitmask(flips) ^ ifEqual));
  }
  return countRows(target, count, decided);
}

/** Tries 16 positions at once on the part's first, middle and last bytes, and compares the rest only where all fit. */
export function findAll(textLength: i32, partLength: i32): i32 {
  const middle = partLength >> 1;
  const last = partLength - 1;
  const firstBytes = v128.load8_splat(RIGHT);
  const middleBytes = v128.load8_splat(RIGHT + middle);
  const lastBytes = v128.load8_splat(RIGHT + last);
  const end = textLength - last;
  let target = OUT;
  for (let block = 0; block < end; block += 16) {
    const text = LEFT + block;
    const ends = v128.and(i8x16.eq(v128.load(text), firstBytes), i8x16.eq(v128.load(text + last), lastBytes));
    let candidates = i8x16.bitmask(v128.and(ends, i8x16.eq(v128.load(text + middle), middleBytes)));
    for (; candidates !== 0; candidates &= candidates - 1) {
      const position = block + ctz(candidates);
      let i = 1;
      while (i < last && load<u8>(LEFT + position + i) === load<u8>(RIGHT + i)) i++;
      store<i32>(target, position);
      target += i32(i >= last && position < end) << 2;
    }
  }
  return (target - OUT) >> 2;
}
