// Every process that has a database open keeps a lease, which says how old a version it may read. Their ages are
// measured by the clock of the stream's leader, so the processes' own clocks do not have to agree.
import { randomBytes } from 'node:crypto';
import { type JetStream, Unanswered } from './jetstream.js';
import type { Layout } from './layout.js';

/** What a process says of itself. */
export interface Standing {
  /** The oldest version that it may read. */
  readonly oldest: number;
  /** The latest version that it knows of. */
  readonly version: number;
  /** Whether it stays, and so can delete pages for all. */
  readonly node: boolean;
  readonly host: string;
  readonly pid: number;
  readonly release: string;
  readonly url?: string;
  /** How many parts of other nodes' queries it has run. */
  readonly sharedParts: number;
}

export interface Lease extends Standing {
  readonly id: string;
  readonly periodMs: number;
  /** Since it was last renewed. */
  readonly ageMs: number;
}

const MAX_RENEWAL_MS = 2000;
const RENEWALS_PER_PERIOD = 5;

export function renewalMsOf(periodMs: number): number {
  return Math.min(MAX_RENEWAL_MS, periodMs / RENEWALS_PER_PERIOD);
}

/** Whether its process has missed no more than a renewal or two. */
export function isAlive({ ageMs, periodMs }: Lease): boolean {
  return ageMs < 3 * renewalMsOf(periodMs);
}

export class Leases {
  readonly id = randomBytes(6).toString('hex');
  readonly periodMs: number;
  readonly #jetStream: JetStream;
  readonly #layout: Layout;
  readonly #standing: () => Standing;
  /** When the last renewal that succeeded began. The wall clock counts a machine's sleep too. */
  #renewed = Date.now();
  /** When a renewal last came too late. */
  #lapsed = -Infinity;

  constructor(jetStream: JetStream, layout: Layout, periodMs: number, standing: () => Standing) {
    this.#jetStream = jetStream;
    this.#layout = layout;
    this.periodMs = periodMs;
    this.#standing = standing;
  }

  get expired(): boolean {
    return Date.now() - this.#renewed > this.periodMs;
  }

  /** Returns the lease's sequence number. */
  async renew(): Promise<number> {
    const began = Date.now();
    const text = JSON.stringify({ ...this.#standing(), id: this.id, periodMs: this.periodMs });
    const sequence = await this.#jetStream.publish(this.#subjectOf(this.id), text);
    if (this.expired) this.#lapsed = Date.now();
    this.#renewed = Math.max(this.#renewed, began);
    return sequence;
  }

  /** Renews this one, and gives all that are in force. Those whose grace period is over too are deleted. */
  async list(): Promise<Lease[]> {
    const stream = this.#layout.leaseStream;
    const sequence = await this.renew();
    const { messages, now } = await this.#jetStream.persist(async () => {
      const subjects = await this.#jetStream.subjects(stream, this.#subjectOf('*'));
      const found = await Promise.all(subjects.map((subject) => this.#jetStream.get(stream, subject)));
      const own = found[subjects.indexOf(this.#subjectOf(this.id))];
      if (!own || own.sequence < sequence) throw new Unanswered('its leader is behind', false);
      return { messages: found.filter((message) => message !== undefined), now: own.time };
    });
    const leases: Lease[] = [];
    for (const { sequence, data, time } of messages) {
      const lease: Lease = { ...(JSON.parse(data.toString()) as Lease), ageMs: Math.max(0, now - time) };
      // After an outage nobody has renewed, and each gets its period again.
      const inForce = lease.ageMs <= 2 * lease.periodMs || Date.now() - this.#lapsed <= lease.periodMs;
      if (inForce) leases.push(lease);
      else await this.#jetStream.remove(stream, sequence);
    }
    return leases.sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  async end(): Promise<void> {
    const own = await this.#jetStream.get(this.#layout.leaseStream, this.#subjectOf(this.id));
    if (own) await this.#jetStream.remove(this.#layout.leaseStream, own.sequence);
  }

  #subjectOf(id: string): string {
    return `${this.#layout.prefix}.lease.${id}`;
  }
}
