// Assembles rows of results from written terms, each of which is written once and then copied from a cache.
import { writeAnyTerm } from './env';
import * as at from './memory';
import { copyPiece, writeTerm } from './terms';

export * from './memory';

let arenaEnd: i32 = at.ARENA;
let outputEnd: i32 = at.OUTPUT;

export function writtenUpTo(): i32 {
  return outputEnd;
}

/** Neighbouring ids get neighbouring entries, and each kind of term starts at a place of its own. */
function entryOf(id: i32): i32 {
  return at.TABLE + ((id + (id >>> 24) * 40503) & (at.TABLE_ENTRIES - 1)) * at.ENTRY_BYTES;
}

function remember(entry: i32, id: i32, stamp: i32, column: i32): bool {
  if (arenaEnd + at.LONGEST_TERM > at.ARENA + at.ARENA_BYTES) {
    memory.fill(at.TABLE, 0, at.TABLE_ENTRIES * at.ENTRY_BYTES);
    arenaEnd = at.ARENA;
  }
  let end = writeTerm(arenaEnd, id, column);
  if (end === 0) end = writeAnyTerm(arenaEnd, id);
  if (end === 0) return false;
  store<i32>(entry, id);
  store<i32>(entry, stamp, 4);
  store<i32>(entry, arenaEnd, 8);
  store<i32>(entry, end - arenaEnd, 12);
  arenaEnd = end;
  return true;
}

/**
 * Writes rows of the `count` in IDS, starting at `row`, until one does not fit, and returns the number of that one.
 * A cached term counts only if it has the same stamp: one for the ids that the query made up, one for the rest.
 */
export function writeRows(row: i32, count: i32, columns: i32, storedStamp: i32, madeUpStamp: i32): i32 {
  // Beyond this there is still room for all the pieces of one row.
  const limit = at.OUTPUT + at.OUTPUT_BYTES;
  let target = at.OUTPUT;
  for (; row < count && target < limit; row++) {
    outputEnd = target;
    target = inline.always(copyPiece(target, at.LAYOUT));
    let lead = 0;
    for (let column = 0; column < columns; column++) {
      const pieces = at.LAYOUT + (2 + 3 * column) * at.PIECE;
      const id = load<i32>(at.IDS + 4 * (column * count + row));
      if (id === 0) {
        target = copyPiece(target, pieces + 2 * at.PIECE);
        continue;
      }
      const entry = inline.always(entryOf(id));
      const stamp = id < 0 ? madeUpStamp : storedStamp;
      if (load<i32>(entry) !== id || load<i32>(entry, 4) !== stamp) {
        if (!remember(entry, id, stamp, column)) return row;
      }
      if (target + load<i32>(entry, 12) > limit) return row;
      target = inline.always(copyPiece(target, pieces + lead));
      target = inline.always(copyPiece(target, entry + 8));
      lead = at.PIECE;
    }
    target = inline.always(copyPiece(target, at.LAYOUT + at.PIECE));
  }
  outputEnd = target;
  return row;
}
