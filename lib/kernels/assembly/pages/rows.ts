// Set operations on sorted rows. A row is one vector, so two rows are compared in all columns at once.
import { ROW_BYTES } from './layout';

/** Below, at or above zero, as `a` is below, equal to or above `b`. */
function compare(a: v128, b: v128): i32 {
  const below = i32x4.bitmask(i32x4.lt_s(a, b));
  const above = i32x4.bitmask(i32x4.gt_s(a, b));
  return ctz(below) - ctz(above);
}

export function uniqueRows(rows: i32, count: i32): i32 {
  if (count === 0) return 0;
  let out = rows + ROW_BYTES;
  let previous = v128.load(rows);
  for (let at = out, end = rows + count * ROW_BYTES; at < end; at += ROW_BYTES) {
    const row = v128.load(at);
    v128.store(out, row);
    out += i32(v128.any_true(v128.xor(row, previous))) * ROW_BYTES;
    previous = row;
  }
  return (out - rows) / ROW_BYTES;
}

export function unionRows(a: i32, aEnd: i32, b: i32, bEnd: i32, out: i32): i32 {
  for (; a < aEnd && b < bEnd; out += ROW_BYTES) {
    const left = v128.load(a);
    const right = v128.load(b);
    const order = inline.always(compare(left, right));
    if (order < 0) {
      v128.store(out, left);
      a += ROW_BYTES;
    } else {
      v128.store(out, right);
      b += ROW_BYTES;
      if (order === 0) a += ROW_BYTES;
    }
  }
  memory.copy(out, a, aEnd - a);
  memory.copy(out + aEnd - a, b, bEnd - b);
  return out + aEnd - a + bEnd - b;
}

export function subtractRows(a: i32, aEnd: i32, b: i32, bEnd: i32, out: i32): i32 {
  while (a < aEnd && b < bEnd) {
    const left = v128.load(a);
    const order = inline.always(compare(left, v128.load(b)));
    if (order < 0) {
      v128.store(out, left);
      out += ROW_BYTES;
    } else {
      b += ROW_BYTES;
    }
    if (order <= 0) a += ROW_BYTES;
  }
  memory.copy(out, a, aEnd - a);
  return out + aEnd - a;
}
