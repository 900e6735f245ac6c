// Where a store keeps its bytes: immutable pages under ids that are never used twice, and one root that can be swapped.

/** Page ids are whole numbers from 1 up to 2^53. This one stands for no page. */
export const NO_PAGE = 0;

export type Pages = ReadonlyMap<number, Buffer>;

/** Tells another thread where to read the same pages. It can be cloned. */
export interface PageAddress {
  readonly kind: 'level';
  readonly path: string;
}

export interface PageSource {
  /** The bytes of a page, which the caller does not change, or undefined if there is none. */
  read(id: number): Buffer | undefined;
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

/** Failures are TrefoilErrors. A store waits for one write to end before it starts the next. */
export interface PageStore extends PageSource {
  /** Undefined if no other thread can read these pages. */
  readonly address?: PageAddress;
  /** Whether this is the only writer, so that pages newer than the root can only be left from a crash. */
  readonly exclusive: boolean;
  /** A folder on the same disk, for temporary files. */
  readonly scratchFolder?: string;
  readonly witness?: Witness;

  readRoot(): Promise<string | undefined>;
  /** The first of `count` consecutive ids above all that were reserved before, by any writer. */
  reserveIds(count: number): Promise<number>;
  /** Adds pages, which must be durable no later than the next root. */
  write(pages: Pages): Promise<void>;
  /** Durably replaces the root, or returns false if it is not the expected one. After an error, either may be there. */
  swapRoot(swap: RootSwap): Promise<boolean>;
  /** Deletes those of the pages that exist. A crash may bring them back. */
  delete(ids: readonly number[]): Promise<void>;
  /** The ids of all pages from `first` on, in ascending order. */
  list(first: number): Promise<number[]>;
  /** Gives the space of all deleted pages back now, if that is otherwise left for later. */
  shrink?(): Promise<void>;
}
