// A file beside LevelDB's that names the last acknowledged version. LevelDB takes damage to its log for a write that
// never finished, and drops it without a word. This file is written only once a commit is on disk, so it is never
// ahead of a sound database, and it need not be synced for that.
import { closeSync, constants, fsyncSync, openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { TrefoilError } from '../../rdf/errors.js';
import { WITNESS } from './level-folder.js';
import type { Witness } from './page-store.js';

const DIGITS = 16;
/** The number is there twice, so that damage to this file is not taken for a loss. */
const TEXT = new RegExp(`^(\\d{${DIGITS}}) \\1\\r?\\n`);

export class FileWitness implements Witness {
  readonly #path: string;
  #descriptor: number | undefined;

  constructor(folder: string) {
    this.#path = join(folder, WITNESS);
  }

  check(version: number): void {
    const acknowledged = this.#read();
    if (version >= acknowledged) return;
    throw new TrefoilError(
      'CORRUPTION',
      `The database is damaged: it had reached version ${acknowledged}, and all after version ${version} is lost. ` +
        `Restore it from a backup, or delete ${this.#path} to go on with what is left.`,
    );
  }

  record(version: number): void {
    const digits = String(version).padStart(DIGITS, '0');
    try {
      this.#descriptor ??= openSync(this.#path, constants.O_WRONLY | constants.O_CREAT);
      writeSync(this.#descriptor, `${digits} ${digits}\n`, 0);
    } catch {
      // The commit stands. A witness that lags behind only notices less.
    }
  }

  close(): void {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) return;
    this.#descriptor = undefined;
    try {
      fsyncSync(descriptor);
    } catch {
      // As in `record`.
    } finally {
      closeSync(descriptor);
    }
  }

  #read(): number {
    try {
      return Number(TEXT.exec(readFileSync(this.#path, 'latin1'))?.[1] ?? 0);
    } catch {
      return 0;
    }
  }
}
