// A load into a cluster starts again if another writer commits first, so what comes through a pipe is kept in a file.
import { tmpdir } from 'node:os';
import { addAbortSignal, Readable } from 'node:stream';
import { inputOf, isPipe, type SpooledInput } from '../engine/tasks/load.js';
import { Spool } from '../engine/writer/spool.js';
import { readFileBytes } from '../formats/input/files.js';
import type { Input } from '../formats/input/input.js';
import { STANDARD_INPUT } from '../formats/input/text-file.js';

/** `work` gets a function that gives the same inputs afresh each time. */
export async function withRereadable<Result>(
  files: readonly string[],
  signal: AbortSignal,
  work: (inputs: () => Input[]) => Promise<Result>,
): Promise<Result> {
  const spool = new Spool(tmpdir());
  try {
    const inputs: (string | SpooledInput)[] = [];
    for (const file of files) {
      const stream = file === '-' ? process.stdin : isPipe(file) ? Readable.from(readFileBytes(file)) : undefined;
      const name = file === '-' ? STANDARD_INPUT : file;
      inputs.push(stream ? { name, spooled: await spool.add(addAbortSignal(signal, stream)) } : file);
    }
    return await work(() => inputs.map(inputOf));
  } finally {
    await spool.close();
  }
}
