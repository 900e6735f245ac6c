// Terms wait here to be looked up many at a time. A look-up in a large table is two cache misses, one after the other,
// which cost more than all the parsing; those of different terms can overlap. Waiting also means that a line which
// turns out to be wrong has left nothing in the table.
import { DRAFTS, ENTRY_BYTES, GUESSES, MAX_ENTRIES, MAX_REPEATS, QUEUE, REPEAT_BYTES, REPEATS } from './layout';
import { firstRecord, hashOf, likelyRecord, numberIn, numberOf, shapeOf } from './table';

// An entry starts with the address of the row's field that gets the term's number.
const SHAPE_FIELD: usize = 4;
const BODY_FIELD: usize = 8;
const HASH_FIELD: usize = 12;
const TERMS_PER_LINE: usize = 4;
const CACHE_LINE_BYTES: usize = 64;

let end: usize = QUEUE;
let keptEnd: usize = QUEUE;
let repeatsEnd: usize = REPEATS;
/** Where to put together the next body. */
export let draft: usize = DRAFTS;
/** WebAssembly has no prefetch, so loads stand in for it. Summing them here keeps the optimiser from dropping them. */
export let prefetched: usize = 0;

export function enqueue(field: usize, kind: u32, body: usize, bodyEnd: usize): void {
  const shape = shapeOf(kind, bodyEnd - body);
  store<usize>(end, field);
  store<u32>(end, shape, SHAPE_FIELD);
  store<usize>(end, body, BODY_FIELD);
  store<u32>(end, hashOf(shape, body), HASH_FIELD);
  end += ENTRY_BYTES;
}

export function enqueueDraft(field: usize, kind: u32, draftEnd: usize): void {
  enqueue(field, kind, draft, draftEnd);
  draft = draftEnd;
}

/** If its line is not kept, the field is in a row that is written again or never read. */
export function enqueueRepeat(field: usize, earlierField: usize): void {
  store<usize>(repeatsEnd, field);
  store<usize>(repeatsEnd, earlierField, 4);
  repeatsEnd += REPEAT_BYTES;
}

/** Fills in GUESSES. The loops that miss the cache have no branch to be mispredicted, which would end the overlap. */
function guessRecords(): void {
  const last = keptEnd;
  let sum: usize = 0;
  for (let entry = QUEUE; entry < last; entry += ENTRY_BYTES) sum += firstRecord(load<u32>(entry, HASH_FIELD));
  let guessesEnd = GUESSES;
  for (let entry = QUEUE; entry < last; entry += ENTRY_BYTES, guessesEnd += 4) {
    store<usize>(guessesEnd, inline.always(likelyRecord(load<u32>(entry, HASH_FIELD))));
  }
  for (let guess = GUESSES; guess < guessesEnd; guess += 4) {
    sum += load<usize>(load<usize>(guess)) + load<usize>(load<usize>(guess), CACHE_LINE_BYTES - 4);
  }
  prefetched = sum;
}

/** Fills in the fields of the lines that were kept, and forgets the terms of any other. */
export function flush(): void {
  guessRecords();
  for (let entry = QUEUE, guess = GUESSES; entry < keptEnd; entry += ENTRY_BYTES, guess += 4) {
    const shape = load<u32>(entry, SHAPE_FIELD);
    const body = load<usize>(entry, BODY_FIELD);
    const number = inline.always(numberIn(load<usize>(guess), shape, body));
    store<u32>(load<usize>(entry), number !== 0 ? number : numberOf(shape, body, load<u32>(entry, HASH_FIELD)));
  }
  for (let repeat = REPEATS; repeat < repeatsEnd; repeat += REPEAT_BYTES) {
    store<u32>(load<usize>(repeat), load<u32>(load<usize>(repeat, 4)));
  }
  end = keptEnd = QUEUE;
  repeatsEnd = REPEATS;
  draft = DRAFTS;
}

export function keepLine(): void {
  keptEnd = end;
  const full = end > QUEUE + (MAX_ENTRIES - TERMS_PER_LINE) * ENTRY_BYTES;
  if (full || repeatsEnd > REPEATS + (MAX_REPEATS - TERMS_PER_LINE) * REPEAT_BYTES) flush();
}
