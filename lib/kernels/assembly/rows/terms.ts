// Writes one term from its dictionary bytes, if it needs no escaping. Reads and writes may overshoot by 31 bytes.
import { fillRun } from './env';
import * as at from './memory';

// The id ranges of ../../../rdf/ids.ts and the kinds of ../../../rdf/terms.ts.
const FIRST_BLANK: i32 = 0x28000000;
const FIRST_TRIPLE: i32 = 0x34000000;
const FIRST_STRING: i32 = 0x38000000;
const FIRST_LANG_STRING: i32 = 0x50000000;
const FIRST_TYPED: i32 = 0x64000000;
const FIRST_INLINE: i32 = 0x77000000;
const FIRST_INTEGER: i32 = 0x78000000;
const INTEGER_ZERO: i32 = 0x7a000000;
const LANG_STRING: i32 = 3;
const TYPED: i32 = 4;
/** Inline integers take the place of triple terms, which have no shape. */
const INTEGER: i32 = 5;

const MINUS: i32 = 0x2d;
const TWO_HYPHENS: u16 = 0x2d2d;
const ZERO: i32 = 0x30;

function copyBytes(target: i32, source: i32, length: i32): i32 {
  let done = 0;
  do {
    v128.store(target + done, v128.load(source + done));
    v128.store(target + done, v128.load(source + done, 16), 16);
    done += 32;
  } while (done < length);
  return target + length;
}

export function copyPiece(target: i32, piece: i32): i32 {
  return inline.always(copyBytes(target, load<i32>(piece), load<i32>(piece, 4)));
}

/** The first byte that the shape cannot copy as it is, or `end`. */
function findSpecial(shape: i32, start: i32, end: i32): i32 {
  const byLowNibble = v128.load(shape + at.SHAPE_SPECIAL);
  const byHighNibble = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const high = v128.load8_splat(shape + at.SHAPE_HIGH);
  for (; start < end; start += 16) {
    const block = v128.load(start);
    const bits = v128.and(
      i8x16.swizzle(byLowNibble, v128.and(block, i8x16.splat(15))),
      i8x16.swizzle(byHighNibble, i8x16.shr_u(block, 4)),
    );
    const found = i8x16.bitmask(v128.or(i8x16.ne(bits, i8x16.splat(0)), i8x16.ge_u(block, high)));
    if (found !== 0) return min(start + ctz(found), end);
  }
  return end;
}

function hasDirection(start: i32, end: i32): bool {
  for (; start + 1 < end; start++) if (load<u16>(start) === TWO_HYPHENS) return true;
  return false;
}

/** Returns the end of what it wrote, or 0 if the term is not one that it can write. */
function writeBody(target: i32, kind: i32, start: i32, end: i32): i32 {
  const shape = at.SHAPES + kind * at.SHAPE_BYTES;
  const pieces = shape + at.SHAPE_PIECES;
  let text = start;
  if (kind >= LANG_STRING) {
    // The separator is special in every shape.
    const separator = findSpecial(shape, start, end);
    if (load<u8>(separator) !== 0 || (kind === LANG_STRING && hasDirection(start, separator))) return 0;
    text = separator + 1;
  }
  if (findSpecial(shape, text, end) !== end) return 0;
  const header = load<i32>(shape + at.SHAPE_HEADER);
  target = copyPiece(target, pieces);
  if (header < 0) target = copyPiece(copyBytes(target, start, text - 1 - start), pieces + at.PIECE);
  target = copyBytes(target, text, end - text);
  if (header > 0) target = copyBytes(copyPiece(target, pieces + at.PIECE), start, text - 1 - start);
  return copyPiece(target, pieces + 2 * at.PIECE);
}

function writeInteger(target: i32, value: i32): i32 {
  const pieces = at.SHAPES + INTEGER * at.SHAPE_BYTES + at.SHAPE_PIECES;
  target = copyPiece(target, pieces);
  if (value < 0) store<u8>(target++, MINUS);
  let rest = abs(value) as u32;
  let end = target + 1;
  for (let power: u32 = 10; power <= rest; power *= 10) end++;
  for (let digit = end - 1; digit >= target; digit--, rest /= 10) store<u8>(digit, ZERO + (rest % 10));
  return copyPiece(end, pieces + 2 * at.PIECE);
}

/** The kind whose shape writes an id, or -1. */
function shapeOf(id: i32): i32 {
  let kind = -1;
  if (id >= FIRST_INLINE) kind = id >= FIRST_INTEGER ? INTEGER : -1;
  else if (id >= FIRST_STRING) kind = id < FIRST_LANG_STRING ? 2 : id < FIRST_TYPED ? LANG_STRING : TYPED;
  else if (id > 0 && id < FIRST_TRIPLE) kind = id < FIRST_BLANK ? 0 : 1;
  return kind >= 0 && load<u8>(at.SHAPES + kind * at.SHAPE_BYTES + at.SHAPE_HIGH) !== 0 ? kind : -1;
}

/** Returns the end of what it wrote, or 0 if the host has to write this term. */
export function writeTerm(target: i32, id: i32, column: i32): i32 {
  const kind = shapeOf(id);
  if (kind < 0) return 0;
  if (kind === INTEGER) return writeInteger(target, id - INTEGER_ZERO);
  const run = at.RUNS + (column & (at.RUN_COUNT - 1)) * at.RUN_BYTES;
  if (((id - load<i32>(run)) as u32) >= load<u32>(run, 4)) {
    fillRun(run, id);
    if (load<i32>(run, 4) === 0) return 0;
  }
  const offset = run + at.RUN_OFFSETS + 4 * (id - load<i32>(run));
  const origin = run + at.RUN_TEXT - load<i32>(run + at.RUN_OFFSETS);
  return writeBody(target, kind, origin + load<i32>(offset), origin + load<i32>(offset, 4));
}
