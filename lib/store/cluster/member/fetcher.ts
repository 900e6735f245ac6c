// Reads pages through the local cache. However many threads want a page, the cluster is asked once.
import { COMMIT_PAGE, readJsonPage } from '../../pages/format.js';
import type { CommitRecord } from '../../history.js';
import type { LocalCache } from '../local-cache.js';
import type { Buckets } from '../nats/buckets.js';

/** Reading ahead stops while this many pages are on their way. */
const MAX_UNDER_WAY = 256;

export class Fetcher {
  /** How many pages came from the cluster, and how many of those somebody had to ask for. */
  readonly counts = { fetched: 0, demanded: 0 };
  readonly #buckets: Buckets;
  readonly #cache: LocalCache<unknown>;
  readonly #underWay = new Map<number, { page: Promise<Buffer | undefined>; sure: boolean }>();

  constructor(buckets: Buckets, cache: LocalCache<unknown>) {
    this.#buckets = buckets;
    this.#cache = cache;
  }

  async read(id: number): Promise<Buffer | undefined> {
    for (;;) {
      const cached = this.#cache.read(id);
      if (cached) return cached;
      const { page, sure } = this.#underWay.get(id) ?? this.#fetch(id, true);
      if (sure || (await page)) return page;
    }
  }

  /** These need not exist. */
  readAhead(ids: readonly number[]): void {
    for (const id of ids) {
      if (this.#underWay.size < MAX_UNDER_WAY && !this.#underWay.has(id) && !this.#cache.read(id))
        this.#fetch(id, false);
    }
  }

  async commit(id: number): Promise<CommitRecord> {
    const page = await this.read(id);
    return readJsonPage<CommitRecord>({ read: () => page }, id, COMMIT_PAGE);
  }

  #fetch(id: number, sure: boolean): { page: Promise<Buffer | undefined>; sure: boolean } {
    const arrival = sure ? this.#buckets.read(id) : this.#buckets.glance(id).catch(() => undefined);
    const page = arrival
      .then(async (bytes) => {
        if (!bytes) return undefined;
        this.counts.fetched++;
        if (sure) this.counts.demanded++;
        this.#cache.add(id, bytes);
        await this.#cache.room();
        return bytes;
      })
      .finally(() => this.#underWay.delete(id));
    this.#underWay.set(id, { page, sure });
    return { page, sure };
  }
}
