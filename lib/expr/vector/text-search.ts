// Looks for one piece of UTF-8 in a text of the dictionary, or in all texts of a page at once.
import { filterKernels } from '../../kernels/filters.js';
import type { TermPage } from '../../rdf/batch.js';
import type { MemoryMeter } from '../../store/query-terms.js';
import { hasBytesAt } from '../literal-headers.js';
import type { TermBytes } from '../term-bytes.js';
import { NO_INTEGERS, withRoom } from './buffers.js';

/** From this length on, the cost of a call into Node.js is less than that of a loop. */
const LONG_TEXT = 256;

export class TextSearch {
  readonly #part: Buffer;
  readonly #memory: MemoryMeter;
  #matches = NO_INTEGERS;
  #marks = NO_INTEGERS;

  constructor(part: string, memory: MemoryMeter) {
    this.#memory = memory;
    this.#part = Buffer.from(part);
  }

  isAtStart({ bytes, start, end }: TermBytes): boolean {
    return end - start >= this.#part.length && hasBytesAt(bytes, start, this.#part);
  }

  isAtEnd({ bytes, start, end }: TermBytes): boolean {
    return end - start >= this.#part.length && hasBytesAt(bytes, end - this.#part.length, this.#part);
  }

  isInside({ bytes, start, end }: TermBytes): boolean {
    const part = this.#part;
    if (part.length === 0) return true;
    if (end - start >= LONG_TEXT) return bytes.subarray(start, end).includes(part);
    const first = part[0];
    for (let at = start, last = end - part.length; at <= last; at++) {
      if (bytes[at] === first && hasBytesAt(bytes, at, part)) return true;
    }
    return false;
  }

  /**
   * Sets the mark of each term of the page in which the part, which must not be empty, starts. The mark is the page's
   * first id, so that those left from other pages need no clearing.
   */
  mark({ firstId, count, offsets, bytes }: TermPage): Int32Array {
    const matches = (this.#matches = withRoom(this.#matches, bytes.length, this.#memory));
    const marks = (this.#marks = withRoom(this.#marks, count, this.#memory));
    const matchCount = filterKernels().findAll(bytes, this.#part, matches);
    for (let match = 0, term = 0; match < matchCount && matches[match] < offsets[count]; match++) {
      while (offsets[term + 1] <= matches[match]) term++;
      marks[term] = firstId;
    }
    return marks;
  }
}
