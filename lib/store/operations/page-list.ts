// Finds the pages that make up a version, without reading its leaves of quads or its terms.
import { directoryEntries } from '../dictionary/dictionary.js';
import { INNER_PAGE, LEAF_PAGE, type PageType, PREFIX_PAGE, TERM_PAGE } from '../pages/format.js';
import { NO_PAGE } from '../pages/page-store.js';
import { type Contents, treesOf } from '../root.js';
import type { TreePages } from '../tree/tree-pages.js';

/**
 * Adds the version's pages to `found`, with their types. What is there already is not looked into, so that a further
 * version costs only what it does not share.
 */
export function listPages(
  treePages: TreePages,
  contents: Contents,
  found: Map<number, PageType> = new Map(),
): Map<number, PageType> {
  const { dictionary, prefixes } = contents;
  const addNode = (page: number): void => {
    if (found.has(page)) return;
    found.set(page, INNER_PAGE);
    const node = treePages.node(page);
    for (let child = 0; child < node.count; child++) {
      if (node.level > 1) addNode(node.pageOf(child));
      else found.set(node.pageOf(child), LEAF_PAGE);
    }
  };
  if (!found.has(dictionary.directory.page)) {
    for (const { page } of directoryEntries(treePages, dictionary.directory)) found.set(page, TERM_PAGE);
  }
  for (const { page } of treesOf(contents)) if (page !== NO_PAGE) addNode(page);
  if (prefixes !== NO_PAGE) found.set(prefixes, PREFIX_PAGE);
  return found;
}
