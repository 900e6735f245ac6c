// Looks for one piece of UTF-8 in the texts of a dictionary page.
import { filterKernels } from '../../kernels/filters.js';
import { hasBytesAt, type TermBytes } from '../term-bytes.js';
import { NO_INTEGERS, withRoom } from './buffers.js';

const NOT_SEARCHED = -1;
/** A longer page holds a single term, so there is nothing to gain by listing its matches. */
const LONGEST_SHARED_PAGE = 1 << 16;
/** From this length on, the cost of a call into Node.js is less than that of a loop. */
const LONG_TEXT = 256;

export class TextSearch {
  readonly #part: Buffer;
  /** The page of the last text, where in it the part occurs, and the first of those places not yet passed. */
  #bytes: Buffer | undefined;
  #matches = NO_INTEGERS;
  #matchCount = NOT_SEARCHED;
  #next = 0;

  constructor(part: string) {
    this.#part = Buffer.from(part);
  }

  isAtStart({ bytes, start, end }: TermBytes): boolean {
    return end - start >= this.#part.length && hasBytesAt(bytes, start, this.#part);
  }

  isAtEnd({ bytes, start, end }: TermBytes): boolean {
    return end - start >= this.#part.length && hasBytesAt(bytes, end - this.#part.length, this.#part);
  }

  /** Two texts in a row from one page suggest that more will follow, so then the whole page is searched at once. */
  isInside({ bytes, start, end }: TermBytes): boolean {
    const part = this.#part;
    if (part.length === 0) return true;
    if (bytes !== this.#bytes || bytes.length > LONGEST_SHARED_PAGE) {
      this.#bytes = bytes;
      this.#matchCount = NOT_SEARCHED;
      return this.#searchOne(bytes, start, end);
    }
    if (this.#matchCount === NOT_SEARCHED) {
      this.#matches = withRoom(this.#matches, bytes.length);
      this.#matchCount = filterKernels().findAll(bytes, part, this.#matches);
      this.#next = 0;
    }
    const matches = this.#matches;
    let next = this.#next;
    while (next > 0 && matches[next - 1] >= start) next--;
    while (next < this.#matchCount && matches[next] < start) next++;
    this.#next = next;
    return next < this.#matchCount && matches[next] + part.length <= end;
  }

  #searchOne(bytes: Buffer, start: number, end: number): boolean {
    const part = this.#part;
    if (end - start >= LONG_TEXT) return bytes.subarray(start, end).includes(part);
    const first = part[0];
    for (let at = start, last = end - part.length; at <= last; at++) {
      if (bytes[at] === first && hasBytesAt(bytes, at, part)) return true;
    }
    return false;
  }
}
