// Reads a query, rule or settings file as people save them: with a byte-order mark, or in UTF-16.
import { decodeWhole } from '../text.js';
import { toUtf8 } from './encoding.js';
import { cannotRead, readFileBytes } from './files.js';

export const STANDARD_INPUT = 'standard input';

/** `-` is standard input. Throws IO, or ENCODING with the line. */
export async function readTextFile(path: string): Promise<string> {
  const file = path === '-' ? STANDARD_INPUT : path;
  try {
    const { bytes } = await toUtf8(path === '-' ? process.stdin : readFileBytes(path), file);
    return await decodeWhole(bytes, file);
  } catch (error) {
    throw cannotRead(file, error);
  }
}
