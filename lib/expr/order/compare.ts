// Compares ids in the order of ORDER BY, without decoding them where their range or their bytes tell.
import { FIRST_BLANK, FIRST_INLINE, FIRST_LANG_STRING, FIRST_STRING, FIRST_TRIPLE, UNBOUND } from '../../rdf/ids.js';
import type { QueryTerms } from '../../store/query-terms.js';
import type { ExpressionContext } from '../context.js';
import { valueOfId } from '../id-values.js';
import { TermBytes } from '../term-bytes.js';
import { BLANK_CLASS, IRI_CLASS, orderValues, TEXT_CLASS, UNBOUND_CLASS } from './values.js';

const NOT_PLAIN = -1;
const REMEMBERED_VERDICTS = 1024;

/** The class of an id whose body, as it is stored, is all that it sorts by. */
function plainClass(id: number): number {
  if (id <= UNBOUND) return id === UNBOUND ? UNBOUND_CLASS : NOT_PLAIN;
  if (id < FIRST_TRIPLE) return id < FIRST_BLANK ? IRI_CLASS : BLANK_CLASS;
  return id >= FIRST_STRING && id < FIRST_LANG_STRING ? TEXT_CLASS : NOT_PLAIN;
}

/** The order of UTF-8 is that of code points. */
function compareBytes(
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

/** Writes to `selection` the rows that sort before the bound or tie with it, and returns how many there are. */
export function selectNotAfter(
  ids: Int32Array,
  length: number,
  boundId: number,
  descending: boolean,
  { terms }: ExpressionContext,
  selection: Int32Array,
): number {
  const direction = descending ? -1 : 1;
  const boundClass = boundId === UNBOUND ? NOT_PLAIN : plainClass(boundId);
  const boundValue = valueOfId(boundId, terms);
  const bound = new TermBytes(terms);
  const text = new TermBytes(terms);
  if (boundClass !== NOT_PLAIN) bound.seek(boundId);
  // Pairs of an id and its verdict plus one, for the ids that have to be decoded.
  let verdicts: Int32Array | undefined;

  let count = 0;
  for (let row = 0; row < length; row++) {
    const id = ids[row];
    selection[count] = row;
    if (id >= FIRST_INLINE && boundId >= FIRST_INLINE) {
      count += Number((id - boundId) * direction <= 0);
    } else if (boundClass !== NOT_PLAIN && plainClass(id) === boundClass) {
      text.seek(id);
      count += Number(
        compareBytes(text.bytes, text.start, text.end, bound.bytes, bound.start, bound.end) * direction <= 0,
      );
    } else {
      verdicts ??= new Int32Array(2 * REMEMBERED_VERDICTS);
      const slot = 2 * (id & (REMEMBERED_VERDICTS - 1));
      if (verdicts[slot] !== id || verdicts[slot + 1] === 0) {
        verdicts[slot] = id;
        verdicts[slot + 1] = 1 + Number(orderValues(valueOfId(id, terms), boundValue) * direction <= 0);
      }
      count += verdicts[slot + 1] - 1;
    }
  }
  return count;
}
