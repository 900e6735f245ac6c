// A server leaves its address in its database's folder, so that a command which finds the folder locked can point to it.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const NOTE = 'SERVER';

/** Returns what takes the note away. */
export function leaveServerNote(folder: string, url: string): () => void {
  writeFileSync(join(folder, NOTE), JSON.stringify({ url, pid: process.pid }) + '\n');
  return () => rmSync(join(folder, NOTE), { force: true });
}

/** The address of the server that has the database, if one does. */
export function serverOf(folder: string): string | undefined {
  let url: string | undefined;
  try {
    const note = JSON.parse(readFileSync(join(folder, NOTE), 'utf8')) as { url: string; pid: number };
    url = note.url;
    // A server that was killed leaves its note behind. Signal 0 only asks whether the process exists.
    process.kill(note.pid, 0);
    return url;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM' ? url : undefined;
  }
}
