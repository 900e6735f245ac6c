// Filters and intersects columns of ids, four at a time.

/** Stores the lanes of `values` that are set in `lanes` next to each other, and returns the address after them. */
function storeLanes(out: i32, values: v128, lanes: i32): i32 {
  // Every lane is stored and only a chosen one is stepped over, so that there is no branch to mispredict.
  v128.store32_lane(out, values, 0);
  out += (lanes & 1) << 2;
  v128.store32_lane(out, values, 1);
  out += (lanes & 2) << 1;
  v128.store32_lane(out, values, 2);
  out += lanes & 4;
  v128.store32_lane(out, values, 3);
  return out + ((lanes & 8) >> 1);
}

export function selectRange(values: i32, count: i32, from: i32, to: i32, firstIndex: i32, out: i32): i32 {
  const low = i32x4.splat(from);
  const high = i32x4.splat(to);
  let indexes = i32x4.add(i32x4.splat(firstIndex), i32x4(0, 1, 2, 3));
  let target = out;
  for (let left = count; left > 0; left -= 4, values += 16) {
    const ids = v128.load(values);
    let lanes = i32x4.bitmask(v128.andnot(i32x4.lt_s(ids, high), i32x4.lt_s(ids, low)));
    if (left < 4) lanes &= (1 << left) - 1;
    target = inline.always(storeLanes(target, indexes, lanes));
    indexes = i32x4.add(indexes, i32x4.splat(4));
  }
  return (target - out) >> 2;
}

export function intersectSorted(a: i32, aEnd: i32, b: i32, bEnd: i32, out: i32): i32 {
  let target = out;
  while (a + 16 <= aEnd && b + 16 <= bEnd) {
    const ids = v128.load(a);
    const found = v128.or(
      v128.or(i32x4.eq(ids, v128.load32_splat(b)), i32x4.eq(ids, v128.load32_splat(b, 4))),
      v128.or(i32x4.eq(ids, v128.load32_splat(b, 8)), i32x4.eq(ids, v128.load32_splat(b, 12))),
    );
    target = inline.always(storeLanes(target, ids, i32x4.bitmask(found)));
    const aLast = load<i32>(a, 12);
    const bLast = load<i32>(b, 12);
    a += i32(aLast <= bLast) << 4;
    b += i32(bLast <= aLast) << 4;
  }
  while (a < aEnd && b < bEnd) {
    const left = load<i32>(a);
    const right = load<i32>(b);
    store<i32>(target, left);
    target += i32(left === right) << 2;
    a += i32(left <= right) << 2;
    b += i32(right <= left) << 2;
  }
  return (target - out) >> 2;
}
