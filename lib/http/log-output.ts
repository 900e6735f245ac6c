// Writes the log to standard error in batches, away from the requests. Lines that cannot be written are dropped.
// The destination of pino would end the process when the disk is full, and then try for ever to flush at its exit.
import { write, writeSync } from 'node:fs';

const STANDARD_ERROR = 2;
const DELAY_MS = 100;
/** How much may wait for a reader that is slow or has stopped. */
const MOST_CHARACTERS = 8 << 20;
const WAITS_AT_EXIT = 20;
const NOTHING = Buffer.alloc(0);

export class LogOutput {
  #lines = '';
  /** What the last write left of its batch. */
  #rest: Buffer = NOTHING;
  #busy = false;
  #timer: NodeJS.Timeout | undefined;

  constructor() {
    process.on('exit', () => this.#writeAtExit());
  }

  write(line: string): void {
    if (this.#lines.length < MOST_CHARACTERS) this.#lines += line;
    if (!this.#busy) this.#writeLater();
  }

  /** pino calls this for `log.flush()`. */
  flush(): void {
    if (!this.#timer) return;
    clearTimeout(this.#timer);
    this.#writeBatch();
  }

  #writeLater(): void {
    this.#busy = true;
    this.#timer = setTimeout(() => this.#writeBatch(), DELAY_MS).unref();
  }

  #writeBatch(): void {
    this.#timer = undefined;
    let batch = this.#rest;
    if (batch.length === 0) [batch, this.#lines] = [Buffer.from(this.#lines), ''];
    this.#rest = NOTHING;
    write(STANDARD_ERROR, batch, (error, written) => {
      if (!error || error.code === 'EAGAIN') this.#rest = batch.subarray(error ? 0 : written);
      if (!error && this.#rest.length > 0) this.#writeBatch();
      else if (this.#rest.length > 0 || this.#lines !== '') this.#writeLater();
      else this.#busy = false;
    });
  }

  #writeAtExit(): void {
    const bytes = Buffer.concat([this.#rest, Buffer.from(this.#lines)]);
    for (let done = 0, waits = 0; done < bytes.length && waits < WAITS_AT_EXIT;) {
      try {
        done += writeSync(STANDARD_ERROR, bytes, done);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, DELAY_MS);
        waits++;
      }
    }
  }
}
