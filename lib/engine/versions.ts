// Counts the readers of each version in the main thread, so that the writer knows which replaced pages can go.
import { findVersion, type Root } from '../store/root.js';

export class Versions {
  /** The versions that can be asked for, oldest first. */
  readonly #kept: Root[];
  #latest: Root;
  #oldest: number;
  readonly #readers = new Map<number, number>();
  readonly #onOldest: (version: number) => void;

  /** `onOldest` is told when no version before the given one will be read again. */
  constructor(kept: Root[], onOldest: (version: number) => void) {
    this.#kept = kept;
    this.#latest = kept[kept.length - 1];
    this.#oldest = kept[0].version;
    this.#onOldest = onOldest;
  }

  get latest(): Root {
    return this.#latest;
  }

  get oldest(): number {
    return this.#oldest;
  }

  get kept(): readonly Root[] {
    return this.#kept;
  }

  /** Throws unless the version is kept. */
  find(version: number): Root {
    return findVersion(this.#kept, version);
  }

  /** Takes news of commits: consecutive roots, of which the first ones may be known already. */
  advance(roots: readonly Root[], oldestKept: number): void {
    const before = this.#latest;
    for (const root of roots) if (root.version > before.version) this.#kept.push((this.#latest = root));
    if (this.#latest === before) return;
    while (this.#kept[0].version < oldestKept) this.#kept.shift();
    this.#findOldest();
  }

  /** Holds the latest version, or one that is kept or held already, until `release`. */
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
    let oldest = this.#kept[0].version;
    for (const [version, readers] of this.#readers) {
      if (readers === 0) this.#readers.delete(version);
      else oldest = Math.min(oldest, version);
    }
    if (oldest > this.#oldest) this.#onOldest((this.#oldest = oldest));
  }
}
