// A job as its worker sees it: the way out for its results, and the places where it can be paused or cancelled.
import type { MessagePort } from 'node:worker_threads';
import { cancelled } from '../threads.js';
import {
  BUFFER_BYTES,
  BUFFERS_PER_SLOT,
  bufferStart,
  type FromWorker,
  NOBODY,
  type Output,
  RUNNING,
} from './protocol.js';

const MAX_BYTES_PER_CHARACTER = 3;

export interface Channel {
  readonly port: MessagePort;
  readonly cells: Int32Array;
  readonly buffers: Buffer;
}

export class RunningJob implements Output {
  label = '';
  readonly #channel: Channel;
  readonly slot: number;
  #sent = 0;
  #released = 0;
  /** The bytes in the buffer that is being filled. */
  #length = 0;
  #wake: (() => void) | undefined;
  #requests: AbortController | undefined;

  constructor(channel: Channel, slot: number) {
    this.#channel = channel;
    this.slot = slot;
    Atomics.store(channel.cells, RUNNING, slot);
  }

  readonly checkpoint = (): void => {
    const { cells } = this.#channel;
    // Another job may have had the thread, and ended, while this one waited for its helpers.
    if (Atomics.load(cells, RUNNING) === NOBODY) Atomics.store(cells, RUNNING, this.slot);
    if (Atomics.load(cells, this.slot) !== 0) throw cancelled();
  };

  /** Leaves the worker to other jobs until something that is not its own work is done. */
  async pause<Result>(wait: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const { cells } = this.#channel;
    this.checkpoint();
    this.#requests ??= new AbortController();
    Atomics.compareExchange(cells, RUNNING, this.slot, NOBODY);
    try {
      return await wait(this.#requests.signal);
    } finally {
      Atomics.store(cells, RUNNING, this.slot);
      this.checkpoint();
    }
  }

  write(chunk: Uint8Array | string): Promise<void> | undefined {
    const { buffers } = this.#channel;
    if (typeof chunk === 'string') {
      if (chunk.length * MAX_BYTES_PER_CHARACTER >= BUFFER_BYTES - this.#length) return this.write(Buffer.from(chunk));
      this.#length += buffers.write(chunk, bufferStart(this.slot, this.#sent) + this.#length);
      return undefined;
    }
    if (chunk.length > BUFFER_BYTES) return this.#writeInPieces(Buffer.from(chunk));
    const room = BUFFER_BYTES - this.#length;
    if (chunk.length <= room) return void this.#append(chunk);
    // One buffer beyond the current one is always free, so the chunk need not be kept.
    this.#append(chunk.subarray(0, room));
    this.#sendPart(undefined);
    this.#append(chunk.subarray(room));
    return this.#waitForRoom();
  }

  send(value: unknown): Promise<void> | undefined {
    this.#sendPart(value);
    return this.#waitForRoom();
  }

  onRelease(): void {
    this.#released++;
    this.#wake?.();
  }

  onCancel(): void {
    this.#requests?.abort(cancelled());
    this.#wake?.();
  }

  finish(result: unknown): void {
    this.end({ type: 'done', slot: this.slot, label: this.label, length: this.#length, result });
  }

  end(message: FromWorker): void {
    Atomics.compareExchange(this.#channel.cells, RUNNING, this.slot, NOBODY);
    this.#channel.port.postMessage(message);
  }

  #append(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const start = bufferStart(this.slot, this.#sent) + this.#length;
    // `set` copies into shared memory a byte at a time, where `fill` uses memcpy.
    this.#channel.buffers.fill(bytes, start, start + bytes.length);
    this.#length += bytes.length;
  }

  async #writeInPieces(bytes: Buffer): Promise<void> {
    for (let start = 0; start < bytes.length; start += BUFFER_BYTES) {
      await this.write(bytes.subarray(start, start + BUFFER_BYTES));
    }
  }

  #sendPart(value: unknown): void {
    this.checkpoint();
    this.#channel.port.postMessage({ type: 'part', slot: this.slot, label: this.label, value } satisfies FromWorker);
    this.#sent++;
    this.#length = 0;
  }

  #waitForRoom(): Promise<void> | undefined {
    if (this.#sent - this.#released < BUFFERS_PER_SLOT - 1) return undefined;
    return this.pause(() => new Promise((resolve) => (this.#wake = resolve)));
  }
}
