// A stable sort of rows by one column. A column with few distinct values, as predicates are, takes one pass by their
// rank. Any other takes a radix sort, without the digits that all its values share.
import { BUCKETS, MAX_TALLIED, RADIX_BITS, RADIX_SIZE, ROW_BYTES } from './layout';
import { rankedSlot, slotOf, tally } from './tally';

const BUCKETS_BYTES = RADIX_SIZE << 2;
const SIGN_BIT = 1 << 31;

/** The offset of a value's bucket among those of one digit. */
function bucketOf(value: i32, shift: i32): i32 {
  return (((value ^ SIGN_BIT) >>> shift) & (RADIX_SIZE - 1)) << 2;
}

function addRowTo(bucket: i32): void {
  store<i32>(bucket, load<i32>(bucket, BUCKETS) + ROW_BYTES, BUCKETS);
}

/** Puts the bytes that each bucket of each digit will take in BUCKETS. */
function measureBuckets(values: i32, end: i32): void {
  memory.fill(BUCKETS, 0, 3 * BUCKETS_BYTES);
  for (let at = values; at < end; at += ROW_BYTES) {
    const value = load<i32>(at);
    addRowTo(bucketOf(value, 0));
    addRowTo(bucketOf(value, RADIX_BITS) + BUCKETS_BYTES);
    addRowTo(bucketOf(value, 2 * RADIX_BITS) + 2 * BUCKETS_BYTES);
  }
}

function sortByDigit(rows: i32, end: i32, out: i32, field: i32, shift: i32, buckets: i32): void {
  for (let bucket = buckets; bucket < buckets + BUCKETS_BYTES; bucket += 4) {
    const bytes = load<i32>(bucket);
    store<i32>(bucket, out);
    out += bytes;
  }
  for (let row = rows; row < end; row += ROW_BYTES) {
    const bucket = buckets + bucketOf(load<i32>(row + field), shift);
    const target = load<i32>(bucket);
    store<i32>(bucket, target + ROW_BYTES);
    v128.store(target, v128.load(row));
  }
}

function sortByRank(rows: i32, end: i32, out: i32, field: i32, distinct: i32): void {
  for (let rank = 0; rank < distinct; rank++) {
    const count = load<i32>(rankedSlot(rank), 4);
    store<i32>(rankedSlot(rank), out, 4);
    out += count * ROW_BYTES;
  }
  for (let row = rows; row < end; row += ROW_BYTES) {
    const slot = inline.always(slotOf(load<i32>(row + field)));
    const target = load<i32>(slot, 4);
    store<i32>(slot, target + ROW_BYTES, 4);
    v128.store(target, v128.load(row));
  }
}

function isSorted(values: i32, count: i32): bool {
  for (let at = values, last = values + (count - 1) * ROW_BYTES; at < last; at += ROW_BYTES) {
    if (load<i32>(at) > load<i32>(at, ROW_BYTES)) return false;
  }
  return true;
}

export function sortRows(rows: i32, spare: i32, count: i32, column: i32): i32 {
  const field = column << 2;
  const bytes = count * ROW_BYTES;
  if (isSorted(rows + field, count)) return rows;
  const distinct = tally(rows + field, ROW_BYTES, count, 0, MAX_TALLIED);
  if (distinct !== 0) {
    sortByRank(rows, rows + bytes, spare, field, distinct);
    return spare;
  }
  measureBuckets(rows + field, rows + bytes);
  for (let shift = 0, buckets = BUCKETS; shift < 32; shift += RADIX_BITS, buckets += BUCKETS_BYTES) {
    if (load<i32>(buckets + bucketOf(load<i32>(rows + field), shift)) === bytes) continue;
    sortByDigit(rows, rows + bytes, spare, field, shift, buckets);
    const sorted = spare;
    spare = rows;
    rows = sorted;
  }
  return rows;
}
