// A stable radix sort of rows by one column. Ids crowd into a few ranges, so as soon as the bits that are left take few
// distinct values, one last pass sorts by their rank: predicates need one pass, and most other columns two.
import { BUCKETS, RADIX_BITS, RADIX_SIZE, ROW_BYTES } from './layout';
import { rankedSlot, slotOf, tally } from './tally';

function sortByDigit(rows: i32, end: i32, out: i32, field: i32, shift: i32): void {
  memory.fill(BUCKETS, 0, RADIX_SIZE << 2);
  for (let row = rows; row < end; row += ROW_BYTES) {
    const bucket = ((load<i32>(row + field) >> shift) & (RADIX_SIZE - 1)) << 2;
    store<i32>(bucket, load<i32>(bucket, BUCKETS) + ROW_BYTES, BUCKETS);
  }
  for (let bucket = 0; bucket < RADIX_SIZE << 2; bucket += 4) {
    const bytes = load<i32>(bucket, BUCKETS);
    store<i32>(bucket, out, BUCKETS);
    out += bytes;
  }
  for (let row = rows; row < end; row += ROW_BYTES) {
    const bucket = ((load<i32>(row + field) >> shift) & (RADIX_SIZE - 1)) << 2;
    const target = load<i32>(bucket, BUCKETS);
    store<i32>(bucket, target + ROW_BYTES, BUCKETS);
    v128.store(target, v128.load(row));
  }
}

function sortByRank(rows: i32, end: i32, out: i32, field: i32, shift: i32, distinct: i32): void {
  for (let rank = 0; rank < distinct; rank++) {
    const count = load<i32>(rankedSlot(rank), 4);
    store<i32>(rankedSlot(rank), out, 4);
    out += count * ROW_BYTES;
  }
  for (let row = rows; row < end; row += ROW_BYTES) {
    const slot = inline.always(slotOf(load<i32>(row + field) >> shift));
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
  if (isSorted(rows + field, count)) return rows;
  let shift = 0;
  let distinct = tally(rows + field, ROW_BYTES, count, shift, RADIX_SIZE);
  while (distinct === 0) {
    sortByDigit(rows, rows + count * ROW_BYTES, spare, field, shift);
    const sorted = spare;
    spare = rows;
    rows = sorted;
    shift += RADIX_BITS;
    distinct = tally(rows + field, ROW_BYTES, count, shift, RADIX_SIZE);
  }
  sortByRank(rows, rows + count * ROW_BYTES, spare, field, shift, distinct);
  return spare;
}
