// The chain of commits, and which replaced pages can be deleted. Each commit's page lists the pages that it replaced,
// so that the list survives a crash; they go once no reader holds an earlier version and none is being kept.
import { decodeHead, encodeHead, type Head } from './head.js';
import { COMMIT_PAGE, jsonPage, readJsonPage, sealPage } from './pages/format.js';
import { NO_PAGE, type PageSource, type PageStore } from './pages/page-store.js';
import type { PageWriter } from './pages/writer.js';
import { type Contents, NO_CONTENTS, type Root } from './root.js';

export interface CommitRecord {
  readonly root: Root;
  readonly previous: number;
  readonly freed: readonly number[];
  /** Pages that belong to no version. The next commit deletes them at the latest. */
  readonly unused: readonly number[];
}

interface Commit {
  readonly page: number;
  readonly root: Root;
  /** The pages that only earlier versions use, until they are deleted. */
  freed: readonly number[];
}

/** A commit that is ready for the swap of the root. */
export interface Proposal {
  readonly text: string;
  readonly deletions: readonly number[];
  /** To be called if the swap took place. */
  accept(): void;
}

/** The page of a commit that has nothing before it, as in a backup. */
export function loneCommitPage(root: Root, id: number): Buffer {
  const page = jsonPage({ root, previous: NO_PAGE, freed: [], unused: [] } satisfies CommitRecord);
  sealPage(page, COMMIT_PAGE, id);
  return page;
}

export function rootOfCommit(source: Pick<PageSource, 'read'>, page: number): Root {
  return readJsonPage<CommitRecord>(source, page, COMMIT_PAGE).root;
}

export class History {
  /** The page store's root, as it was last read or written. */
  text: string;
  #head: Head;
  /** From the oldest recorded version to the latest. */
  readonly #commits: Commit[] = [];
  #unused: readonly number[] = [];
  /** Whether replaced pages are the page store's to delete, so that only the kept versions matter here. */
  readonly #shared: boolean;

  /** The commits that an `earlier` history of a shared page store has are not read again. */
  constructor(source: Pick<PageStore, 'read' | 'sharing'>, text: string, earlier?: History) {
    this.text = text;
    this.#shared = source.sharing !== undefined;
    const known = this.#shared && earlier ? earlier.#commits : [];
    const { commit, created, oldestRecorded } = (this.#head = decodeHead(text));
    for (let page = commit, version = Infinity; version > oldestRecorded;) {
      if (page === known.at(-1)?.page) {
        for (const old of known.toReversed()) if (old.root.version >= oldestRecorded) this.#commits.push(old);
        break;
      }
      const { root, previous, freed, unused }: CommitRecord =
        page === NO_PAGE
          ? { root: { ...NO_CONTENTS, version: 0, time: created }, previous: NO_PAGE, freed: [], unused: [] }
          : readJsonPage<CommitRecord>(source, page, COMMIT_PAGE);
      if (page === commit) this.#unused = unused;
      this.#commits.push({ page, root, freed });
      version = root.version;
      page = previous;
    }
    this.#commits.reverse();
  }

  get latest(): Root {
    return this.#commits[this.#commits.length - 1].root;
  }

  /** Pages from this id on belong to no version. */
  get firstUnusedPage(): number {
    return this.#head.commit + 1;
  }

  get keepVersions(): number {
    return this.#head.keepVersions;
  }

  get oldestKept(): number {
    return this.#head.oldestKept;
  }

  /** The versions that can be asked for, oldest first. */
  kept(from = 0): Root[] {
    const { oldestKept, oldestRecorded } = this.#head;
    return this.#commits.slice(Math.max(from, oldestKept) - oldestRecorded).map(({ root }) => root);
  }

  /** The pages that can go, if readers hold no version before `oldestHeld`, and what to call once they have gone. */
  garbage(oldestHeld: number): { pages: number[]; forget(): void } {
    if (this.#shared) return { pages: [], forget() {} };
    const commits = this.#upTo(Math.min(oldestHeld, this.#head.oldestKept));
    return {
      pages: commits.flatMap(({ freed }) => freed).concat(this.#unused),
      forget: () => {
        for (const commit of commits) commit.freed = [];
        this.#unused = [];
      },
    };
  }

  /** Adds the commit's page to the writer. The `orphans` are pages of transactions that failed. */
  propose(
    writer: PageWriter,
    contents: Contents,
    orphans: readonly number[],
    oldestHeld: number,
    keepVersions: number = this.#head.keepVersions,
  ): Proposal {
    const { version, time } = this.latest;
    const root: Root = { ...contents, version: version + 1, time: Math.max(time, Date.now()) };
    const { freed } = writer;
    // The commit's page comes after the orphans, and would hide them from the sweep after a crash.
    const unused = writer.unused.concat(orphans);
    const record: CommitRecord = { root, previous: this.#head.commit, freed, unused };
    const page = writer.add(COMMIT_PAGE, jsonPage(record));

    // Until the swap is done, a new reader can still take any version that is kept now.
    const garbage = this.garbage(oldestHeld);
    const oldestKept = Math.max(this.#head.oldestKept, root.version - keepVersions);
    const oldestRecorded = this.#shared
      ? oldestKept
      : Math.max(this.#head.oldestRecorded, Math.min(oldestHeld, this.#head.oldestKept));
    const dropped = this.#upTo(oldestRecorded - 1);
    const droppedPages = this.#shared ? [] : dropped.map((commit) => commit.page).filter((id) => id !== NO_PAGE);
    const head: Head = { ...this.#head, commit: page, keepVersions, oldestKept, oldestRecorded };
    const text = encodeHead(head);
    return {
      text,
      deletions: [...garbage.pages, ...droppedPages],
      accept: () => {
        garbage.forget();
        this.#commits.splice(0, dropped.length);
        this.#commits.push({ page, root, freed });
        this.#unused = unused;
        this.#head = head;
        this.text = text;
      },
    };
  }

  #upTo(version: number): Commit[] {
    return this.#commits.slice(0, Math.max(0, version - this.#head.oldestRecorded + 1));
  }
}
