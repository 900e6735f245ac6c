// Compares ids in the order of ORDER BY, without decoding them where their range or their bytes tell.
import { FIRST_BLANK, FIRST_INLINE, FIRST_LANG_STRING, FIRST_STRING, FIRST_TRIPLE, UNBOUND } from '../../rdf/ids.js';
import type { QueryTerms } from '../../store/query-terms.js';
import { valueOfId } from '../id-values.js';
import { BLANK_CLASS, IRI_CLASS, orderValues, TEXT_CLASS, UNBOUND_CLASS } from './values.js';

export const NOT_PLAIN = -1;

/** The class of an id whose body, as it is stored, is all that it sorts by. */
export function plainClass(id: number): number {
  if (id <= UNBOUND) return id === UNBOUND ? UNBOUND_CLASS : NOT_PLAIN;
  if (id < FIRST_TRIPLE) return id < FIRST_BLANK ? IRI_CLASS : BLANK_CLASS;
  return id >= FIRST_STRING && id < FIRST_LANG_STRING ? TEXT_CLASS : NOT_PLAIN;
}

/** The order of UTF-8 is that of code points. */
export function compareBytes(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  const length = Math.min(aEnd - aStart, bEnd - bStart);
  for (let i = 0; i < length; i++) {
    const difference = a[aStart + i] - b[bStart + i];
    if (difference !== 0) return difference;
  }
  return aEnd - aStart - (bEnd - bStart);
}

/** Negative if `a` sorts first, and zero if they tie, as the ids of 1 and 01 do. */
export function compareIds(a: number, b: number, terms: QueryTerms): number {
  if (a === b || (a >= FIRST_INLINE && b >= FIRST_INLINE)) return a - b;
  const aClass = plainClass(a);
  const bClass = plainClass(b);
  if (aClass === NOT_PLAIN || bClass === NOT_PLAIN) return orderValues(valueOfId(a, terms), valueOfId(b, terms));
  if (aClass !== bClass) return aClass - bClass;
  const left = terms.page(a);
  const right = terms.page(b);
  const i = a - left.firstId;
  const j = b - right.firstId;
  return compareBytes(
    left.bytes,
    left.offsets[i],
    left.offsets[i + 1],
    right.bytes,
    right.offsets[j],
    right.offsets[j + 1],
  );
}
