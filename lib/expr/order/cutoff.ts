// Turns away the rows that sort after the worst of the best so far, for ORDER BY with a limit.
import { FIRST_INLINE, UNBOUND } from '../../rdf/ids.js';
import { IdSet } from '../../store/id-set.js';
import type { QueryTerms } from '../../store/query-terms.js';
import type { ExpressionContext } from '../context.js';
import { valueOfId } from '../id-values.js';
import { TermBytes } from '../term-bytes.js';
import { compareBytes, NOT_PLAIN, plainClass } from './compare.js';
import { OrderKeys } from './keys.js';
import { classOf, orderValues, roughKey } from './values.js';

export class Cutoff {
  readonly #terms: QueryTerms;
  readonly #direction: number;
  readonly #bound: TermBytes;
  readonly #text: TermBytes;
  /** Ids that had to be decoded to find them too late. The bound only moves forward, so they stay so. */
  readonly #late: IdSet;

  constructor(descending: boolean, { terms, memory }: ExpressionContext) {
    this.#terms = terms;
    this.#direction = descending ? -1 : 1;
    this.#bound = new TermBytes(terms);
    this.#text = new TermBytes(terms);
    this.#late = new IdSet(memory);
  }

  /** Lists the rows that sort before the bound or tie with it, and counts them. No bound may sort after an earlier one. */
  select(ids: Int32Array, length: number, boundId: number, selection: Int32Array): number {
    const direction = this.#direction;
    const bound = this.#bound;
    const text = this.#text;
    const boundClass = boundId === UNBOUND ? NOT_PLAIN : plainClass(boundId);
    const boundValue = valueOfId(boundId, this.#terms);
    const boundKey = roughKey(boundValue);
    const keyClass = classOf(boundValue);
    const keys = new OrderKeys(this.#terms);
    if (boundClass !== NOT_PLAIN) bound.seek(boundId);

    const candidates = this.#late.select(ids, length, false, selection);
    let count = 0;
    // Sorted input repeats its ids, so the verdict on the last text is kept.
    let lastText = boundId;
    let isEarly = true;
    for (let i = 0; i < candidates; i++) {
      const id = ids[(selection[count] = selection[i])];
      if (id === boundId || (id >= FIRST_INLINE && boundId >= FIRST_INLINE)) {
        count += Number((id - boundId) * direction <= 0);
      } else if (boundClass !== NOT_PLAIN && plainClass(id) === boundClass) {
        if (id !== lastText) {
          text.seek((lastText = id));
          isEarly =
            compareBytes(text.bytes, text.start, text.end, bound.bytes, bound.start, bound.end) * direction <= 0;
        }
        count += Number(isEarly);
      } else {
        const lead = (boundKey - keys.keyOf(id)) * direction;
        if (keys.valueClass === keyClass && Math.abs(lead) > 0) count += Number(lead > 0);
        else if (this.#late.has(id)) continue;
        else if (orderValues(valueOfId(id, this.#terms), boundValue) * direction <= 0) count++;
        else this.#late.add(id);
      }
    }
    return count;
  }

  release(): void {
    this.#late.release();
  }
}
