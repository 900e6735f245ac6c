// What other threads can ask of the process's member of the cluster. Buffers arrive as plain arrays of bytes.
import type { Pages, RootSwap } from '../../pages/page-store.js';
import type { ClusterReport, Member } from '../member/member.js';
import type { Standing } from '../nats/leases.js';
import type { MemberEvent } from './protocol.js';

const ANSWER_WITHIN_MS = 5000;

export function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

function asPages(pages: Pages): Pages {
  return new Map([...pages].map(([id, page]) => [id, asBuffer(page)]));
}

/** There is one for each thread that calls. */
export class Services {
  readonly #member: Member;
  readonly #emit: (event: MemberEvent) => void;
  readonly #questions = new Map<number, (answer: unknown) => void>();
  #lastQuestion = 0;

  constructor(member: Member, emit: (event: MemberEvent) => void) {
    this.#member = member;
    this.#emit = emit;
  }

  read(id: number, ahead: readonly number[]): Promise<Uint8Array | undefined> {
    const page = this.#member.read(id);
    this.#member.fetcher.readAhead(ahead);
    return page;
  }

  list(first: number): Promise<number[]> {
    return this.#member.buckets.list(first);
  }

  async root(confirmed: boolean): Promise<string | undefined> {
    if (confirmed) await this.#member.register.confirm();
    return this.#member.register.state.root;
  }

  /** A writer before this one may have been ended in the middle of a transaction. */
  becomeWriter(): Promise<void> {
    this.#member.turns.end();
    return this.#member.writing.forgetRange();
  }

  async awaitTurn(insist: boolean): Promise<{ ready: boolean; hasIds: boolean }> {
    return { ready: await this.#member.turns.await(insist), hasIds: this.#member.writing.hasIds };
  }

  endTurn(): void {
    this.#member.turns.end();
  }

  reserveIds(count: number): Promise<number> {
    return this.#member.writing.reserveIds(count);
  }

  write(pages: Pages): Promise<void> {
    return this.#member.writing.write(asPages(pages));
  }

  swapRoot(swap: RootSwap): Promise<boolean> {
    return this.#member.writing.swapRoot({ ...swap, pages: asPages(swap.pages) });
  }

  delete(ids: readonly number[]): Promise<void> {
    return this.#member.writing.delete(ids);
  }

  collect(): Promise<void> {
    return this.#member.collect(true);
  }

  startAfresh(root: string): Promise<void> {
    return this.#member.startAfresh(root);
  }

  describe(change: Partial<Standing>): void {
    this.#member.describe(change);
  }

  report(): Promise<ClusterReport> {
    return this.#member.report();
  }

  counts(): { fetched: number; demanded: number } {
    return this.#member.fetcher.counts;
  }

  health(): void {
    this.#member.health();
  }

  becomeNode(): { id: string; release: string } {
    this.#member.becomeNode(this.#emit);
    return { id: this.#member.leases.id, release: this.#member.release };
  }

  reach(version: number): Promise<void> {
    return this.#member.reach(version);
  }

  /** With `answering`, each message comes as a question. */
  listen(topic: string, answering: boolean): void {
    this.#member.messages.listen(topic, (value) => {
      if (!answering) return this.#emit({ type: 'message', value });
      const question = ++this.#lastQuestion;
      setTimeout(() => this.#questions.delete(question), ANSWER_WITHIN_MS);
      this.#emit({ type: 'message', value, question });
      return new Promise((resolve) => this.#questions.set(question, resolve));
    });
  }

  answer(question: number, value: unknown): void {
    this.#questions.get(question)?.(value);
  }

  send(topic: string, value: unknown): void {
    this.#member.messages.send(topic, value);
  }

  ask(topic: string, value: unknown, timeout: number): Promise<unknown> {
    return this.#member.messages.ask(topic, value, timeout);
  }
}
