// Where things lie in the tokeniser's memory. The regions are as large as they can ever need to be, which costs
// nothing until they are touched. Only the last one grows.

/** A scan may read this far past the end of anything. */
export const SLACK: usize = 64;

/** The prefix of blank node labels. What lies below it is the module's own data. */
export const SCOPE: usize = 4096;
export const SCOPE_BYTES: usize = 256;

/** The terms that wait to be looked up. */
export const QUEUE: usize = SCOPE + SCOPE_BYTES;
export const ENTRY_BYTES: usize = 16;
export const MAX_ENTRIES: usize = 128;

/** Pairs of fields, of which the first waits for the number that the second will get. */
export const REPEATS: usize = QUEUE + MAX_ENTRIES * ENTRY_BYTES;
export const REPEAT_BYTES: usize = 8;
export const MAX_REPEATS: usize = 2 * MAX_ENTRIES;

/** For each waiting term, the record that is probably its own. */
export const GUESSES: usize = REPEATS + MAX_REPEATS * REPEAT_BYTES;

export const INPUT: usize = GUESSES + MAX_ENTRIES * 4;
const INPUT_BYTES: usize = 1 << 20;

/** The bodies of waiting terms that are not in the input as they stand. */
export const DRAFTS: usize = INPUT + INPUT_BYTES + SLACK;

/** Four ids a row. No statement is shorter than eight bytes. */
export const ROWS: usize = DRAFTS + INPUT_BYTES + MAX_ENTRIES * SCOPE_BYTES;
export const ROW_BYTES: usize = 16;
const MAX_ROWS: usize = INPUT_BYTES / 8;

/** The hash table: each slot has a hash and the address of a record, or 0. */
export const SLOTS: usize = ROWS + MAX_ROWS * ROW_BYTES;
export const SLOT_BYTES: u32 = 8;
const MAX_SLOTS: u32 = 1 << 22;

export const RECORDS: usize = SLOTS + MAX_SLOTS * SLOT_BYTES;

export const IRI: u32 = 0;
export const BLANK: u32 = 1;
export const STRING: u32 = 2;
export const LANG_STRING: u32 = 3;
export const TYPED: u32 = 4;

/** In place of an address: the kernel does not take this line. */
export const DECLINED: usize = 0;

/** Makes the memory reach up to an address. It grows in large steps, since V8 collects garbage at each. */
export function reach(address: usize): void {
  const pages = ((address + SLACK) >> 16) as i32;
  if (pages >= memory.size() && memory.grow(pages - memory.size() + (pages >> 1)) < 0) unreachable();
}
