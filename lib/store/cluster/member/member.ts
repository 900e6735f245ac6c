// One process's part in a cluster: its connection, its lease, its cache, and the chores that keep them current.
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { TrefoilError } from '../../../rdf/errors.js';
import { decodeHead } from '../../head.js';
import { Queue } from '../../queue.js';
import type { MemberEvent, MemberSetup } from '../link/protocol.js';
import { LocalCache } from '../local-cache.js';
import { Buckets } from '../nats/buckets.js';
import { connect } from '../nats/connection.js';
import { JetStream } from '../nats/jetstream.js';
import { type Layout, openLayout, storedBytes } from '../nats/layout.js';
import { isAlive, type Lease, Leases, renewalMsOf, type Standing } from '../nats/leases.js';
import { Messages } from '../nats/messages.js';
import { harmless, type Mark, type Register } from '../nats/register.js';
import { labelOf } from '../url.js';
import { Collector } from './collector.js';
import { Fetcher } from './fetcher.js';
import { Follower } from './follower.js';
import { Turns } from './turns.js';
import { Writing } from './writing.js';

const DEFAULT_TIMEOUT_SECONDS = 25;
const DEFAULT_LEASE_SECONDS = 30;
const DEFAULT_CACHE_BYTES = 4 * 2 ** 30;
const POLL_MS = 500;
/** What is left undone at the end is done by others, once the lease has run out. */
const FAREWELL_MS = 2000;

const MANIFEST = new URL('../../../../../package.json', import.meta.url);
const { version: release } = JSON.parse(readFileSync(MANIFEST, 'utf8')) as { version: string };

export interface ClusterReport {
  readonly bytes: number;
  readonly buckets: number;
  readonly replicas: number;
  /** Without this process's own. */
  readonly leases: readonly (Lease & { readonly alive: boolean })[];
}

type Origin = Mark & { readonly space: number };

