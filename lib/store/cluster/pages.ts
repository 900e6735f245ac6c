// The page store in a NATS JetStream cluster, as any thread sees it. A page comes from the local cache if it is there;
// all else is done by the thread that talks to the cluster.
import type { ClusterAddress, Pages, PageSource, PageStore, RootSwap, Sharing } from '../pages/page-store.js';
import { joinCluster, type JoinOptions } from './link/join.js';
import { Link } from './link/link.js';
import { asBuffer } from './link/services.js';
import { CacheReader } from './local-cache.js';
import type { ClusterReport } from './member/member.js';
import { ReadAhead } from './read-ahead.js';

class ClusterPageSource implements PageSource {
  readonly address: ClusterAddress;
  protected readonly link: Link;
  readonly #cache: CacheReader;
  readonly #readAhead = new ReadAhead();

  constructor(address: ClusterAddress, link: Link, cache: CacheReader) {
    this.address = address;
    this.link = link;
    this.#cache = cache;
  }

  read(id: number): Buffer | undefined {
    const cached = this.#cache.read(id);
    if (cached) return cached;
    const page = this.link.callNow('read', id, this.#readAhead.after(id));
    return page && asBuffer(page);
  }

  expect(id: number, following: () => number[]): void {
    this.#readAhead.expect(id, following);
  }

  async close(): Promise<void> {
    await this.#cache.close();
    this.link.close();
  }
}

class ClusterPageStore extends ClusterPageSource implements PageStore, Sharing {
  readonly exclusive = false;
  readonly scratchFolder = this.address.path;
  readonly sharing: Sharing = this;
  hasIds = false;
  onClose: (() => Promise<void>) | undefined;

  readRoot(): Promise<string | undefined> {
    return this.link.call('root', false);
  }

  confirmRoot(): Promise<string | undefined> {
    return this.link.call('root', true);
  }

  reserveIds(count: number): Promise<number> {
    return this.link.call('reserveIds', count);
  }

  write(pages: Pages): Promise<void> {
    return this.link.call('write', pages);
  }

  swapRoot(swap: RootSwap): Promise<boolean> {
    return this.link.call('swapRoot', swap);
  }

  delete(ids: readonly number[]): Promise<void> {
    return this.link.call('delete', ids);
  }

  list(first: number): Promise<number[]> {
    return this.link.call('list', first);
  }

  hold(version: number): void {
    this.link.tell('describe', { oldest: version });
  }

  async awaitTurn(insist: boolean): Promise<boolean> {
    const { ready, hasIds } = await this.link.call('awaitTurn', insist);
    this.hasIds = hasIds;
    return ready;
  }

  endTurn(): void {
    this.link.tell('endTurn');
  }

  collect(): Promise<void> {
    return this.link.call('collect');
  }

  startAfresh(root: string): Promise<void> {
    return this.link.call('startAfresh', root);
  }

  override async close(): Promise<void> {
    await super.close();
    await this.onClose?.();
  }
}

export async function openClusterPageSource(address: ClusterAddress): Promise<PageSource> {
  return new ClusterPageSource(address, await Link.to(address), await CacheReader.open(address.path, address.cells));
}

/** Given an address, it shares the connection that the process has. Given a URL, it has one of its own until it closes. */
export async function openClusterPageStore(place: string | ClusterAddress, options?: JoinOptions): Promise<PageStore> {
  const { address, leave } =
    typeof place === 'string' ? await joinCluster(place, options) : { address: place, leave: undefined };
  try {
    const link = await Link.to(address);
    await link.call('becomeWriter');
    const pages = new ClusterPageStore(address, link, await CacheReader.open(address.path, address.cells));
    pages.onClose = leave;
    return pages;
  } catch (error) {
    await leave?.();
    throw error;
  }
}

/** The size of a database that is open, and the other processes that have it open. */
export async function reportOnCluster(address: ClusterAddress): Promise<ClusterReport> {
  const link = await Link.to(address);
  return link.call('report').finally(() => link.close());
}
