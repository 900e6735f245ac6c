// A page of the dictionary: terms of one kind with consecutive ids, as their lengths and then their bodies in UTF-8.
import { isAscii } from 'node:buffer';
import type { TermPage } from '../../rdf/batch.js';
import { blankPage, PAGE_HEADER_BYTES } from '../pages/format.js';

/** Lengths take 16 bits. That of the last term follows from the page's size, so a longer term can stand alone. */
export const MAX_TERM_PAGE_BYTES = 0xffff;
const LENGTH_BYTES = 2;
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
  const bytes = page.subarray(at);
  return { firstId, count, offsets, bytes, ascii: isAscii(bytes) };
}

/** Whether the body of a term on a page is the bytes from `start` up to `end`. */
export function hasBody(page: TermPage, id: number, body: Uint8Array, start: number, end: number): boolean {
  const { offsets, bytes } = page;
  let at = offsets[id - page.firstId];
  if (offsets[id - page.firstId + 1] - at !== end - start) return false;
  while (start < end) if (bytes[at++] !== body[start++]) return false;
  return true;
}

function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** The page that new terms of one kind are added to. */
export class OpenTermPage implements TermPage {
  firstId: number;
  count = 0;
  readonly offsets: Int32Array;
  readonly bytes: Buffer;
  readonly #capacity: number;
  readonly #view: DataView;
  #source: Uint8Array;
  #sourceView: DataView;

  constructor(firstId: number, capacity: number) {
    this.firstId = firstId;
    this.#capacity = capacity;
    this.offsets = new Int32Array(Math.ceil(capacity / LENGTH_BYTES) + 2);
    this.#source = this.bytes = Buffer.allocUnsafe(capacity);
    this.#sourceView = this.#view = viewOf(this.bytes);
  }

  /** Whether a page of this capacity takes another term. */
  static takes(page: TermPage, capacity: number, length: number): boolean {
    return page.offsets[page.count] + page.count * LENGTH_BYTES + length <= capacity;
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
    if (body !== this.#source) this.#sourceView = viewOf((this.#source = body));
    // Terms are short, so this is quicker than making a view for `set`.
    const source = this.#sourceView;
    const target = this.#view;
    let at = this.offsets[this.count];
    for (; start + 4 <= end; start += 4, at += 4) target.setInt32(at, source.getInt32(start, true), true);
    while (start < end) this.bytes[at++] = body[start++];
    this.offsets[++this.count] = at;
  }

  /** Empties the page, to take the ids from this one on. */
  restart(firstId: number): void {
    this.firstId = firstId;
    this.count = 0;
  }
}
