// Values of any size between the processes of one database. They are not stored, and can be lost.
import { deserialize, serialize } from 'node:v8';
import type { Message } from './connection.js';
import type { JetStream } from './jetstream.js';

/** Each part starts with its sender's id, the number of its message, its own number and the number of parts. */
const SENDER_BYTES = 12;
const PART_OFFSET = SENDER_BYTES + 4;
const COUNT_OFFSET = PART_OFFSET + 4;
const HEADER_BYTES = COUNT_OFFSET + 4;
/** How long the start of a message waits for its rest. */
const PATIENCE_MS = 10_000;

/** What it returns is the reply, if one is asked for. */
export type Listener = (value: unknown) => unknown;

export class Messages {
  readonly #jetStream: JetStream;
  readonly #prefix: string;
  readonly #sender: string;
  readonly #unfinished = new Map<string, Buffer[]>();
  #sent = 0;

  constructor(jetStream: JetStream, prefix: string, sender: string) {
    this.#jetStream = jetStream;
    this.#prefix = `${prefix}.talk`;
    this.#sender = sender;
  }

  /** To all others that listen. */
  send(topic: string, value: unknown): void {
    for (const part of this.#partsOf(value))
      this.#jetStream.connection.client.publish(`${this.#prefix}.${topic}`, part);
  }

  /** The question and its reply must be small. Undefined if there is none in time. */
  async ask(topic: string, value: unknown, timeout: number): Promise<unknown> {
    const [part] = this.#partsOf(value);
    const reply = await this.#jetStream.request(`${this.#prefix}.${topic}`, part, timeout).catch(() => undefined);
    return reply && deserialize(reply.data);
  }

  listen(topic: string, listener: Listener): void {
    const receive = async (message: Message): Promise<void> => {
      const bytes = this.#completed(Buffer.from(message.data));
      if (!bytes) return;
      const reply = await listener(deserialize(bytes));
      if (message.reply) message.respond(serialize(reply));
    };
    this.#jetStream.connection.client.subscribe(`${this.#prefix}.${topic}`, {
      // A message that cannot be read is like one that was lost.
      callback: (error, message) => void (error || receive(message).catch(() => {})),
    });
  }

  #partsOf(value: unknown): Buffer[] {
    const bytes = serialize(value);
    const size = this.#jetStream.partBytes;
    const count = Math.ceil(bytes.length / size);
    const header = Buffer.alloc(HEADER_BYTES, this.#sender);
    header.writeUInt32LE(this.#sent++ >>> 0, SENDER_BYTES);
    header.writeUInt32LE(count, COUNT_OFFSET);
    return Array.from({ length: count }, (_, part) => {
      header.writeUInt32LE(part, PART_OFFSET);
      return Buffer.concat([header, bytes.subarray(part * size, (part + 1) * size)]);
    });
  }

  #completed(part: Buffer): Buffer | undefined {
    const count = part.readUInt32LE(COUNT_OFFSET);
    if (count === 1) return part.subarray(HEADER_BYTES);
    const key = part.toString('hex', 0, PART_OFFSET);
    const parts = this.#unfinished.get(key) ?? [];
    if (part.readUInt32LE(PART_OFFSET) !== parts.length) return undefined;
    if (parts.push(part.subarray(HEADER_BYTES)) === count) {
      this.#unfinished.delete(key);
      return Buffer.concat(parts);
    }
    if (parts.length === 1) setTimeout(() => this.#unfinished.delete(key), PATIENCE_MS).unref();
    this.#unfinished.set(key, parts);
    return undefined;
  }
}
