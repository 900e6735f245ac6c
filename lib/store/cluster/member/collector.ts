// Deletes the pages that no process can need: those that commits replaced, once every lease has moved past them, and
// those that writers left without committing. One node does it for all, but it is safe for several to do it at once.
import { decodeHead } from '../../head.js';
import type { CommitRecord } from '../../history.js';
import { NO_PAGE } from '../../pages/page-store.js';
import type { Buckets } from '../nats/buckets.js';
import { isAlive, type Lease, type Leases } from '../nats/leases.js';
import type { Register, State } from '../nats/register.js';
import type { Fetcher } from './fetcher.js';
import { disowned } from './writing.js';

/** Progress is recorded after this many commits. */
const COMMITS_PER_STEP = 256;

export class Collector {
  readonly #register: Register;
  readonly #leases: Leases;
  readonly #buckets: Buckets;
  readonly #fetcher: Fetcher;
  /** The commits that were read and are still to be collected, by their page. */
  readonly #commits = new Map<number, CommitRecord>();
  #listed = -Infinity;

  constructor(register: Register, leases: Leases, buckets: Buckets, fetcher: Fetcher) {
    this.#register = register;
    this.#leases = leases;
    this.#buckets = buckets;
    this.#fetcher = fetcher;
  }

  /** Whether there may be something to do. Leases that have run out are looked for once in a period. */
  get due(): boolean {
    const { root, collected, reservations } = this.#register.state;
    return (
      performance.now() - this.#listed > this.#leases.periodMs ||
      reservations.some(({ owner }) => owner === undefined) ||
      (root !== undefined && decodeHead(root).oldestKept > collected)
    );
  }

  /** Unless it is to `insist`, it leaves the work to the first of the nodes. */
  async run(insist: boolean): Promise<void> {
    // A process whose lease is too new to be listed has seen this state or a later one, and has no range in it.
    const { state } = this.#register;
    const leases = await this.#leases.list();
    this.#listed = performance.now();
    const first = leases.find((lease) => lease.node && isAlive(lease));
    if (!insist && first && first.id !== this.#leases.id) return this.#commits.clear();
    const ownerless = state.reservations.filter(({ owner }) => !leases.some(({ id }) => id === owner));
    await this.sweep(ownerless.map(({ end }) => end));
    await this.#collectReplaced(state, leases);
  }

  /** Takes the ranges with these ends from their owners, and deletes what was not committed of them. */
  async sweep(ends: readonly number[]): Promise<void> {
    if (ends.length === 0) return;
    await this.#register.update((state) => disowned(state, ({ end }) => ends.includes(end)));
    for (const { next, end } of this.#register.state.reservations.filter((one) => ends.includes(one.end))) {
      await this.#buckets.delete(await this.#buckets.list(next, end));
      await this.#register.update((state) => ({
        ...state,
        reservations: state.reservations.filter((one) => one.end !== end),
      }));
    }
  }

  async #collectReplaced({ root, collected }: State, leases: readonly Lease[]): Promise<void> {
    if (root === undefined) return;
    const head = decodeHead(root);
    const limit = Math.min(head.oldestKept, ...leases.map(({ oldest }) => oldest));
    if (limit <= collected) return;
    const due: CommitRecord[] = [];
    for (let page = head.commit; page !== NO_PAGE;) {
      const commit = this.#commits.get(page) ?? (await this.#fetcher.commit(page));
      this.#commits.set(page, commit);
      if (commit.root.version <= limit) due.push(commit);
      page = commit.root.version > collected + 1 ? commit.previous : NO_PAGE;
    }
    while (due.length > 0) {
      const commits = due.splice(-COMMITS_PER_STEP);
      const { version } = commits[0].root;
      await this.#buckets.delete(commits.flatMap(({ freed, unused }) => freed.concat(unused)));
      await this.#register.update((state) =>
        state.collected < version ? { ...state, collected: version } : undefined,
      );
      // Until now, a collector that took over would have needed these to find its way.
      await this.#buckets.delete(commits.map(({ previous }) => previous).filter((page) => page !== NO_PAGE));
    }
    for (const [page, { root }] of this.#commits) if (root.version <= limit) this.#commits.delete(page);
  }
}
