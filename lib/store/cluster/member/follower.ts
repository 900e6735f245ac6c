// Turns the roots that a node hears of into the versions that it can read.
import { decodeHead } from '../../head.js';
import { NO_PAGE } from '../../pages/page-store.js';
import { Queue } from '../../queue.js';
import type { Root } from '../../root.js';
import type { Register } from '../nats/register.js';
import type { Fetcher } from './fetcher.js';

export interface Advance {
  /** The kept versions that are new, oldest first. */
  readonly roots: Root[];
  readonly oldestKept: number;
}

export class Follower {
  /** The latest that was reported. */
  version = 0;
  readonly #register: Register;
  readonly #fetcher: Fetcher;
  readonly #report: (advance: Advance) => void;
  #root: string | undefined;
  readonly #queue = new Queue();
  #next: Promise<void> | undefined;

  constructor(register: Register, fetcher: Fetcher, report: (advance: Advance) => void) {
    this.#register = register;
    this.#fetcher = fetcher;
    this.#report = report;
  }

  /** Resolves once the root that is known now, or a later one, has been reported. */
  follow(): Promise<void> {
    return (this.#next ??= this.#queue.run(() => {
      this.#next = undefined;
      return this.#step();
    }));
  }

  async #step(): Promise<void> {
    const { root } = this.#register.state;
    if (root === undefined || root === this.#root) return;
    const { commit, oldestKept } = decodeHead(root);
    const oldestWanted = Math.max(oldestKept, this.version + 1);
    const roots: Root[] = [];
    for (let page = commit; page !== NO_PAGE;) {
      const record = await this.#fetcher.commit(page);
      roots.push(record.root);
      page = record.root.version > oldestWanted ? record.previous : NO_PAGE;
    }
    this.#root = root;
    if (roots.length === 0) return;
    this.version = roots[0].version;
    this.#report({ roots: roots.reverse(), oldestKept });
  }
}
