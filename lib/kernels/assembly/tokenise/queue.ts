// Terms wait here to be looked up many at a time. A look-up in a large table is two cache misses, one after the other,
// which cost more than all the parsing; those of different terms can overlap. Waiting also means that a line which
// turns out to be wrong has left nothing in the table.
import { DRAFTS, ENTRY_BYTES, MAX_ENTRIES, QUEUE } from './layout';
import { firstRecord, hashOf, numberOf, shapeOf } from './table';

// An entry starts with the address of the row's field that gets the term's number.
const SHAPE_FIELD: usize = 4;
const BODY_FIELD: usize = 8;
const HASH_FIELD: usize = 12;
/** In place of a shape: the number is that in an earlier field, whose address is in place of the body. */
const REPEAT: u32 = 0xffffffff;
const TERMS_PER_LINE: usize = 4;
const CACHE_LINE_BYTES: usize = 64;

let end: usize = QUEUE;
let keptEnd: usize = QUEUE;
/** Where to put together the next body. */
export let draft: usize = DRAFTS;
/** WebAssembly has no prefetch, so loads stand in for it. Summing them here keeps the optimiser from dropping them. */
export let prefetched: usize = 0;

function push(field: usize, shape: u32, body: usize, hash: u32): void {
  v128.store(end, i32x4(field as u32, shape, body as u32, hash));
  end += ENTRY_BYTES;
}

export function enqueue(field: usize, kind: u32, body: usize, bodyEnd: usize): void {
  const shape = shapeOf(kind, bodyEnd - body);
  push(field, shape, body, hashOf(shape, body));
}

export function enqueueDraft(field: usize, kind: u32, draftEnd: usize): void {
  enqueue(field, kind, draft, draftEnd);
  draft = draftEnd;
}

export function enqueueRepeat(field: usize, earlierField: usize): void {
  push(field, REPEAT, earlierField, 0);
}

/** Fills in the fields of the lines that were kept, and forgets the terms of any other. */
export function flush(): void {
  let sum: usize = 0;
  for (let entry = QUEUE; entry < keptEnd; entry += ENTRY_BYTES) sum += firstRecord(load<u32>(entry, HASH_FIELD));
  for (let entry = QUEUE; entry < keptEnd; entry += ENTRY_BYTES) {
    const record = firstRecord(load<u32>(entry, HASH_FIELD));
    sum += load<usize>(record) + load<usize>(record, CACHE_LINE_BYTES - 4);
  }
  prefetched = sum;

  for (let entry = QUEUE; entry < keptEnd; entry += ENTRY_BYTES) {
    const shape = load<u32>(entry, SHAPE_FIELD);
    const body = load<usize>(entry, BODY_FIELD);
    const number = shape === REPEAT ? load<u32>(body) : numberOf(shape, body, load<u32>(entry, HASH_FIELD));
    store<u32>(load<usize>(entry), number);
  }
  end = keptEnd = QUEUE;
  draft = DRAFTS;
}

export function keepLine(): void {
  keptEnd = end;
  if (end > QUEUE + (MAX_ENTRIES - TERMS_PER_LINE) * ENTRY_BYTES) flush();
}
