// Looks at the start of a byte stream without taking it away.

export interface Peeked {
  /** At least the bytes asked for, unless the stream has fewer. */
  head: Buffer;
  /** Whether the head is all that there is. */
  complete: boolean;
  /** The whole stream, head included. */
  bytes: AsyncGenerator<Uint8Array>;
}

export async function peek(source: AsyncIterable<Uint8Array>, length: number): Promise<Peeked> {
  const iterator = source[Symbol.asyncIterator]();
  const chunks: Uint8Array[] = [];
  let complete = false;
  for (let size = 0; size < length && !complete;) {
    const next = await iterator.next();
    if (next.done) complete = true;
    else size += chunks[chunks.push(next.value) - 1].length;
  }
  const head = Buffer.concat(chunks.splice(0));

  async function* replay(): AsyncGenerator<Uint8Array> {
    try {
      if (head.length > 0) yield head;
      if (complete) return;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head, complete, bytes: replay() };
}

export async function* skipBytes(source: AsyncIterable<Uint8Array>, count: number): AsyncGenerator<Uint8Array> {
  for await (const chunk of source) {
    if (chunk.length > count) yield chunk.subarray(count);
    count = Math.max(0, count - chunk.length);
  }
}
