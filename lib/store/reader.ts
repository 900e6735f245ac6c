// Turns roots into snapshots, in the thread that owns a store or in any other.
import { StoredDictionary, TermPages } from './dictionary/dictionary.js';
import { resizeTermCache } from './dictionary/term-cache.js';
import { PREFIX_PAGE, readJsonPage } from './pages/format.js';
import { openPageSource } from './pages/open.js';
import { NO_PAGE, type PageAddress, type PageSource } from './pages/page-store.js';
import type { Contents, Root } from './root.js';
import type { Snapshot } from './snapshot.js';
import { Sweeper } from './sweeper.js';
import { TreeIndex } from './tree/cursor.js';
import { resizeLeafCache } from './tree/leaf-cache.js';
import { type Tree, TreePages } from './tree/tree-pages.js';

export interface ReaderOptions {
  /** The bytes of pages that this thread caches, for all its stores together. 256 MB until it is set. */
  readonly cacheSize?: number;
}

type Prefixes = Snapshot['prefixes'];

/** The most of the cache that leaves may take. Dictionary pages get whatever they do not. */
const LEAF_SHARE = 5 / 8;
const NO_PREFIXES: Prefixes = Object.freeze(Object.create(null) as Prefixes);

/** Nothing is read until it is asked for. */
export class StoredSnapshot implements Snapshot {
  readonly version: number;
  readonly indexes: Snapshot['indexes'];
  readonly dictionary: Snapshot['dictionary'];
  /** For work on the pages themselves, as a backup is. */
  readonly reader: StoreReader;
  readonly contents: Contents;

  constructor(reader: StoreReader, contents: Contents, { version, indexes, dictionary }: SnapshotParts) {
    this.version = version;
    this.indexes = indexes;
    this.dictionary = dictionary;
    this.reader = reader;
    this.contents = contents;
  }

  get prefixes(): Prefixes {
    return this.reader.prefixes(this.contents.prefixes);
  }

  graphs(): Int32Array {
    return this.reader.graphs(this.contents.trees.graphs);
  }
}

type SnapshotParts = Pick<Snapshot, 'version' | 'indexes' | 'dictionary'>;

/** A snapshot whose pages stay until it is released. */
export class HeldSnapshot extends StoredSnapshot {
  /** What a reader in another thread needs to make the same snapshot. It can be cloned. */
  readonly root: Root;
  /** Calling it again does nothing. */
  readonly release: () => void;

  constructor(reader: StoreReader, root: Root, release: () => void) {
    super(reader, root, reader.snapshot(root));
    this.root = root;
    this.release = release;
  }
}

export class StoreReader {
  /** How many pages were read because they were not cached. */
  pagesRead = 0;
  readonly treePages = new TreePages(this);
  readonly termPages = new TermPages(this);
  readonly expect: PageSource['expect'];
  readonly #source: PageSource;
  readonly #sweeper = new Sweeper(this.treePages);
  readonly #identities = new Map<number, object>();
  // What was asked for last, which is nearly always what is asked for next.
  #latest: Snapshot | undefined;
  #prefixes = { page: NO_PAGE, prefixes: NO_PREFIXES };
  #graphs = { page: NO_PAGE, ids: new Int32Array(0) };

  constructor(source: PageSource, { cacheSize }: ReaderOptions = {}) {
    this.#source = source;
    this.expect = source.expect?.bind(source);
    if (cacheSize === undefined) return;
    resizeLeafCache(Math.floor(cacheSize * LEAF_SHARE));
    resizeTermCache(cacheSize);
  }

  /** It can be used for as long as the store's owner holds a snapshot with this root. */
  snapshot(root: Root): Snapshot {
    if (this.#latest?.version === root.version) return this.#latest;
    this.#sweeper.see(root, this.pagesRead);
    return (this.#latest = this.view(root, root.version, this.identityOf(root)));
  }

  close(): Promise<void> {
    return this.#source.close();
  }

  // The rest serves the other parts of the store.

  read(page: number): Buffer | undefined {
    this.pagesRead++;
    return this.#source.read(page);
  }

  identityOf({ generation }: Contents): object {
    const identity = this.#identities.get(generation) ?? {};
    this.#identities.set(generation, identity);
    return identity;
  }

  view(contents: Contents, version: number, identity: object): Snapshot {
    const { treePages, termPages } = this;
    const { spog, psog, posg, opsg, gspo } = contents.trees;
    const indexes = {
      spog: new TreeIndex(treePages, spog),
      psog: new TreeIndex(treePages, psog),
      posg: new TreeIndex(treePages, posg),
      opsg: new TreeIndex(treePages, opsg),
      gspo: new TreeIndex(treePages, gspo),
    };
    const dictionary = new StoredDictionary(treePages, termPages, contents.dictionary, identity);
    return new StoredSnapshot(this, contents, { version, indexes, dictionary });
  }

  prefixes(page: number): Prefixes {
    if (page === NO_PAGE) return NO_PREFIXES;
    if (page !== this.#prefixes.page) {
      // Without a prototype, `constructor` is a prefix only if a file declared it.
      const prefixes = Object.setPrototypeOf(readJsonPage(this, page, PREFIX_PAGE), null) as Prefixes;
      this.#prefixes = { page, prefixes: Object.freeze(prefixes) };
    }
    return this.#prefixes.prefixes;
  }

  graphs(tree: Tree): Int32Array {
    if (tree.page !== this.#graphs.page) {
      const ids = new Int32Array(tree.size);
      new TreeIndex(this.treePages, tree).cursor().read(0, 0, tree.size, ids, 0);
      this.#graphs = { page: tree.page, ids };
    }
    return this.#graphs.ids;
  }
}

/** Opens a store for reading in this thread. It may outlast a writer, but not whatever gave the process the address. */
export async function openStoreReader(address: PageAddress, options?: ReaderOptions): Promise<StoreReader> {
  return new StoreReader(await openPageSource(address), options);
}
