// The body with which `load --server` sends its files.
import { randomUUID } from 'node:crypto';
import { expandInputs, type InputOptions, openInput } from '../formats/input/input.js';
import type { RemoteRequest } from './remote.js';

/** All the files in one body, so that the server loads all of them or none. */
export async function multipartOf(
  files: readonly string[],
  options: InputOptions,
  onSkip: (path: string) => void,
): Promise<NonNullable<RemoteRequest['body']>> {
  const boundary = randomUUID();
  const inputs = await expandInputs(files, onSkip);
  async function* content(): AsyncGenerator<string | Uint8Array> {
    for (const input of inputs) {
      const opened = await openInput(input, options);
      try {
        const name = encodeURIComponent(opened.baseIRI ?? opened.name).replace(
          /['()*]/g,
          (c) => `%${c.charCodeAt(0).toString(16)}`,
        );
        yield `--${boundary}\r\nContent-Disposition: form-data; name="file"; filename*=UTF-8''${name}\r\n`;
        // The bytes are UTF-8 now, and the mark overrules any other encoding that the document declares.
        yield `Content-Type: ${opened.format?.mediaTypes[0]}\r\n\r\n\ufeff`;
        yield* opened.bytes;
        yield '\r\n';
      } finally {
        await opened.close();
      }
    }
    yield `--${boundary}--\r\n`;
  }
  return { type: `multipart/form-data; boundary=${boundary}`, content: content() };
}
