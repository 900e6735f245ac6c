// The table of distinct terms, numbered from 1 in order of first appearance. A term's record holds its hash, its number,
// its length and kind, and its body, so that a look-up touches one slot and one record.
import { copyBlocks, equalBytes, hashBytes } from './bytes';
import { reach, RECORDS, SLOT_BYTES, SLOTS } from './layout';
import { storeHash } from './store-hash';

const NUMBER_FIELD: usize = 4;
const SHAPE_FIELD: usize = 8;
const BODY_FIELD: usize = 12;
const KIND_BITS: u32 = 3;
const FIRST_SLOT_COUNT: u32 = 256;

let seed: u32 = 0;
let slotMask: u32 = 0;
let count: u32 = 0;
let top: usize = RECORDS;
let exportedCount: u32 = 0;
let exportedTop: usize = RECORDS;

export function termCount(): u32 {
  return count;
}

export function tableBytes(): usize {
  return top - RECORDS + (slotMask + 1) * SLOT_BYTES;
}

/** Where the next record's body goes. The host may write one there to be interned. */
export function nextBody(): usize {
  return top + BODY_FIELD;
}

function nextRecord(record: usize): usize {
  return (record + BODY_FIELD + (load<u32>(record, SHAPE_FIELD) >> KIND_BITS) + 3) & ~3;
}

function hashIn(slot: u32): u32 {
  return load<u32>(slot * SLOT_BYTES, SLOTS);
}

function recordIn(slot: u32): usize {
  return load<usize>(slot * SLOT_BYTES, SLOTS + 4);
}

function fillSlot(slot: u32, hash: u32, record: usize): void {
  store<u32>(slot * SLOT_BYTES, hash, SLOTS);
  store<usize>(slot * SLOT_BYTES, record, SLOTS + 4);
}

function rebuild(slotCount: u32): void {
  slotMask = slotCount - 1;
  memory.fill(SLOTS, 0, slotCount * SLOT_BYTES);
  for (let record = RECORDS; record < top; record = nextRecord(record)) {
    let slot = load<u32>(record) & slotMask;
    while (recordIn(slot) !== 0) slot = (slot + 1) & slotMask;
    fillSlot(slot, load<u32>(record), record);
  }
}

/** A seed that the author of a file cannot know keeps the file from being made of collisions. */
export function clearTable(newSeed: u32): void {
  seed = newSeed;
  count = exportedCount = 0;
  top = exportedTop = RECORDS;
  reach(RECORDS);
  rebuild(FIRST_SLOT_COUNT);
}

/** A term's length and kind in one word. */
export function shapeOf(kind: u32, length: usize): u32 {
  return ((length as u32) << KIND_BITS) | kind;
}

export function hashOf(shape: u32, body: usize): u32 {
  return hashBytes(seed ^ shape, body, shape >> KIND_BITS);
}

/** The record in the slot that a look-up will come to first, or 0. */
export function firstRecord(hash: u32): usize {
  return recordIn(hash & slotMask);
}

/** The first record with this hash, or 0. It reads only slots. */
export function likelyRecord(hash: u32): usize {
  let slot = hash & slotMask;
  while (hashIn(slot) !== hash && recordIn(slot) !== 0) slot = (slot + 1) & slotMask;
  return recordIn(slot);
}

/** The number in a record if that is the term's own, or else 0. */
export function numberIn(record: usize, shape: u32, body: usize): u32 {
  if (record === 0 || load<u32>(record, SHAPE_FIELD) !== shape) return 0;
  return inline.always(equalBytes(record + BODY_FIELD, body, shape >> KIND_BITS)) ? load<u32>(record, NUMBER_FIELD) : 0;
}

/** Returns the number of a term, which is added if it is new. */
export function numberOf(shape: u32, body: usize, hash: u32): u32 {
  const length = shape >> KIND_BITS;
  let slot = hash & slotMask;
  for (let record = recordIn(slot); record !== 0; record = recordIn((slot = (slot + 1) & slotMask))) {
    const number = hashIn(slot) === hash ? numberIn(record, shape, body) : 0;
    if (number !== 0) return number;
  }

  reach(nextBody() + length);
  fillSlot(slot, hash, top);
  store<u32>(top, hash);
  store<u32>(top, ++count, NUMBER_FIELD);
  store<u32>(top, shape, SHAPE_FIELD);
  copyBlocks(nextBody(), body, length);
  top = nextRecord(top);
  if (count > slotMask >> 1) rebuild(2 * (slotMask + 1));
  return count;
}

export function intern(kind: u32, body: usize, length: usize): u32 {
  const shape = shapeOf(kind, length);
  return numberOf(shape, body, hashOf(shape, body));
}

/** Lays out the terms added since the last call as hashes, offsets, kinds and bodies, and returns where they start. */
export function exportTerms(): usize {
  const added = count - exportedCount;
  const hashes = top;
  const offsets = hashes + 4 * added;
  const kinds = offsets + 4 * (added + 1);
  const bodies = kinds + added;
  reach(bodies + top - exportedTop);
  let end = bodies;
  store<u32>(offsets, 0);
  for (let index: u32 = 0; index < added; index++, exportedTop = nextRecord(exportedTop)) {
    const shape = load<u32>(exportedTop, SHAPE_FIELD);
    const kind = shape & ((1 << KIND_BITS) - 1);
    end = copyBlocks(end, exportedTop + BODY_FIELD, shape >> KIND_BITS);
    store<u32>(hashes + 4 * index, storeHash(kind, exportedTop + BODY_FIELD, shape >> KIND_BITS));
    store<usize>(offsets + 4 * index, end - bodies, 4);
    store<u8>(kinds + index, kind);
  }
  exportedCount = count;
  return hashes;
}
