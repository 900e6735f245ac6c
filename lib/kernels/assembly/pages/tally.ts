// Counts the values of a column that has few distinct ones, for palettes and for sorting such a column in one pass.
// A slot of the table is a value and a number: its count at first, and then whatever the caller puts there.
import { TALLY_BITS, TALLY_LIST, TALLY_TABLE } from './layout';

const SLOT_MASK = (8 << TALLY_BITS) - 1;
let used = 0;

function homeOf(value: i32): i32 {
  return ((value * -0x61c88647) >>> (32 - TALLY_BITS)) << 3;
}

/** The address of the slot of the value with this rank. */
export function rankedSlot(rank: i32): i32 {
  return load<i32>(rank << 2, TALLY_LIST);
}

/** The address of the slot of a value that was counted. */
export function slotOf(value: i32): i32 {
  let slot = inline.always(homeOf(value));
  while (load<i32>(slot, TALLY_TABLE) !== value) slot = (slot + 8) & SLOT_MASK;
  return TALLY_TABLE + slot;
}

/** A Shell sort of the slots in use, by value. */
function rankSlots(): void {
  for (let gap = used; gap > 1;) {
    gap = gap / 3 + 1;
    for (let i = gap; i < used; i++) {
      const slot = rankedSlot(i);
      let j = i;
      for (; j >= gap && load<i32>(rankedSlot(j - gap)) > load<i32>(slot); j -= gap) {
        store<i32>(j << 2, rankedSlot(j - gap), TALLY_LIST);
      }
      store<i32>(j << 2, slot, TALLY_LIST);
    }
  }
}

/** Counts and ranks `value >> shift`. Returns how many are distinct, or 0 as soon as they are more than `limit`. */
export function tally(values: i32, stride: i32, count: i32, shift: i32, limit: i32): i32 {
  for (; used > 0; used--) store<i32>(rankedSlot(used - 1), 0, 4);
  for (let at = values, end = values + count * stride; at < end; at += stride) {
    const value = load<i32>(at) >> shift;
    let slot = inline.always(homeOf(value));
    let seen = load<i32>(slot, TALLY_TABLE + 4);
    while (load<i32>(slot, TALLY_TABLE) !== value && seen !== 0) {
      slot = (slot + 8) & SLOT_MASK;
      seen = load<i32>(slot, TALLY_TABLE + 4);
    }
    if (seen === 0) {
      if (used === limit) return 0;
      store<i32>(used++ << 2, TALLY_TABLE + slot, TALLY_LIST);
      store<i32>(slot, value, TALLY_TABLE);
    }
    store<i32>(slot, seen + 1, TALLY_TABLE + 4);
  }
  rankSlots();
  return used;
}
