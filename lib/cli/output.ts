// Where a command's words go: results to standard output, messages to standard error.
import { withoutCredentials } from '../store/cluster/location.js';

/** Control characters but for the line feed and the tab, which could drive a terminal. */
const CONTROLS = /[^\P{Cc}\n\t]/gu;

/** Prints a message, which may quote the user's data. */
export function report(message: string): void {
  const harmless = withoutCredentials(message)
    .trimEnd()
    .replace(CONTROLS, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
  process.stderr.write(`trefoil: ${harmless}\n`);
}

/** For a file in a folder of data. */
export function leftOut(path: string): string {
  return `Left out ${path}, whose name is not that of an RDF file.`;
}

export function reportLeftOut(path: string): void {
  report(leftOut(path));
}

/** Resolves once the chunk is written, so that its buffer can be reused. A failed write ends the process. */
export function writeOutput(chunk: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => {
    process.stdout.write(chunk, (error) => {
      if (!error) resolve();
    });
  });
}

export async function writeAllOutput(chunks: AsyncIterable<string | Uint8Array>): Promise<void> {
  for await (const chunk of chunks) await writeOutput(chunk);
}
