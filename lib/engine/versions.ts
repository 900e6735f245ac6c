// Counts the readers of each version in the main thread, so that the writer knows which replaced pages can go.
import type { Root } from '../store/root.js';

export class Versions {
  #latest: Root;
  #oldest: number;
  readonly #readers = new Map<number, number>();
  readonly #onOldest: (version: number) => void;

  /** `onOldest` is told when no version before the given one will be read again. */
  constructor(root: Root, onOldest: (version: number) => void) {
    this.#latest = root;
    this.#oldest = root.version;
    this.#onOldest = onOldest;
  }

  get latest(): Root {
    return this.#latest;
  }

  get oldest(): number {
    return this.#oldest;
  }

  advance(root: Root): void {
    if (root.version === this.#latest.version) return;
    this.#latest = root;
    this.#findOldest();
  }

  /** Holds the latest version, or one that is held already, until `release`. */
  hold(root: Root = this.#latest): Root {
    this.#readers.set(root.version, (this.#readers.get(root.version) ?? 0) + 1);
    return root;
  }

  release({ version }: Root): void {
    const others = (this.#readers.get(version) ?? 1) - 1;
    this.#readers.set(version, others);
    if (others === 0 && version !== this.#latest.version) this.#findOldest();
  }

  #findOldest(): void {
    let oldest = this.#latest.version;
    for (const [version, readers] of this.#readers) {
      if (readers === 0) this.#readers.delete(version);
      else oldest = Math.min(oldest, version);
    }
    if (oldest > this.#oldest) this.#onOldest((this.#oldest = oldest));
  }
}
