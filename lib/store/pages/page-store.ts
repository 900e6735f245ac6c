// Where a store keeps its bytes: immutable pages under ids that are never used twice, and one root that can be swapped.

/** Page ids are whole numbers from 1 up to 2^53. This one stands for no page. */
export const NO_PAGE = 0;

export type Pages = ReadonlyMap<number, Buffer>;

/** Tells another thread where to read the same pages. It can be cloned. */
export type PageAddress = FolderAddress | ClusterAddress;

export interface FolderAddress {
  readonly kind: 'level';
  readonly path: string;
}

export interface ClusterAddress {
  readonly kind: 'cluster';
  /** The folder of the local cache. */
  readonly path: string;
  /** Where the thread that talks to the cluster listens, and the memory that it shares. */
  readonly channel: string;
  readonly cells: Int32Array;
}

export interface PageSource {
  /** The bytes of a page, which the caller does not change, or undefined if there is none. */
  read(id: number): Buffer | undefined;
  /** Says which pages a scan would want after this one, which is read next. Only a slow source cares. */
  expect?(id: number, following: () => number[]): void;
  close(): Promise<void>;
}

export interface RootSwap {
  /** The root that the writer started from, or undefined for a new store. */
  readonly expected: string | undefined;
  readonly root: string;
  /** Pages that must be durable no later than the root. */
  readonly pages: Pages;
  /** Pages to delete, only if the root is swapped. */
  readonly deletions: readonly number[];
}

/** Remembers the last acknowledged version apart from the pages, so that the loss of whole commits shows. */
export interface Witness {
  /** Throws if a later version was acknowledged. */
  check(version: number): void;
  /** Is told of a version once it is durable. */
  record(version: number): void;
}

/**
 * What a page store that other processes use too does for a store. It deletes replaced pages itself, since only it
 * knows of all readers, and its `readRoot` gives the last root that it has heard of.
 */
export interface Sharing {
  /** False once the reserved ids may no longer be used, as after a failed swap. It deletes the pages that that leaves. */
  readonly hasIds: boolean;
  /** The root, no older than any swap that was acknowledged before the call. */
  confirmRoot(): Promise<string | undefined>;
  /** This process reads no version before this one. */
  hold(version: number): void;
  /** Waits a moment for writers that were first, and says if they are done. `insist` makes later ones wait too. */
  awaitTurn(insist: boolean): Promise<boolean>;
  endTurn(): void;
  /** Deletes now what no process needs. */
  collect(): Promise<void>;
  /** Makes all page ids unused again, for a restore, if the root is still this one of an empty store. */
  startAfresh(root: string): Promise<void>;
}

/** Failures are TrefoilErrors. A store waits for one write to end before it starts the next. */
export interface PageStore extends PageSource {
  /** Undefined if no other thread can read these pages. */
  readonly address?: PageAddress;
  /** Whether this is the only writer, so that pages newer than the root can only be left from a crash. */
  readonly exclusive: boolean;
  /** A folder on the same disk, for temporary files. */
  readonly scratchFolder?: string;
  readonly witness?: Witness;
  readonly sharing?: Sharing;

  readRoot(): Promise<string | undefined>;
  /** The first of `count` consecutive ids above all that were reserved before, by any writer. */
  reserveIds(count: number): Promise<number>;
  /** Adds pages, which must be durable no later than the next root. */
  write(pages: Pages): Promise<void>;
  /** Durably replaces the root, or returns false if it is not the expected one. After an error, either may be there. */
  swapRoot(swap: RootSwap): Promise<boolean>;
  /** Deletes those of the pages that exist. A crash may bring them back, and `read` may find them for a while. */
  delete(ids: readonly number[]): Promise<void>;
  /** The ids of all pages from `first` on, in ascending order. */
  list(first: number): Promise<number[]>;
  /** Gives the space of all deleted pages back now, if that is otherwise left for later. */
  shrink?(): Promise<void>;
}
