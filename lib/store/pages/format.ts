// What every page has in common: a header with its checksum, its type and its own id. See docs/storage.md.
import { crc32 } from 'node:zlib';
import { TrefoilError } from '../../rdf/errors.js';
import type { PageSource } from './page-store.js';

export const FORMAT_VERSION = 1;
export const PAGE_HEADER_BYTES = 16;

export const LEAF_PAGE = 1;
export const INNER_PAGE = 2;
export const TERM_PAGE = 3;
export const PREFIX_PAGE = 4;
export const COMMIT_PAGE = 5;
export type PageType =
  typeof LEAF_PAGE | typeof INNER_PAGE | typeof TERM_PAGE | typeof PREFIX_PAGE | typeof COMMIT_PAGE;

const TYPE_OFFSET = 4;
const ID_OFFSET = 8;

const DAMAGED = 'The database is damaged: ';
const REMEDY = '. Restore it from a backup.';

export function corruption(what: string, cause?: unknown): TrefoilError {
  return new TrefoilError('CORRUPTION', DAMAGED + what + REMEDY, { cause });
}

/** What the message of a `corruption` says is wrong. */
export function faultOf(message: string): string {
  return message.replace(DAMAGED, '').replace(REMEDY, '');
}

export function formatTooNew(format: number, what = 'database'): TrefoilError {
  const problem = `The ${what} has format ${format}, and this Trefoil reads only format ${FORMAT_VERSION}.`;
  return new TrefoilError('FORMAT_TOO_NEW', `${problem} Upgrade Trefoil.`);
}

export function checkFormat(format: number, what?: string): void {
  if (!(format <= FORMAT_VERSION)) throw formatTooNew(format, what);
}

/** `end` is the id after a range that is to be reserved. */
export function checkIdsLeft(end: number): void {
  if (Number.isSafeInteger(end)) return;
  const remedy = 'Dump it, and load the dump into a new one.';
  throw new TrefoilError('LIMIT_EXCEEDED', `The database has used up its page ids. ${remedy}`);
}

/** Room for a header and a body, both still to be written. */
export function blankPage(bodyBytes: number): Buffer {
  return Buffer.allocUnsafeSlow(PAGE_HEADER_BYTES + bodyBytes);
}

export function jsonPage(value: unknown): Buffer {
  const text = JSON.stringify(value);
  const page = blankPage(Buffer.byteLength(text));
  page.write(text, PAGE_HEADER_BYTES);
  return page;
}

/** Writes the header of a page whose body is complete. */
export function sealPage(page: Buffer, type: PageType, id: number): void {
  page.writeUInt32LE(type, TYPE_OFFSET);
  page.writeDoubleLE(id, ID_OFFSET);
  page.writeUInt32LE(crc32(page.subarray(TYPE_OFFSET)), 0);
}

/** The id that a page says it has, or undefined if it fails its checksum. */
export function idOfIntactPage(page: Buffer): number | undefined {
  const intact = page.length >= PAGE_HEADER_BYTES && page.readUInt32LE(0) === crc32(page.subarray(TYPE_OFFSET));
  return intact ? page.readDoubleLE(ID_OFFSET) : undefined;
}

/** A page with its header, once that has been checked. */
export function readPage(source: Pick<PageSource, 'read'>, id: number, type: PageType): Buffer {
  const page = source.read(id);
  if (page === undefined) throw corruption(`page ${id} is missing`);
  if (page.length < PAGE_HEADER_BYTES) throw corruption(`page ${id} is cut short`);
  const header = new DataView(page.buffer, page.byteOffset, PAGE_HEADER_BYTES);
  const covered = new Uint8Array(page.buffer, page.byteOffset + TYPE_OFFSET, page.length - TYPE_OFFSET);
  if (header.getUint32(0, true) !== crc32(covered)) throw corruption(`page ${id} fails its checksum`);
  if (header.getUint32(TYPE_OFFSET, true) !== type || header.getFloat64(ID_OFFSET, true) !== id) {
    throw corruption(`another page is in the place of page ${id}`);
  }
  return page;
}

export function readJsonPage<Value>(source: Pick<PageSource, 'read'>, id: number, type: PageType): Value {
  return JSON.parse(readPage(source, id, type).toString('utf8', PAGE_HEADER_BYTES)) as Value;
}
