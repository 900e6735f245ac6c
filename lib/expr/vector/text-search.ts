// Looks for one piece of UTF-8 in the texts of a dictionary page.
import { hasBytesAt, type TermBytes } from '../term-bytes.js';

/** Past any page. */
const NOWHERE = 0x3fff_ffff;

export class TextSearch {
  readonly #part: Buffer;
  #bytes: Buffer | undefined;
  /** In `#bytes`, the first match at or after `#from` is at `#match`. */
  #from = 0;
  #match = -1;

  constructor(part: string) {
    this.#part = Buffer.from(part);
  }

  isAtStart({ bytes, start, end }: TermBytes): boolean {
    return end - start >= this.#part.length && hasBytesAt(bytes, start, this.#part);
  }

  isAtEnd({ bytes, start, end }: TermBytes): boolean {
    return end - start >= this.#part.length && hasBytesAt(bytes, end - this.#part.length, this.#part);
  }

  /** When the texts of a page come in order, one search runs through all of them up to the next match. */
  isInside({ bytes, start, end }: TermBytes): boolean {
    const part = this.#part;
    if (part.length === 0) return true;
    if (bytes !== this.#bytes || start < this.#from) {
      this.#bytes = bytes;
      this.#from = start;
      this.#match = -1;
      const first = part[0];
      for (let at = start; at + part.length <= end; at++)
        if (bytes[at] === first && hasBytesAt(bytes, at, part)) return true;
      return false;
    }
    if (start > this.#match) {
      const match = bytes.indexOf(part, start);
      this.#from = start;
      this.#match = match < 0 ? NOWHERE : match;
    }
    return this.#match + part.length <= end;
  }
}
