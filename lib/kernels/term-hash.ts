// The hash of a term, which is part of the storage format: MurmurHash3 (x86, 32 bits) of the term's body in UTF-8,
// seeded with its kind. The result is a signed 32-bit integer.
import type { TermKind } from '../rdf/terms.js';

function scramble(word: number): number {
  const product = Math.imul(word, 0xcc9e2d51);
  return Math.imul((product << 15) | (product >>> 17), 0x1b873593);
}

/** Hashes the body that lies in `bytes` from `start` up to `end`. */
export function hashTerm(kind: TermKind, bytes: Uint8Array, start: number, end: number): number {
  let hash: number = kind;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash ^= scramble(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  let tail = 0;
  for (let last = end - 1; last >= at; last--) tail = (tail << 8) | bytes[last];
  hash ^= scramble(tail) ^ (end - start);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
