// Decides how many pages to fetch along with one that is missing. A look-up gets none. A read of a page that was
// foreseen is part of a scan, and each such read fetches more than the one before.

const FIRST_WINDOW = 4;
const MAX_WINDOW = 64;
const GROWTH = 4;
const MAX_FORESEEN = 8192;

export class ReadAhead {
  /** For each page that a scan would want soon, how far to read ahead if it does. */
  readonly #foreseen = new Map<number, number>();
  #expected = 0;
  #following: (() => number[]) | undefined;

  expect(id: number, following: () => number[]): void {
    this.#expected = id;
    this.#following = following;
  }

  /** Without word of what follows, it is the next ids: pages are numbered in the order that they were written. */
  after(id: number): number[] {
    const window = this.#foreseen.get(id) ?? 0;
    const reach = window + FIRST_WINDOW;
    const following = this.#expected === id ? this.#following?.() : undefined;
    const next = following?.slice(0, reach) ?? Array.from({ length: reach }, (_, i) => id + 1 + i);
    if (this.#foreseen.size > MAX_FORESEEN) this.#foreseen.clear();
    const nextWindow = Math.min(MAX_WINDOW, Math.max(FIRST_WINDOW, GROWTH * window));
    for (const page of next) this.#foreseen.set(page, nextWindow);
    return next.slice(0, window);
  }
}
