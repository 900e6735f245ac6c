// Opens the pages that a `--db` names. Nothing of the cluster's code is loaded for a folder.
import { isClusterUrl } from '../cluster/location.js';
import { type FolderOptions, openLevelPageSource, openLevelPageStore } from './level.js';
import type { PageAddress, PageSource, PageStore } from './page-store.js';

export interface OpenPagesOptions extends FolderOptions {
  /** For a cluster: uses no copies of pages from before. */
  readonly uncached?: boolean;
}

/** Takes a folder, a nats:// URL, or the address of pages that this process has open already. */
export async function openPageStore(place: string | PageAddress, options: OpenPagesOptions = {}): Promise<PageStore> {
  if (typeof place === 'string' && !isClusterUrl(place)) return openLevelPageStore(place, options);
  if (typeof place !== 'string' && place.kind === 'level') return openLevelPageStore(place, options);
  return (await import('../cluster/pages.js')).openClusterPageStore(place, options);
}

export async function openPageSource(address: PageAddress): Promise<PageSource> {
  if (address.kind === 'level') return openLevelPageSource(address);
  return (await import('../cluster/pages.js')).openClusterPageSource(address);
}