export class Member {
  readonly register: Register;
  readonly buckets: Buckets;
  readonly leases: Leases;
  readonly messages: Messages;
  readonly turns: Turns;
  // Set by `join`.
  fetcher!: Fetcher;
  writing!: Writing;
  #cache!: LocalCache<Origin>;
  #collector!: Collector;
  readonly #jetStream: JetStream;
  readonly #layout: Layout;
  #follower: Follower | undefined;
  #standing: Standing = {
    oldest: 0,
    version: 0,
    node: false,
    host: hostname(),
    pid: process.pid,
    release,
    sharedParts: 0,
  };
  /** The versions before this one may have lost pages while the lease had run out. */
  #unprotected = 0;
  readonly #collections = new Queue();
  #leaving = false;

  private constructor(jetStream: JetStream, layout: Layout, register: Register, leaseMs: number) {
    this.#jetStream = jetStream;
    this.#layout = layout;
    this.register = register;
    this.buckets = new Buckets(jetStream, layout);
    this.leases = new Leases(jetStream, layout, leaseMs, () => this.#standing);
    this.messages = new Messages(jetStream, layout.prefix, this.leases.id);
    this.turns = new Turns(this.messages, this.leases.id);
  }

  static async join({ url, create, address }: MemberSetup): Promise<Member> {
    const { timeout = DEFAULT_TIMEOUT_SECONDS, lease = DEFAULT_LEASE_SECONDS } = url.options;
    const jetStream = new JetStream(await connect(url), labelOf(url), timeout * 1000);
    const { layout, register } = await openLayout(jetStream, url, create);
    const member = new Member(jetStream, layout, register, lease * 1000);
    const { buckets, leases } = member;
    // The lease holds every version until the store says otherwise, and comes first so that it covers this root.
    await leases.renew();
    await register.confirm();
    buckets.space = register.state.space;
    const cache = (member.#cache = await LocalCache.take<Origin>(
      { ...address, size: url.options.cache_size ?? DEFAULT_CACHE_BYTES },
      () => ({ ...register.mark, space: buckets.space }),
      async (origin) => origin.space === buckets.space && register.has(origin),
    ));
    member.fetcher = new Fetcher(buckets, cache);
    member.writing = new Writing(leases.id, register, buckets, cache);
    member.#collector = new Collector(register, leases, buckets, member.fetcher);
    member.#repeat(POLL_MS, () => register.refresh());
    member.#repeat(renewalMsOf(leases.periodMs), () => member.#renew());
    member.#repeat(renewalMsOf(leases.periodMs), () => member.writing.tidy());
    return member;
  }

  get release(): string {
    return release;
  }

  /** Throws once the cached pages and the cluster's may differ under the same ids. */
  check(): void {
    if (this.register.failure) throw this.register.failure;
    if (this.register.state.space === this.buckets.space) return;
    throw new TrefoilError('CLOSED', `A backup was restored to ${this.#jetStream.label}. Open the database again.`);
  }

  /** Why this process should get no requests, if it should not. */
  health(): void {
    this.check();
    if (!this.leases.expired) return;
    throw new TrefoilError('UNAVAILABLE', `This node has lost touch with the cluster at ${this.#jetStream.label}.`);
  }

  describe(change: Partial<Standing>): void {
    const standing = { ...this.#standing, ...change };
    this.#standing = { ...standing, version: Math.max(standing.version, standing.oldest) };
  }

  async read(id: number): Promise<Buffer | undefined> {
    const { oldest } = this.#standing;
    const page = await this.fetcher.read(id);
    if (page) return page;
    const expired = this.leases.expired || oldest < this.#unprotected;
    if (!expired && !(oldest > 0 && oldest < this.register.state.collected)) return undefined;
    const problem = 'This process was out of touch with the cluster for longer than its lease';
    throw new TrefoilError('LEASE_EXPIRED', `${problem}, and the version that it was reading is gone. Try again.`);
  }

  /** From now on it reports new versions, and deletes pages for all if it is the first node. */
  becomeNode(emit: (event: MemberEvent) => void): void {
    const follower = (this.#follower = new Follower(this.register, this.fetcher, (advance) => {
      this.describe({ version: follower.version });
      emit({ type: 'advance', ...advance });
    }));
    this.describe({ node: true });
    this.register.onChange = () => void follower.follow().catch(() => {});
    this.register.onChange();
    this.#repeat(POLL_MS, () => follower.follow());
    this.#repeat(renewalMsOf(this.leases.periodMs), async () => this.#collector.due && this.collect(false));
  }

  /** Reports this version or a later one before it resolves, if there is one. */
  async reach(version: number): Promise<void> {
    const follower = this.#follower as Follower;
    for (const step of [() => {}, () => this.register.refresh(), () => this.register.confirm()]) {
      await step();
      await follower.follow();
      if (follower.version >= version) return;
    }
  }

  collect(insist: boolean): Promise<void> {
    return this.#collections.run(() => this.#collector.run(insist)).catch(harmless);
  }

  async startAfresh(root: string): Promise<void> {
    const { register } = this;
    await register.confirm();
    if (register.state.unreserved === 1 || register.state.root !== root) return;
    if ((await this.report()).leases.some(({ alive }) => alive)) {
      const problem = `The empty database at ${this.#jetStream.label} has had writes, and is in use`;
      throw new TrefoilError('DATABASE_LOCKED', `${problem}. Stop its nodes, or restore to a new name.`);
    }
    await this.#collector.sweep(register.state.reservations.map(({ end }) => end));
    await this.#cache.clear();
    const space = this.buckets.space + 1;
    const moved = await register
      .update((state) => {
        const unused = state.root === root && state.reservations.length === 0 && state.space === space - 1;
        return unused ? { ...state, unreserved: 1, space } : undefined;
      })
      .catch(harmless);
    if (moved) this.buckets.space = space;
  }

  async report(): Promise<ClusterReport> {
    const [bytes, leases] = await Promise.all([storedBytes(this.#jetStream, this.#layout), this.leases.list()]);
    const others = leases.filter(({ id }) => id !== this.leases.id);
    const { buckets, replicas } = this.#layout;
    return { bytes, buckets, replicas, leases: others.map((lease) => ({ ...lease, alive: isAlive(lease) })) };
  }

  async leave(): Promise<void> {
    const briefly = (work: Promise<unknown>): Promise<boolean> =>
      Promise.race([work.then(() => true), sleep(FAREWELL_MS, false)]).catch(() => false);
    this.turns.end();
    // Where there are only commands, each clears up after itself.
    const clearsUp = this.writing.began && !this.#standing.node;
    this.describe({ oldest: Number.MAX_SAFE_INTEGER, node: false });
    const reachable = await briefly(Promise.all([this.leases.renew(), this.writing.end()]));
    if (reachable && clearsUp) await this.collect(false).catch(() => {});
    this.#leaving = true;
    if (reachable) await briefly(this.leases.end());
    await this.#cache.close();
  }

  async #renew(): Promise<void> {
    if (this.leases.expired) this.#unprotected = Infinity;
    await this.leases.renew();
    if (this.leases.expired) this.#unprotected = Infinity;
    if (this.#unprotected < Infinity) return;
    await this.register.confirm();
    this.#unprotected = decodeHead(this.register.state.root as string).oldestKept;
  }

  /** A chore that fails is simply done again. */
  #repeat(intervalMs: number, chore: () => Promise<unknown>): void {
    void (async () => {
      for (await sleep(intervalMs); !this.#leaving; await sleep(intervalMs)) await chore().catch(() => {});
    })();
  }
}
