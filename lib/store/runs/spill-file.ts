// A temporary file for the sorted runs that do not fit in memory. It loses its name as soon as it is open, so that the
// system takes its space back however the process ends.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, TrefoilError } from '../../rdf/errors.js';

export class SpillFile {
  readonly #folder: string;
  #descriptor: number | undefined;
  #size = 0;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Returns the position at which the bytes start. */
  append(bytes: Uint8Array): number {
    const start = this.#size;
    this.#use((descriptor) => {
      for (let done = 0; done < bytes.length;) {
        done += writeSync(descriptor, bytes, done, bytes.length - done, start + done);
      }
    });
    this.#size += bytes.length;
    return start;
  }

  read(position: number, length: number, target: Uint8Array, offset: number): void {
    this.#use((descriptor) => {
      if (readSync(descriptor, target, offset, length, position) < length) throw new Error('it was cut short');
    });
  }

  /** Empties the file. It can be used again. */
  discard(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.#size = 0;
  }

  #use(action: (descriptor: number) => void): void {
    try {
      if (this.#descriptor === undefined) {
        const path = join(this.#folder, `trefoil-${randomUUID()}.tmp`);
        this.#descriptor = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      action(this.#descriptor);
    } catch (cause) {
      throw new TrefoilError('IO', `Could not use a temporary file in ${this.#folder}: ${messageOf(cause)}`, { cause });
    }
  }
}
