// Opens the pages that a `--db` names.
import { openLevelPageStore } from './level.js';
import type { PageAddress, PageStore } from './page-store.js';

export interface OpenPagesOptions {
  /** Without it, a missing database is an error. */
  readonly create?: boolean;
  readonly fewFiles?: boolean;
}

/** Takes a folder, or the address of pages that this process has open already. */
export async function openPageStore(place: string | PageAddress, options: OpenPagesOptions = {}): Promise<PageStore> {
  return openLevelPageStore(typeof place === 'string' ? place : place.path, options);
}
