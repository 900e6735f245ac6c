// Copies to and from memory that threads share. There `set` goes a word or even a byte at a time, while `fill` makes
// a plain copy.

/** Copies all of `source` to a place in a buffer, which is counted in bytes. */
export function copyInto(target: ArrayBufferLike, position: number, source: ArrayBufferView): void {
  const { buffer, byteOffset, byteLength } = source;
  Buffer.from(target, position, byteLength).fill(new Uint8Array(buffer, byteOffset, byteLength));
}
