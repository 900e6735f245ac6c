// A thread's line to the one that talks to the cluster. A call can be awaited, or block the thread until it is answered.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { TrefoilError } from '../../../rdf/errors.js';
import type { ClusterAddress } from '../../pages/page-store.js';
import { type Call, ENDED, type Hello, type MemberEvent, type Response, WELCOME } from './protocol.js';
import type { Services } from './services.js';

type Method = keyof Services;
type ResultOf<Name extends Method> = Awaited<ReturnType<Services[Name]>>;

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** How often a caller looks whether the other thread has ended. */
const CHECK_MS = 250;

export class Link {
  onEvent: (event: MemberEvent) => void = () => {};
  readonly #cells: Int32Array;
  readonly #channel = new BroadcastChannel(randomUUID());
  readonly #signal = new Int32Array(new SharedArrayBuffer(4));
  readonly #pending = new Map<number, Pending>();
  /** Runs, and so keeps the thread alive, only while calls are pending. */
  #watch: NodeJS.Timeout | undefined;
  #lastNumber = WELCOME;
  #closed = false;

  private constructor(cells: Int32Array) {
    this.#cells = cells;
    this.#channel.onmessage = (event) => this.#receive((event as { data: Response }).data);
    this.#channel.unref();
  }

  static async to({ channel, cells }: ClusterAddress): Promise<Link> {
    const link = new Link(cells);
    const door = new BroadcastChannel(channel);
    door.postMessage({ channel: link.#channel.name, signal: link.#signal } satisfies Hello);
    door.close();
    await new Promise((resolve, reject) => link.#expect(WELCOME, { resolve, reject }));
    return link;
  }

  call<Name extends Method>(method: Name, ...args: Parameters<Services[Name]>): Promise<ResultOf<Name>> {
    return new Promise<unknown>((resolve, reject) => this.#send(method, args, { resolve, reject })) as Promise<
      ResultOf<Name>
    >;
  }

  callNow<Name extends Method>(method: Name, ...args: Parameters<Services[Name]>): ResultOf<Name> {
    let outcome: { result?: unknown; error?: Error } | undefined;
    this.#send(method, args, { resolve: (result) => (outcome = { result }), reject: (error) => (outcome = { error }) });
    while (outcome === undefined) {
      const seen = Atomics.load(this.#signal, 0);
      const received = receiveMessageOnPort(this.#channel as unknown as MessagePort);
      if (received) this.#receive(received.message as Response);
      else if (Atomics.wait(this.#signal, 0, seen, CHECK_MS) === 'timed-out') this.#failIfEnded();
    }
    if (outcome.error) throw outcome.error;
    return outcome.result as ResultOf<Name>;
  }

  /** Wants no reply, and hears of no failure. */
  tell<Name extends Method>(method: Name, ...args: Parameters<Services[Name]>): void {
    if (!this.#closed) this.#channel.postMessage({ method, args } satisfies Call);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#channel.postMessage('goodbye' satisfies Call);
    this.#channel.close();
    this.#failIfEnded();
  }

  #send(method: Method, args: unknown[], pending: Pending): void {
    const number = ++this.#lastNumber;
    if (!this.#closed) this.#channel.postMessage({ number, method, args } satisfies Call);
    this.#expect(number, pending);
    this.#failIfEnded();
  }

  #expect(number: number, pending: Pending): void {
    this.#pending.set(number, pending);
    this.#watch ??= setInterval(() => this.#failIfEnded(), CHECK_MS);
  }

  #take(number: number): Pending | undefined {
    const pending = this.#pending.get(number);
    this.#pending.delete(number);
    if (this.#pending.size === 0) this.#watch = void clearInterval(this.#watch);
    return pending;
  }

  #receive(response: Response): void {
    if ('event' in response) return this.onEvent(response.event);
    const { number, result, fault } = response;
    if (fault) this.#take(number)?.reject(new TrefoilError(fault.code, fault.message));
    else this.#take(number)?.resolve(result);
  }

  #failIfEnded(): void {
    if (!this.#closed && Atomics.load(this.#cells, ENDED) === 0) return;
    const error = new TrefoilError('CLOSED', 'The connection to the cluster is closed.');
    for (const number of [...this.#pending.keys()]) this.#take(number)?.reject(error);
  }
}
