// A writer that has lost a swap, or has been at work for a while, asks the others to let it go first. A long transaction
// would otherwise never beat a stream of short ones. The swap alone decides, so a claim that is lost costs only time.
import type { Messages } from '../nats/messages.js';

interface Claim {
  readonly writer: string;
  /** Lower ones go first. Undefined ends the claim. */
  readonly ticket?: number;
}

const TOPIC = 'turns';
const REPEAT_MS = 400;
/** A claim that is not repeated for this long is that of a process that has died or hangs. */
const LIFE_MS = 2000;
const WAIT_MS = 100;

export class Turns {
  readonly #messages: Messages;
  readonly #writer: string;
  readonly #others = new Map<string, { ticket: number; heard: number }>();
  #highest = 0;
  #ticket: number | undefined;
  #repeater: NodeJS.Timeout | undefined;
  #wake: (() => void) | undefined;

  constructor(messages: Messages, writer: string) {
    this.#messages = messages;
    this.#writer = writer;
    messages.listen(TOPIC, (claim) => this.#hear(claim as Claim));
  }

  /** Waits a moment at most, and says whether it is this writer's turn. One that has to wait joins the queue. */
  async await(insist: boolean): Promise<boolean> {
    this.#repeater ??= setInterval(() => this.#claim(), REPEAT_MS);
    if (this.#ticket === undefined && (insist || this.#behind())) this.#claim();
    if (!this.#behind()) return true;
    await new Promise<void>((resolve) => setTimeout((this.#wake = resolve), WAIT_MS));
    return !this.#behind();
  }

  end(): void {
    this.#repeater = void clearInterval(this.#repeater);
    if (this.#ticket === undefined) return;
    this.#ticket = undefined;
    this.#announce();
  }

  #claim(): void {
    this.#ticket ??= ++this.#highest;
    this.#announce();
  }

  #announce(): void {
    this.#messages.send(TOPIC, { writer: this.#writer, ticket: this.#ticket } satisfies Claim);
  }

  #hear({ writer, ticket }: Claim): void {
    if (ticket === undefined) this.#others.delete(writer);
    else this.#others.set(writer, { ticket, heard: performance.now() });
    this.#highest = Math.max(this.#highest, ticket ?? 0);
    if (!this.#behind()) this.#wake?.();
  }

  #behind(): boolean {
    const own = this.#ticket ?? Infinity;
    for (const [writer, { ticket, heard }] of this.#others) {
      if (performance.now() - heard > LIFE_MS) this.#others.delete(writer);
      else if (ticket < own || (ticket === own && writer < this.#writer)) return true;
    }
    return false;
  }
}
