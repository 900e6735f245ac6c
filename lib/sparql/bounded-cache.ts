// A cache by string that forgets its oldest entries once they are together too large.

/** What an entry counts for besides its size, so that small ones cannot be too many. */
const ENTRY_WEIGHT = 200;

export class BoundedCache<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number }>();
  readonly #capacity: number;
  #weight = 0;

  /** The capacity and the sizes are in characters of text. */
  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: string): Value | undefined {
    return this.#entries.get(key)?.value;
  }

  set(key: string, value: Value, size: number = key.length): void {
    const weight = size + ENTRY_WEIGHT;
    this.#weight += weight - (this.#entries.get(key)?.weight ?? 0);
    this.#entries.set(key, { value, weight });
    if (this.#weight <= this.#capacity) return;
    // Finding the oldest entry means stepping over those deleted before it, so many go at once.
    for (const [oldest, entry] of this.#entries) {
      if (this.#weight <= 0.75 * this.#capacity) break;
      this.#entries.delete(oldest);
      this.#weight -= entry.weight;
    }
  }
}
