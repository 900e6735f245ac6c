// A page of the dictionary: terms of one kind with consecutive ids, as their lengths and then their bodies in UTF-8.
import type { TermPage } from '../../rdf/batch.js';
import { blankPage, PAGE_HEADER_BYTES } from '../pages/format.js';

/** Lengths take 16 bits. That of the last term follows from the page's size, so a longer term can stand alone. */
export const MAX_TERM_PAGE_BYTES = 0xffff;
export const LENGTH_BYTES = 2;
const LENGTHS = PAGE_HEADER_BYTES + 8;

export function encodeTermPage({ firstId, count, offsets, bytes }: TermPage): Buffer {
  const bodies = LENGTHS + (count - 1) * LENGTH_BYTES;
  const page = blankPage(bodies - PAGE_HEADER_BYTES + offsets[count]);
  page.writeInt32LE(firstId, PAGE_HEADER_BYTES);
  page.writeInt32LE(count, PAGE_HEADER_BYTES + 4);
  const lengths = new Uint16Array(page.buffer, LENGTHS, count - 1);
  for (let i = 0; i < count - 1; i++) lengths[i] = offsets[i + 1] - offsets[i];
  bytes.copy(page, bodies, 0, offsets[count]);
  return page;
}

export function decodeTermPage(page: Buffer): TermPage {
  const firstId = page.readInt32LE(PAGE_HEADER_BYTES);
  const count = page.readInt32LE(PAGE_HEADER_BYTES + 4);
  const offsets = new Int32Array(count + 1);
  let at = LENGTHS;
  for (let i = 1, offset = 0; i < count; i++, at += LENGTH_BYTES) offsets[i] = offset += page[at] | (page[at + 1] << 8);
  offsets[count] = page.length - at;
  return { firstId, count, offsets, bytes: page.subarray(at) };
}

/** Whether the body of a term on a page is the bytes from `start` up to `end`. */
export function hasBody(page: TermPage, id: number, body: Uint8Array, start: number, end: number): boolean {
  const { offsets, bytes } = page;
  let at = offsets[id - page.firstId];
  if (offsets[id - page.firstId + 1] - at !== end - start) return false;
  while (start < end) if (bytes[at++] !== body[start++]) return false;
  return true;
}

/** The page that new terms of one kind are added to. */
export class OpenTermPage implements TermPage {
  firstId: number;
  count = 0;
  readonly offsets: Int32Array;
  bytes: Buffer;
  readonly #capacity: number;

  constructor(firstId: number, capacity: number) {
    this.firstId = firstId;
    this.#capacity = capacity;
    this.offsets = new Int32Array(Math.ceil(capacity / LENGTH_BYTES) + 2);
    this.bytes = Buffer.allocUnsafe(capacity);
  }

  /** Whether a page of this capacity takes another term. An empty one takes any. */
  static takes(page: TermPage, capacity: number, length: number): boolean {
    return page.count === 0 || page.offsets[page.count] + page.count * LENGTH_BYTES + length <= capacity;
  }

  takes(length: number): boolean {
    return OpenTermPage.takes(this, this.#capacity, length);
  }

  /** Continues a stored page that is not full. */
  resume({ firstId, count, offsets, bytes }: TermPage): void {
    this.firstId = firstId;
    this.count = count;
    this.offsets.set(offsets);
    this.bytes.set(bytes);
  }

  add(body: Uint8Array, start: number, end: number): void {
    const at = this.offsets[this.count];
    if (at + end - start > this.bytes.length) this.bytes = Buffer.allocUnsafe(end - start);
    this.bytes.set(new Uint8Array(body.buffer, body.byteOffset + start, end - start), at);
    this.offsets[++this.count] = at + end - start;
  }

  /** Empties the page, to take the ids that follow. */
  turn(): void {
    this.firstId += this.count;
    this.count = 0;
  }
}
