// What a commit records. A few page ids name everything in one version of a store.
import { TrefoilError } from '../rdf/errors.js';
import type { DictionaryRoot } from './dictionary/dictionary.js';
import { NO_PAGE } from './pages/page-store.js';
import type { IndexName } from './snapshot.js';
import type { Tree } from './tree/tree-pages.js';

export const INDEX_NAMES: readonly IndexName[] = ['spog', 'psog', 'posg', 'opsg', 'gspo'];

export interface Contents {
  /** The indexes, and `graphs`, which has a row for each named graph. */
  readonly trees: Readonly<Record<IndexName | 'graphs', Tree>>;
  readonly dictionary: DictionaryRoot;
  /** The page with the prefixes, or NO_PAGE. */
  readonly prefixes: number;
  /** How many scopes of blank node labels were handed out. */
  readonly blankScopes: number;
  /** By IRI, a fingerprint of what rules last put in each graph that they filled. Missing until they fill one. */
  readonly inferred?: Readonly<Record<string, string>>;
  /** In two versions of one generation, an id that both have means the same term. */
  readonly generation: number;
}

/** One version. It is plain data of under a kilobyte, and two roots of one store are equal if their versions are. */
export interface Root extends Contents {
  readonly version: number;
  /** When it was committed, in milliseconds since 1970. */
  readonly time: number;
}

export const EMPTY_TREE: Tree = { page: NO_PAGE, size: 0 };

export const NO_CONTENTS: Contents = {
  trees: {
    spog: EMPTY_TREE,
    psog: EMPTY_TREE,
    posg: EMPTY_TREE,
    opsg: EMPTY_TREE,
    gspo: EMPTY_TREE,
    graphs: EMPTY_TREE,
  },
  dictionary: { hashes: [], directory: EMPTY_TREE, counts: [0, 0, 0, 0, 0, 0] },
  prefixes: NO_PAGE,
  blankScopes: 0,
  generation: 0,
};

/** One of the kept versions, which are given oldest first. */
export function findVersion(kept: readonly Root[], version: number): Root {
  if (!Number.isInteger(version) || version < 0) {
    throw new TrefoilError('INVALID_ARGUMENT', 'A version must be a whole number of 0 or more.');
  }
  const [oldest, latest] = [kept[0].version, kept[kept.length - 1].version];
  if (version >= oldest && version <= latest) return kept[version - oldest];
  const range = oldest === latest ? `only version ${latest}` : `versions ${oldest} to ${latest}`;
  throw new TrefoilError(
    'VERSION_NOT_FOUND',
    version > latest
      ? `There is no version ${version} yet. The latest is ${latest}.`
      : `Version ${version} is gone: the database has ${range}. To keep more from now on, set --keep-versions, keep_versions or keepVersions.`,
  );
}

export function treesOf({ trees, dictionary }: Contents): Tree[] {
  return [...Object.values(trees), ...dictionary.hashes, dictionary.directory];
}

/** Inline terms are not stored, and do not count. */
export function termCountOf({ dictionary }: Contents): number {
  return dictionary.counts.reduce((sum, count) => sum + count, 0);
}

/** True of much data from N-Quads or TriG, in which a pattern without GRAPH then finds nothing. */
export function hasOnlyNamedGraphs({ spog, gspo }: Record<'spog' | 'gspo', { size: number }>): boolean {
  return gspo.size > 0 && gspo.size === spog.size;
}
